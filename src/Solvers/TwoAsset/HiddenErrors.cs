namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A strip along a condition's line. Lengths are in standard deviations of a year.</summary>
/// <param name="Width">Its width.</param>
/// <param name="Distance">How far from the line it may lie.</param>
internal readonly record struct Strip(double Width, double Distance);

/// <summary>
/// Features too small for a stepped grid to see. Such grids can agree with each other and all be wrong, so these errors
/// are bounded beforehand.
/// </summary>
internal static class HiddenErrors
{
    /// <summary>A jump's projection reaches this many cells from its line.</summary>
    private const double CellsOfJump = 3;

    private const double Rounding = 1e-15;

    /// <summary>The error that a stepped grid may hide, as a fraction of the claim's bound.</summary>
    public static double Share(TwoAssetClaim claim, Coordinates coordinates, Pair[] points, double spacing, double step)
    {
        double resolved = Math.Max(spacing, Math.Sqrt(step));
        bool growsWithinCell = claim.Legs.Any(leg => coordinates.Volatility(leg.Powers) * resolved > 1);
        if (claim.FixingDate > 0 && growsWithinCell)
        {
            // The payoff grows several times over from one node, or one step, to the next.
            return 1;
        }

        double share = OfFreshJumps(claim, coordinates, points, spacing);
        if (claim.Exercise is not null)
        {
            IEnumerable<Condition> kinks = claim.Legs.SelectMany(leg => leg.Conditions);
            share += kinks
                .Select(kink => OfKink(claim, coordinates, points, kink, resolved, step))
                .DefaultIfEmpty()
                .Max();
        }

        return Math.Min(1, share);
    }

    /// <summary>A bound on the chance, under any leg's numeraire, of lying in a strip on a condition's date.</summary>
    public static double ChanceNear(
        TwoAssetClaim claim,
        Coordinates coordinates,
        Pair[] points,
        Condition condition,
        Strip strip
    )
    {
        double volatility = coordinates.Volatility(condition.Powers);
        if (!(volatility > 0))
        {
            return 0;
        }

        HalfPlane plane = coordinates.Region(condition);
        var alongAxis = new Pair(coordinates.AxisDrift * condition.Date, 0);
        double nearest = double.PositiveInfinity;
        foreach (Leg leg in claim.Legs)
        {
            Pair moved =
                alongAxis + (Math.Min(condition.Date, claim.FixingDate) * coordinates.NumeraireDrift(leg.Powers));
            nearest = Math.Min(nearest, points.Min(point => Math.Abs(plane.Margin(point + moved))));
        }

        double deviation = Math.Sqrt(condition.Date);
        double score = Math.Max(0, (nearest / volatility) - strip.Distance) / deviation;
        return Math.Min(1, strip.Width / (deviation * Math.Sqrt(2 * Math.PI))) * Math.Exp(-score * score / 2);
    }

    /// <summary>Of jumps that have spread over less than a cell when they are next read.</summary>
    private static double OfFreshJumps(TwoAssetClaim claim, Coordinates coordinates, Pair[] points, double spacing)
    {
        IEnumerable<Condition> jumps = claim.Exercise is null
            ? claim.Conditions
            : claim.Survival.Where(condition => condition.Date < claim.FixingDate);
        var cell = new Strip(spacing, CellsOfJump * spacing);
        double share = 0;
        double previous = 0;
        foreach (IGrouping<double, Condition> date in Condition.ByLaterDate(jumps))
        {
            if (date.Key - previous < spacing * spacing)
            {
                share += date.Distinct().Sum(condition => ChanceNear(claim, coordinates, points, condition, cell));
            }

            previous = date.Key;
        }

        return share;
    }

    /// <summary>What exercising only between steps may miss at a kink, where the drift outruns the noise.</summary>
    private static double OfKink(
        TwoAssetClaim claim,
        Coordinates coordinates,
        Pair[] points,
        Condition kink,
        double resolved,
        double step
    )
    {
        ITwoAssetExercise exercise = claim.Exercise!;
        bool comparesPrices = kink.Powers.First + kink.Powers.Second == 0;
        double[] carries = [.. claim.Legs.Select(leg => coordinates.Carry(leg.Powers))];
        double volatility = coordinates.Volatility(kink.Powers);
        double drift = coordinates.Drift(kink.Powers);
        double speed = Math.Max(Math.Abs(drift), comparesPrices ? carries.Max() : 0);
        bool isResolved = speed * resolved <= volatility / 2;

        // The least of several amounts, none of which gains by waiting, is taken at once on any grid.
        bool isTakenAtOnce = exercise.IsLeastOfLegs && carries.Min() > -Rounding;
        if (isResolved || isTakenAtOnce)
        {
            return 0;
        }

        double atOrigin = kink.Powers.Dot(coordinates.LogSpots);
        Pair loading = coordinates.Loading(kink.Powers);
        double[] margins = Array.ConvertAll(points, point => atOrigin + loading.Dot(point) - kink.LogLevel);
        bool isPeak = comparesPrices ? exercise.HasRidge : exercise.HasCap;
        bool driftsAcross = margins.Any(margin => margin * (margin + (drift * claim.FixingDate)) < 0);
        if (isPeak && driftsAcross)
        {
            // The prices pass over a peak between two steps.
            return Math.Abs(drift) * step / 2;
        }

        // Otherwise the right to wait is worth something only in a thin layer.
        double layer = volatility * volatility / (2 * speed);
        return layer > 0 ? Math.Min(layer, speed * step) * Math.Exp(-margins.Min(Math.Abs) / layer) : 0;
    }
}
