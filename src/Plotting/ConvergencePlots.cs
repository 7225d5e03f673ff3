using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>One method's errors and the times that they took.</summary>
/// <param name="Name">Its entry in the legend.</param>
/// <param name="Points">Each run. One whose time or error is not positive has no place on logarithmic axes, and is left out.</param>
public sealed record TimedSeries(string Name, IReadOnlyList<(double Seconds, double Error)> Points);

/// <summary>Figures of error against effort, on logarithmic axes.</summary>
public static class ConvergencePlots
{
    /// <summary>A study's errors against nodes (or steps, if only time is refined), with reference slopes.</summary>
    public static Figure ErrorAgainstGrid(ConvergenceStudy study, string title)
    {
        ArgumentNullException.ThrowIfNull(study);
        bool inTime = study.Refine == RefinedDirection.Time;
        Series[] series = Ladders(study, rung => inTime ? rung.Steps : rung.Nodes);
        return new(WithSlopes(new(Titled(study, title), inTime ? "time steps" : "nodes", ErrorLabel(study), series)));
    }

    /// <summary>A study's errors against the time of each solve.</summary>
    public static Figure ErrorAgainstTime(ConvergenceStudy study, string title)
    {
        ArgumentNullException.ThrowIfNull(study);
        return new(new Panel(Titled(study, title), "seconds", ErrorLabel(study), Ladders(study, rung => rung.Seconds)) { LogX = true, LogY = true });
    }

    /// <summary>Error against time for any named methods.</summary>
    public static Figure ErrorAgainstTime(IEnumerable<TimedSeries> methods, string title, string timeLabel = "seconds", string errorLabel = "error") =>
        new(new Panel(title, timeLabel, errorLabel, [.. methods.Select((method, i) => new Series(method.Name, [.. method.Points], Stroke.LineAndMarkers, i))]) { LogX = true, LogY = true });

    /// <summary>Logarithmic axes, with a guide under the lowest series of each order that some series shows.</summary>
    internal static Panel WithSlopes(Panel panel)
    {
        static double Order((double X, double Y)[] points) => Math.Round(Math.Log(points[0].Y / points[^1].Y) / Math.Log(points[^1].X / points[0].X));
        IEnumerable<(double X, double Y)[]> falling = panel.Series.Select(series => series.Points.Where(point => point.Y > 0).ToArray()).Where(points => points.Length > 2);
        IEnumerable<Series> guides = falling.GroupBy(Order).Where(same => same.Key is 1 or 2 or 4).Select(same =>
        {
            double order = same.Key, height = same.SelectMany(points => points).Min(point => point.Y * Math.Pow(point.X, order)) / 2.5;
            double from = same.First()[0].X, to = same.First()[^1].X;
            return new Series(FormattableString.Invariant($"order {order}"), [.. new[] { from, Math.Sqrt(from * to), to }.Select(x => (x, height / Math.Pow(x, order)))], Stroke.Guide);
        });
        return panel with { Series = [.. panel.Series, .. guides], LogX = true, LogY = true };
    }

    private static string Titled(ConvergenceStudy study, string title) =>
        study.Ladders.SelectMany(ladder => ladder.Rungs).Any(rung => rung.Error > 0) ? title : $"{title}: no error to show";

    private static string ErrorLabel(ConvergenceStudy study) =>
        study.Reference.Method == PricingMethod.Analytic ? "error against the formula" : "error against an extrapolated PDE price";

    /// <summary>An extrapolated ladder is dashed, in the colour of the ladder that it comes from.</summary>
    private static Series[] Ladders(ConvergenceStudy study, Func<ConvergenceRung, double> effort) =>
    [
        .. study.Ladders.Select((ladder, i) => new Series(
            ladder.Name,
            [.. ladder.Rungs.Select(rung => (effort(rung), rung.Error))],
            ladder.IsExtrapolated ? Stroke.DashedAndMarkers : Stroke.LineAndMarkers,
            study.Ladders.Take(i + 1).Count(earlier => !earlier.IsExtrapolated) - 1)),
    ];
}
