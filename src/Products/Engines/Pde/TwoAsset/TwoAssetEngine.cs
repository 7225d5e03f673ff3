using PdeBinaries.Markets;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>Prices a trade on two assets by finite differences.</summary>
internal static class TwoAssetEngine
{
    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (Pose(trade, options) is not { } problem)
        {
            return PriceResult.Unsupported(PricingMethod.Pde, Refusal(trade));
        }

        TwoAssetGreeks? greeks = options.Greeks ? new(problem) : null;
        TwoAssetSolution solution = Solve(greeks?.Problem ?? problem, options);
        return PriceResult.Of(PricingMethod.Pde, solution.Values[0], solution.Errors[0], Allowed(problem, options), greeks?.From(solution));
    }

    /// <summary>One grid's raw value, with the nodes (in its longer direction) and the steps that it really used; null if the trade has no grid.</summary>
    /// <exception cref="InvalidInputException">The grid is beyond the limits of work or memory.</exception>
    public static (double Value, int Nodes, int Steps)? OnGrid(Trade trade, PricingOptions options, int nodes, int steps) =>
        Pose(trade, options)?.OnGrid(nodes, steps) is (TwoAssetSolution solution, Cost cost) ? (solution.Values[0], cost.Nodes, cost.Steps) : null;

    /// <summary>The problem at the market's own spots; null if the trade has no grid.</summary>
    public static TwoAssetProblem? Pose(Trade trade, PricingOptions options) =>
        trade.MultiAssetMarket is { Spots: [double first, double second] } market && TwoAssetClaims.Of(trade.Contract) is { } claim
            ? new(claim, market, [new(Math.Log(first), Math.Log(second))], options.Tolerance * trade.Size, options.Scheme, options.Obstacle)
            : null;

    public static string Refusal(Trade trade) => trade switch
    {
        { MultiAssetMarket.Spots.Count: > 2, Contract: Rainbow { IsAmerican: true } } => "the PDE takes at most two assets, and method analytic has no formula for an American rainbow",
        { MultiAssetMarket.Spots.Count: > 2 } => "the PDE takes at most two assets; use method analytic",
        _ => "the two-asset PDE needs the payoff and each condition to look at a single date; use method analytic",
    };

    /// <summary>A fixed grid takes the place of the tolerance.</summary>
    public static double Allowed(TwoAssetProblem problem, PricingOptions options) => options.Grid is null ? problem.Allowed : double.PositiveInfinity;

    public static TwoAssetSolution Solve(TwoAssetProblem problem, PricingOptions options)
    {
        if (options.Grid is not { } grid)
        {
            TwoAssetSolution solution = problem.Converge();

            // No rainbow or M-binary is worth less than nothing, though extrapolation can say so.
            return solution with { Values = Array.ConvertAll(solution.Values, value => Math.Max(value, 0)) };
        }

        TwoAssetSolution raw = problem.OnGrid(grid.Nodes, grid.Steps).Solution;
        TwoAssetSolution converged = (problem with { Scheme = Scheme.Auto, Obstacle = ObstacleSolver.Auto }).Converge();
        return raw with { Errors = [.. raw.Values.Select((value, i) => Math.Abs(value - converged.Values[i]) + converged.Errors[i])] };
    }
}
