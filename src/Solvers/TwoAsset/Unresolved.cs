namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Features too small for a grid to see. Such grids can agree with each other and all be wrong, so the error is bounded beforehand.</summary>
internal static class Unresolved
{
    /// <summary>The error that a stepped grid may hide, as a fraction of the claim's bound.</summary>
    public static double Share(TwoAssetClaim claim, Coordinates frame, Pair[] points, double spacing, double step)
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

        return Math.Min(1, share + (claim.Exercise is null ? 0 : claim.Legs.SelectMany(leg => leg.Conditions).Max(kink => AtKink(claim, frame, points, kink, spacing, step))));
    }

    /// <summary>
    /// A bound on the chance, under any leg's numeraire, of lying on a condition's date in a strip of some width that is
    /// within some distance of its line. Lengths are in standard deviations of a year.
    /// </summary>
    public static double Near(TwoAssetClaim claim, Coordinates frame, Pair[] points, Condition condition, double width, double distance)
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

    /// <summary>What exercising only between steps may miss at a kink of the payoff, where the drift outruns the volatility.</summary>
    private static double AtKink(TwoAssetClaim claim, Coordinates frame, Pair[] points, Condition kink, double spacing, double step)
    {
        bool isDiagonal = kink.Powers.First + kink.Powers.Second == 0;
        double[] carries = [.. claim.Legs.Select(leg => frame.Carry(leg.Powers))];
        double volatility = frame.Volatility(kink.Powers), drift = frame.Drift(kink.Powers), pull = Math.Max(Math.Abs(drift), isDiagonal ? carries.Max() : 0);
        Exercise exercise = claim.Exercise!;

        // The smallest of several amounts, none of which gains by waiting, is taken at once on any grid.
        if (pull * Math.Max(spacing, Math.Sqrt(step)) <= volatility / 2 || (exercise is { HasRidge: true, Cash: 0 } && carries.Min() > -1e-15))
        {
            return 0;
        }

        double[] margins = Array.ConvertAll(points, point => kink.Powers.Dot(frame.LogSpots) + frame.Loading(kink.Powers).Dot(point) - kink.LogLevel);
        bool isPeak = isDiagonal ? exercise.HasRidge : double.IsFinite(exercise.Cap);
        if (isPeak && margins.Any(margin => margin * (margin + (drift * claim.FixingDate)) < 0))
        {
            // The prices sweep over a peak between two steps.
            return Math.Abs(drift) * step / 2;
        }

        // Otherwise the right to wait is worth something only in a thin layer.
        double thickness = volatility * volatility / (2 * pull);
        return thickness > 0 ? Math.Min(thickness, pull * step) * Math.Exp(-margins.Min(Math.Abs) / thickness) : 0;
    }
}
