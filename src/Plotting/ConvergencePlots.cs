using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>One method's errors and the times that they took.</summary>
/// <param name="Name">Its entry in the legend.</param>
/// <param name="Points">
/// Each run. One whose time or error is not positive has no place on logarithmic axes, and is left out.
/// </param>
public sealed record TimedSeries(string Name, IReadOnlyList<(double Seconds, double Error)> Points);

/// <summary>Figures of error against effort, on logarithmic axes.</summary>
public static class ConvergencePlots
{
    /// <summary>A guide lies below the lowest series of its order by this factor.</summary>
    private const double GuideClearance = 2.5;

    private const int FewestPointsForOrder = 3;

    /// <summary>A study's errors against nodes (or steps, if only time is refined), with reference slopes.</summary>
    public static Figure ErrorAgainstGrid(ConvergenceStudy study, string title)
    {
        ArgumentNullException.ThrowIfNull(study);
        bool inTime = study.Refine == RefinedDirection.Time;
        Series[] series = Ladders(study, rung => inTime ? rung.Steps : rung.Nodes);
        var panel = new Panel(FullTitle(study, title), inTime ? "time steps" : "nodes", ErrorLabel(study), series);
        return new(WithSlopes(panel));
    }

    /// <summary>A study's errors against the time of each solve.</summary>
    public static Figure ErrorAgainstTime(ConvergenceStudy study, string title)
    {
        ArgumentNullException.ThrowIfNull(study);
        Series[] series = Ladders(study, rung => rung.Seconds);
        return new(
            new Panel(FullTitle(study, title), "seconds", ErrorLabel(study), series) { LogX = true, LogY = true }
        );
    }

    /// <summary>Error against time for any named methods.</summary>
    public static Figure ErrorAgainstTime(
        IEnumerable<TimedSeries> methods,
        string title,
        string timeLabel = "seconds",
        string errorLabel = "error"
    )
    {
        Series[] series =
        [
            .. methods.Select((method, i) => new Series(method.Name, [.. method.Points], Stroke.LineAndMarkers, i)),
        ];
        return new(new Panel(title, timeLabel, errorLabel, series) { LogX = true, LogY = true });
    }

    /// <summary>Logarithmic axes, with a guide under the lowest series of each order that some series shows.</summary>
    internal static Panel WithSlopes(Panel panel)
    {
        IEnumerable<Series> guides = panel
            .Series.Select(series => Array.FindAll(series.Points, point => point.Y > 0))
            .Where(points => points.Length >= FewestPointsForOrder)
            .GroupBy(RoundedOrder)
            .Where(group => group.Key is 1 or 2 or 4)
            .Select(group => Guide(group.Key, [.. group]));
        return panel with { Series = [.. panel.Series, .. guides], LogX = true, LogY = true };
    }

    /// <summary>The order of convergence from the first point to the last.</summary>
    private static double RoundedOrder((double X, double Y)[] points) =>
        Math.Round(Math.Log(points[0].Y / points[^1].Y) / Math.Log(points[^1].X / points[0].X));

    /// <summary>The line y = c / x^order, below every curve and as long as the first.</summary>
    private static Series Guide(double order, (double X, double Y)[][] curves)
    {
        double lowestConstant = curves.SelectMany(points => points).Min(point => point.Y * Math.Pow(point.X, order));
        double constant = lowestConstant / GuideClearance;
        double from = curves[0][0].X;
        double to = curves[0][^1].X;

        // The middle point carries the label.
        double[] positions = [from, Math.Sqrt(from * to), to];
        (double, double)[] line = [.. positions.Select(x => (x, constant / Math.Pow(x, order)))];
        return new(FormattableString.Invariant($"order {order}"), line, Stroke.Guide);
    }

    private static string FullTitle(ConvergenceStudy study, string title)
    {
        bool hasError = study.Ladders.SelectMany(ladder => ladder.Rungs).Any(rung => rung.Error > 0);
        return hasError ? title : $"{title}: no error to show";
    }

    private static string ErrorLabel(ConvergenceStudy study) =>
        study.Reference.Method == PricingMethod.Analytic
            ? "error against the formula"
            : "error against an extrapolated PDE price";

    /// <summary>An extrapolated ladder is dashed, in the colour of the ladder that it comes from.</summary>
    private static Series[] Ladders(ConvergenceStudy study, Func<ConvergenceRung, double> effort)
    {
        List<Series> series = [];
        int colour = -1;
        foreach (ConvergenceLadder ladder in study.Ladders)
        {
            if (!ladder.IsExtrapolated)
            {
                colour++;
            }

            Stroke stroke = ladder.IsExtrapolated ? Stroke.DashedAndMarkers : Stroke.LineAndMarkers;
            series.Add(new(ladder.Name, [.. ladder.Rungs.Select(rung => (effort(rung), rung.Error))], stroke, colour));
        }

        return [.. series];
    }
}
