using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// A claim's value is smooth in the square root of the short gaps between its dates. So it is interpolated between the
/// claim with those gaps closed and six with them wide enough for a grid.
/// </summary>
internal static class WidenedGaps
{
    /// <summary>The shortest gap, as a fraction of its date, that the semigroup resolves with ease.</summary>
    private const double Resolved = 1.0 / 500;

    /// <summary>The solves together take one part in this many of the error, and each as much of the work.</summary>
    private const double Parts = 4;

    /// <summary>The square roots of the widened gaps, in units of the first that is resolved.</summary>
    private static readonly double[] Roots = [0, 1, 1.25, 1.5, 1.8, 2.1, 2.5];

    /// <summary>Null if no gap is short, or there is no room to widen them.</summary>
    public static TwoAssetSolution? Interpolate(TwoAssetProblem problem, double[] dates)
    {
        double root = Math.Sqrt(dates.Skip(1).Zip(dates, (date, before) => (date - before) / (Resolved * date)).Min());
        DateMoves[] moves =
        [
            .. Roots
                .Select(widened => DateMoves.Stretching(dates, Resolved, Math.Pow(widened / root, 2)))
                .OfType<DateMoves>(),
        ];
        bool hasRoom = moves.Length == Roots.Length;
        if (root >= 1 || !hasRoom || !CloseDates.Affords(moves[1].AppliedTo(problem), CloseDates.LeastDensity))
        {
            return null;
        }

        double[] weights = Weights(root, ..);
        double[] withoutClosed = Weights(root, 1..);
        double[] withoutWidest = Weights(root, ..^1);
        TwoAssetProblem tighter = problem with { Allowed = problem.Allowed / (Parts * withoutClosed.Sum(Math.Abs)) };
        TwoAssetSolution[] solutions = Array.ConvertAll(moves, move =>
            DensityLadder.Refine(move.AppliedTo(tighter), DensityLadder.MostWork / Parts)
        );
        double[] bounds = problem.ValueBounds();
        double chance = moves[0].ChanceOfChange(problem);
        (double Value, double Error) Interpolated((double Value, double Error)[] each, double largest)
        {
            double Mix(double[] mix) => each.Select((one, k) => mix[k] * one.Value).Sum();

            // Nearly parallel edges that nearly meet spoil the smoothness. The widened claims then miss the closed one.
            double value = Mix(weights);
            double spread = Math.Max(Math.Abs(value - Mix(withoutClosed)), Math.Abs(value - Mix(withoutWidest)));
            double ofSolves = each.Select((one, k) => Math.Abs(weights[k]) * one.Error).Sum();
            double byInterpolation = (ErrorConstants.WidenedGapSpread * spread) + ofSolves;
            double byClosing = Math.Abs(value - each[0].Value) + each[0].Error + (chance * largest);
            return (value, Math.Min(byInterpolation, byClosing));
        }

        (double Value, double Error) AtSpot(double bound, int spot) =>
            Interpolated(Array.ConvertAll(solutions, solved => (solved.Values[spot], solved.Errors[spot])), bound);

        (double, double) Measure(Quantity<GridValues> quantity) =>
            Interpolated(Array.ConvertAll(solutions, solved => solved.Measure(quantity)), bounds[0] * quantity.Gain(1));

        (double Value, double Error)[] atSpots = [.. bounds.Select(AtSpot)];
        return new([.. atSpots.Select(spot => spot.Value)], [.. atSpots.Select(spot => spot.Error)], Measure);
    }

    /// <summary>Each root's weight in the polynomial through a range of them; 0 outside the range.</summary>
    private static double[] Weights(double root, Range used)
    {
        double[] weights = new double[Roots.Length];
        Span<double> ofUsed = weights.AsSpan(used);
        for (int k = 0; k < ofUsed.Length; k++)
        {
            ofUsed[k] = Lagrange.Weight(Roots.AsSpan(used), k, root);
        }

        return weights;
    }
}
