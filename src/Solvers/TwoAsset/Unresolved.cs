namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Features too small for a grid to see. Such grids can agree with each other and all be wrong, so the error is bounded beforehand.</summary>
internal static class Unresolved
{
    /// <summary>The error that a stepped grid may hide, as a fraction of the claim's bound.</summary>
    public static double Share(TwoAssetClaim claim, Frame frame, Pair[] points, double spacing, double step)
    {
        if (claim.FixingDate > 0 && claim.Legs.Select(leg => frame.Volatility(leg.Powers)).Any(volatility => volatility * Math.Max(spacing, Math.Sqrt(step)) > 1))
        {
            // The payoff grows several times over from one node, or one step, to the next.
            return 1;
        }

        double share = 0, previous = 0;
        foreach (IGrouping<double, Condition> date in (claim.Exercise is null ? claim.Conditions : claim.Survival.Where(c => c.Date < claim.FixingDate))
            .Where(condition => condition.Date > 0).GroupBy(condition => condition.Date).OrderBy(group => group.Key))
        {
            // A jump that has spread over less than a cell when it is next read.
            share += date.Key - previous < spacing * spacing ? date.Distinct().Sum(condition => Near(claim, frame, points, condition, spacing, 3 * spacing)) : 0;
            previous = date.Key;
        }

        return Math.Min(1, share + (claim.Exercise is null ? 0 : claim.Legs.SelectMany(leg => leg.Conditions).Max(kink => Layer(frame, points, kink, spacing, step))));
    }

    /// <summary>
    /// A bound on the chance, under any leg's numeraire, of lying on a condition's date in a strip of some width that is
    /// within some distance of its line. Lengths are in standard deviations of a year.
    /// </summary>
    public static double Near(TwoAssetClaim claim, Frame frame, Pair[] points, Condition condition, double width, double distance)
    {
        double volatility = frame.Volatility(condition.Powers), deviation = Math.Sqrt(condition.Date), nearest = double.PositiveInfinity;
        HalfPlane plane = frame.Region(condition);
        foreach (Leg leg in claim.Legs)
        {
            Pair moved = new Pair(frame.AxisDrift * condition.Date, 0) + (Math.Min(condition.Date, claim.FixingDate) * frame.Tilt(leg.Powers));
            nearest = Math.Min(nearest, points.Min(point => Math.Abs(plane.Margin(point + moved))));
        }

        double score = Math.Max(0, (nearest / volatility) - distance) / deviation;
        return volatility > 0 ? Math.Min(1, width / (deviation * Math.Sqrt(2 * Math.PI))) * Math.Exp(-score * score / 2) : 0;
    }

    /// <summary>Where the drift outruns the volatility, the right to wait is worth something only in a thin layer about a kink.</summary>
    private static double Layer(Frame frame, Pair[] points, Condition kink, double spacing, double step)
    {
        double volatility = frame.Volatility(kink.Powers), drift = Math.Abs(kink.Powers.Dot(frame.Drifts) + (frame.AxisDrift * frame.Loading(kink.Powers).First));
        if (volatility == 0 || drift * Math.Max(spacing, Math.Sqrt(step)) <= volatility / 2)
        {
            return 0;
        }

        HalfPlane today = frame.Region(kink with { Date = 0 });
        double thickness = volatility * volatility / (2 * drift);
        return Math.Min(thickness, drift * step) * Math.Exp(-points.Min(point => Math.Abs(today.Margin(point))) / thickness);
    }
}
