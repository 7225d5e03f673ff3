using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>Prices a trade on two assets by finite differences.</summary>
internal static class TwoAssetEngine
{
    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (Pose(trade, options.Tolerance, options.Choice, options.Greeks) is not { } problem)
        {
            string reason = trade.Contract.MultiAssetRefusal(trade.MultiAssetMarket!.Spots.Count);
            return PriceResult.Unsupported(PricingMethod.Pde, reason);
        }

        TwoAssetGreeks? readings = options.Greeks ? new(problem, GreekAim.Of(trade, options)) : null;
        TwoAssetSolution solution = Solve(readings?.Problem ?? problem, options.Grid);
        Greeks? greeks = readings?.From(solution);
        ErrorGoal goal = GoalOf(trade, options);
        return PriceResult.OfPde(solution.Values[0], solution.Errors[0], goal, solution.Shortfall, greeks);
    }

    /// <summary>The problem at the market's own spots; null if the trade has no grid.</summary>
    public static TwoAssetProblem? Pose(Trade trade, double tolerance, SolverChoice choice, bool forGreeks = false)
    {
        if (trade.MultiAssetMarket is not { Spots: [double first, double second] } market)
        {
            return null;
        }

        Pair[] logSpots = [new(Math.Log(first), Math.Log(second))];
        double ofClaim = forGreeks ? tolerance / TwoAssetGreeks.SemigroupTightening : tolerance;
        return trade.Contract.OnTwoAssets(market, ofClaim * trade.Size) is { } claim
            ? new(claim, market, logSpots, tolerance * trade.Size, choice)
            : null;
    }

    public static ErrorGoal GoalOf(Trade trade, PricingOptions options) =>
        options.Grid is null ? ErrorGoal.Of(trade, options) : ErrorGoal.None;

    /// <summary>Refines, or solves on a fixed grid and measures its error against a converged solve.</summary>
    public static TwoAssetSolution Solve(TwoAssetProblem problem, FixedGrid? grid)
    {
        if (grid is null)
        {
            // No product on two assets is worth less than nothing, though extrapolation can say so.
            TwoAssetSolution refined = problem.Converge();
            return refined with { Values = Array.ConvertAll(refined.Values, value => Math.Max(value, 0)) };
        }

        TwoAssetSolution raw = problem.OnGrid(grid.Nodes, grid.Steps).Solution;
        TwoAssetSolution converged = (problem with { Choice = default }).Converge();
        double Error(double value, int spot) => Math.Abs(value - converged.Values[spot]) + converged.Errors[spot];

        (double, double) Measure(Quantity<GridValues> quantity)
        {
            double own = raw.Measure(quantity).Value;
            (double better, double error) = converged.Measure(quantity);
            return (own, Math.Abs(own - better) + error);
        }

        return raw with
        {
            Measure = Measure,
            Errors = [.. raw.Values.Select(Error)],
        };
    }
}
