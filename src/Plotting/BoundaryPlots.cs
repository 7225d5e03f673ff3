using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>Figures of the exercise region.</summary>
public static class BoundaryPlots
{
    // The room above and below the prices: a fraction of their range, but at least a fraction of the highest.
    private const double MarginOfRange = 0.2;
    private const double MarginOfHighest = 0.03;

    /// <summary>Stretches the time axis, so that a bar at expiry stands clear of the frame.</summary>
    private const double StretchForDates = 1.03;

    /// <summary>The exercise region through time: shaded where it lasts, and as a bar on a single date.</summary>
    /// <exception cref="NotSupportedException">The trade has no exercise boundary.</exception>
    public static Figure Region(ExerciseBoundary boundary, string title)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        if (boundary.Status != PriceStatus.Ok)
        {
            throw new NotSupportedException(boundary.Message);
        }

        (double bottom, double top) = PriceAxis(boundary);
        List<Series> series = [];
        foreach (List<ExerciseRange> band in Bands(boundary))
        {
            foreach (Series part in Draw(band, bottom, top).Where(part => part.Points.Length > 0))
            {
                bool isInLegend = series.Exists(other => other.Name == part.Name);
                series.Add(isInLegend ? part with { Name = null } : part);
            }
        }

        double end = boundary.Expiry > 0 ? boundary.Expiry : 1;
        string fullTitle = boundary.Ranges.Count > 0 ? title : $"{title}: no early exercise";
        var panel = new Panel(fullTitle, "time (years)", "price of the asset", [.. series])
        {
            YLevels = boundary.Levels,
            XRange = (0, boundary.IsContinuous ? end : StretchForDates * end),
            YRange = (bottom, top),
        };
        return new(panel);
    }

    private static (double Bottom, double Top) PriceAxis(ExerciseBoundary boundary)
    {
        IEnumerable<double> ends = boundary
            .Ranges.SelectMany(range => new[] { range.Lower, range.Upper })
            .OfType<double>();
        double[] prices = [.. ends.Concat(boundary.Levels.Select(level => level.Price)).DefaultIfEmpty(1)];
        double lowest = prices.Min();
        double highest = prices.Max();
        double room = Math.Max(MarginOfRange * (highest - lowest), MarginOfHighest * highest);
        return (Math.Max(lowest - room, 0), highest + room);
    }

    /// <summary>A band's inside and its two edges. An open end reaches the frame, and has no edge.</summary>
    private static Series[] Draw(List<ExerciseRange> band, double bottom, double top)
    {
        (double, double)[] outline =
        [
            .. band.Select(range => (range.Time, range.Lower ?? bottom)),
            .. Enumerable.Reverse(band).Select(range => (range.Time, range.Upper ?? top)),
        ];
        bool isOneDate = band.Count == 1;
        Series inside = isOneDate
            ? new("exercise on a date", outline, Stroke.Line, Palette.SkyBlue)
            : new("exercise", outline, Stroke.Area, Palette.SkyBlue);
        Stroke edgeStroke = isOneDate ? Stroke.Markers : Stroke.Line;
        return
        [
            inside,
            new("upper boundary", Edge(band, range => range.Upper), edgeStroke, Palette.Blue),
            new("lower boundary", Edge(band, range => range.Lower), edgeStroke, Palette.Vermilion),
        ];
    }

    private static (double X, double Y)[] Edge(List<ExerciseRange> band, Func<ExerciseRange, double?> end) =>
        [.. band.Where(range => end(range) is not null).Select(range => (range.Time, end(range)!.Value))];

    /// <summary>
    /// A band is one range of prices, followed through the times at which the region keeps its shape.
    /// </summary>
    private static List<List<ExerciseRange>> Bands(ExerciseBoundary boundary)
    {
        ILookup<double, ExerciseRange> byTime = boundary.Ranges.ToLookup(range => range.Time);
        List<List<ExerciseRange>> bands = [];
        ExerciseRange[] previous = [];
        foreach (double time in boundary.Times)
        {
            ExerciseRange[] current = [.. byTime[time]];
            bool keepsShape =
                boundary.IsContinuous && current.Select(OpenEnds).SequenceEqual(previous.Select(OpenEnds));
            if (!keepsShape)
            {
                bands.AddRange(current.Select(_ => new List<ExerciseRange>()));
            }

            int firstCurrentBand = bands.Count - current.Length;
            for (int i = 0; i < current.Length; i++)
            {
                bands[firstCurrentBand + i].Add(current[i]);
            }

            previous = current;
        }

        return bands;
    }

    private static (bool Below, bool Above) OpenEnds(ExerciseRange range) => (range.Lower is null, range.Upper is null);
}
