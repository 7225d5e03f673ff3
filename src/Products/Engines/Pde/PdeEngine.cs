using PdeBinaries.Markets;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>Prices a trade by finite differences.</summary>
internal static class PdeEngine
{
    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (trade.Market is not { } market)
        {
            return TwoAssetEngine.Price(trade, options);
        }

        if (Reduction.Obstruction(trade.Contract, market) is { } reason)
        {
            return PriceResult.Unsupported(PricingMethod.Pde, reason);
        }

        double allowed = options.Tolerance * trade.Size;
        Reduction reduction = Reduce(trade.Contract, market, options);
        OneFactorSolver solver = SolverFor(reduction, allowed, options);
        if (!double.IsFinite(solver.Domain.Largest / solver.Settings.Allowed))
        {
            return PriceResult.Of(PricingMethod.Pde, double.PositiveInfinity, 0, allowed);
        }

        if (reduction.Problem.Claim.Summary.LowestPower < 0 && solver.Domain.ReachesZero)
        {
            return PriceResult.Unsupported(PricingMethod.Pde, "the price can fall to zero in this market, where a negative power has no value");
        }

        OneFactorSolution? solution = options.Grid is { } grid ? FixedGridSolution.On(solver, new() { Cells = grid.Nodes - 1, Steps = grid.Steps, Level = 1, TimeLevel = 1 }) : solver.Solve();
        if (solution is null)
        {
            return PriceResult.Failed(PricingMethod.Pde, "nodes: this grid is beyond the work limit; use fewer nodes or steps");
        }

        LocalValue jet = solution.At(0);
        Greeks? greeks = options.Greeks ? PdeGreeks.Of(trade.Contract, market, options, reduction, solution) : null;
        double price = reduction.Offset + (reduction.Scale * jet.Value), rounding = 1e-15 * (Math.Abs(price) + Math.Abs(reduction.Offset));
        if (options.Grid is null)
        {
            return PriceResult.Of(PricingMethod.Pde, price, (reduction.Scale * jet.Error) + rounding, allowed, greeks);
        }

        // A fixed grid has no tolerance to meet, and its error is measured against a converged solve.
        PriceResult converged = Price(trade, new() { Tolerance = Math.Min(options.Tolerance, PricingOptions.Default.Tolerance) });
        return converged.HasValue ? PriceResult.Of(PricingMethod.Pde, price, Math.Abs(price - converged.Value) + converged.Error, double.PositiveInfinity, greeks) : converged;
    }

    /// <summary>Naming a complementarity solver asks for an American binary's stopping problem to be solved by it.</summary>
    public static Reduction Reduce(Contract contract, Market market, PricingOptions options) =>
        Reduction.Of(contract, market, keepsObstacle: options.Obstacle != ObstacleSolver.Auto);

    public static OneFactorSolver SolverFor(Reduction reduction, double allowed, PricingOptions options) =>
        new(reduction.Problem, new(0.999 * allowed / reduction.Scale, options.Scheme, options.Obstacle));
}
