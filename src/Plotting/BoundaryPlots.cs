using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>Figures of the exercise region.</summary>
public static class BoundaryPlots
{
    /// <summary>The exercise region through time: shaded where it lasts, and as a bar on a single date.</summary>
    /// <exception cref="NotSupportedException">The trade has no exercise boundary.</exception>
    public static Figure Region(ExerciseBoundary boundary, string title)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        if (boundary.Status != PriceStatus.Ok)
        {
            throw new NotSupportedException(boundary.Message);
        }

        double[] prices = [.. boundary.Ranges.SelectMany(range => new[] { range.Lower, range.Upper }).OfType<double>().Concat(boundary.Levels.Select(level => level.Price)).DefaultIfEmpty(1)];
        double room = Math.Max(0.2 * (prices.Max() - prices.Min()), 0.03 * prices.Max()), bottom = Math.Max(prices.Min() - room, 0), top = prices.Max() + room;
        List<Series> series = [];
        void Add(string name, IEnumerable<(double, double)> points, Stroke stroke, int colour)
        {
            if (points.ToArray() is [_, ..] some)
            {
                series.Add(new(series.Exists(other => other.Name == name) ? null : name, some, stroke, colour));
            }
        }

        foreach (List<ExerciseRange> run in Runs(boundary))
        {
            IEnumerable<(double, double)> outline = [.. run.Select(range => (range.Time, range.Lower ?? bottom)), .. Enumerable.Reverse(run).Select(range => (range.Time, range.Upper ?? top))];
            Stroke edge = run.Count > 1 ? Stroke.Line : Stroke.Markers;
            Add(run.Count > 1 ? "exercise" : "exercise on a date", outline, run.Count > 1 ? Stroke.Area : Stroke.Line, 5);
            Add("upper boundary", run.Where(range => range.Upper is not null).Select(range => (range.Time, range.Upper!.Value)), edge, 0);
            Add("lower boundary", run.Where(range => range.Lower is not null).Select(range => (range.Time, range.Lower!.Value)), edge, 1);
        }

        double end = boundary.Expiry > 0 ? boundary.Expiry : 1;
        return new(new Panel(boundary.Ranges.Count > 0 ? title : $"{title}: no early exercise", "time (years)", "price of the asset", [.. series])
        {
            YLevels = boundary.Levels,
            XRange = (0, boundary.IsContinuous ? end : 1.03 * end),
            YRange = (bottom, top),
        });
    }

    /// <summary>Follows each range through the times at which the region keeps its shape.</summary>
    private static List<List<ExerciseRange>> Runs(ExerciseBoundary boundary)
    {
        ILookup<double, ExerciseRange> byTime = boundary.Ranges.ToLookup(range => range.Time);
        (List<List<ExerciseRange>> runs, ExerciseRange[] before) = ([], []);
        static (bool, bool) Shape(ExerciseRange range) => (range.Lower is null, range.Upper is null);
        foreach (double time in boundary.Times)
        {
            ExerciseRange[] now = [.. byTime[time]];
            if (!boundary.IsContinuous || !now.Select(Shape).SequenceEqual(before.Select(Shape)))
            {
                runs.AddRange(now.Select(_ => new List<ExerciseRange>()));
            }

            for (int i = 0; i < now.Length; i++)
            {
                runs[runs.Count - now.Length + i].Add(now[i]);
            }

            before = now;
        }

        return runs;
    }
}
