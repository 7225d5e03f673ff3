using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Solves a claim whose dates may be too close for any affordable grid to see between them. Such gaps are widened and
/// the value interpolated (<see cref="WidenedGaps"/>). Where that cannot be done they are closed, and the chance that
/// this changes an outcome joins the error.
/// </summary>
internal static class CloseDates
{
    /// <summary>The least density of the semigroup that gives an error estimate at all.</summary>
    public const double LeastDensity = 3.2;

    /// <summary>The density that meets a usual tolerance.</summary>
    private const double AmpleDensity = 5;

    /// <summary>The shortest gap, as a fraction of its date, that a stepped grid resolves with ease.</summary>
    private const double ResolvedBySteps = 1.0 / 2500;

    // The gaps to close grow from the first to the last by this ratio, until a grid fits.
    private const double FirstGapClosed = 1e-12;
    private const double GapRatio = 4;

    public static TwoAssetSolution Solve(TwoAssetProblem problem)
    {
        double[] dates = [.. Condition.ByLaterDate(problem.Claim.Conditions).Select(date => date.Key)];
        if (dates.Length < 2)
        {
            return DensityLadder.Refine(problem);
        }

        if (problem.Method().TakesSteps)
        {
            return WithGapsClosed(problem, DateMoves.Merging(problem.Claim, dates, ResolvedBySteps));
        }

        if (Affords(problem, AmpleDensity))
        {
            return DensityLadder.Refine(problem);
        }

        return WidenedGaps.Interpolate(problem, dates) ?? WithGapsClosed(problem, FewestMerges(problem, dates));
    }

    public static bool Affords(TwoAssetProblem problem, double density)
    {
        var solver = new TiledSolver(problem.Claim, problem.Market, problem.LogSpots, problem.Method());
        return DensityLadder.Affords(solver.Cost(new(density)));
    }

    private static DateMoves FewestMerges(TwoAssetProblem problem, double[] dates)
    {
        var moves = new DateMoves();
        for (double gap = FirstGapClosed; gap < GapRatio; gap *= GapRatio)
        {
            if (Affords(moves.AppliedTo(problem), LeastDensity))
            {
                break;
            }

            moves = DateMoves.Merging(problem.Claim, dates, gap);
        }

        return moves;
    }

    private static TwoAssetSolution WithGapsClosed(TwoAssetProblem problem, DateMoves moves)
    {
        TwoAssetSolution closed = DensityLadder.Refine(moves.AppliedTo(problem));
        double[] bounds = problem.ValueBounds();
        double chance = moves.ChanceOfChange(problem);
        double Error(double own, int spot) =>
            Math.Min(own + (chance * bounds[spot]), Math.Abs(closed.Values[spot]) + bounds[spot]);

        (double, double) Measure(Quantity<GridValues> quantity)
        {
            (double value, double error) = closed.Measure(quantity);
            return (value, error + (chance * bounds[0] * quantity.Gain(1)));
        }

        return closed with
        {
            Measure = Measure,
            Errors = [.. closed.Errors.Select(Error)],
        };
    }
}
