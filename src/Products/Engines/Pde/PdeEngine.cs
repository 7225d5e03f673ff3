using PdeBinaries.Markets;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Pde;

/// <summary>Prices a trade by finite differences.</summary>
internal static class PdeEngine
{
    public const string GridBeyondWorkLimit = "nodes: this grid is beyond the work limit; use fewer nodes or steps";

    /// <summary>The solver gets this share of the allowed error, which leaves room for the last rounding.</summary>
    private const double SolverShare = 0.999;

    private const double Rounding = 1e-15;

    /// <summary>The solve that checks undamped steps gets this share of their tolerance.</summary>
    private const double ShareOfDampedCheck = 0.1;

    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (trade.Market is not { } market)
        {
            return TwoAssetEngine.Price(trade, options);
        }

        if (trade.Contract.PdeRefusal(market) is { } reason)
        {
            return PriceResult.Unsupported(PricingMethod.Pde, reason);
        }

        var goal = ErrorGoal.Of(trade, options);
        SolverChoice choice = options.Choice;
        Reduction reduction = Reduce(trade.Contract, market, choice);
        OneFactorSolver solver = SolverFor(reduction, goal.Allowed, choice);
        if (!double.IsFinite(solver.Domain.Largest / solver.Settings.Allowed))
        {
            return PriceResult.Overflowed(PricingMethod.Pde);
        }

        if (reduction.Problem.Claim.Summary.LowestPower < 0 && solver.Domain.ReachesZero)
        {
            const string NoValue = "the price can fall to zero in this market, where a negative power has no value";
            return PriceResult.Unsupported(PricingMethod.Pde, NoValue);
        }

        if (options.Grid is { } grid)
        {
            return OnFixedGrid(trade, options, grid, reduction, solver);
        }

        (OneFactorSolution solution, _, Shortfall shortfall) = solver.Solve();
        LocalValue today = solution.At(0);
        double price = reduction.PriceOf(today.Value);
        double ofSolver = Refiner.WithMargin(today.Error, solver.Settings.Allowed);
        double error = (reduction.Scale * ofSolver) + (Rounding * (Math.Abs(price) + Math.Abs(reduction.Offset)));
        Greeks? greeks = options.Greeks ? GreeksOf(trade, options, reduction, solution) : null;
        if (options.Scheme != Scheme.UndampedCrankNicolson)
        {
            return PriceResult.OfPde(price, error, goal, shortfall, greeks);
        }

        // Ringing can be alike on every level, so that no ladder sees it.
        double tighter = ShareOfDampedCheck * options.Tolerance;
        PriceResult damped = Price(trade, options with { Scheme = Scheme.Auto, Tolerance = tighter });
        if (!damped.HasValue)
        {
            return damped;
        }

        error = Math.Max(error, Math.Abs(price - damped.Value) + damped.Error);
        return PriceResult.OfPde(price, error, goal, shortfall, greeks?.MeasuredAgainst(damped.Greeks!));
    }

    /// <summary>
    /// Naming a complementarity solver asks it to solve even a stopping problem whose answer is known.
    /// </summary>
    public static Reduction Reduce(Contract contract, Market market, SolverChoice choice, Market? unbumped = null) =>
        contract.Reduce(market, settlesExercise: choice.NamesObstacleSolver ? null : unbumped ?? market);

    public static OneFactorSolver SolverFor(Reduction reduction, double allowed, SolverChoice choice) =>
        new(reduction.Problem, new(SolverShare * allowed / reduction.Scale, choice));

    /// <summary>
    /// Where exercise earns nothing the holder is indifferent, and a grid's own error outweighs any bump in breaking
    /// the tie. So if the market settles when to exercise, the Greeks are those of the settled problem.
    /// </summary>
    private static Greeks? GreeksOf(
        Trade trade,
        PricingOptions options,
        Reduction reduction,
        OneFactorSolution solution
    )
    {
        Market market = trade.Market!;
        double expiry = trade.Contract.Expiry;
        bool mayTie = market.Rate.Minimum(expiry) == 0 || market.Yield.Minimum(expiry) == 0;
        bool isLeftOpen = options.Choice.NamesObstacleSolver && mayTie && trade.Contract.MayHaveKnownExercise;
        return isLeftOpen && trade.Contract.ClaimIn(market) is { Summary.NeedsSteps: false }
            ? Price(trade, options with { Obstacle = ObstacleSolver.Auto }).Greeks
            : new PdeGreeks(trade, options, reduction, solution).All();
    }

    /// <summary>A fixed grid has no tolerance to meet, and its error is measured against a converged solve.</summary>
    private static PriceResult OnFixedGrid(
        Trade trade,
        PricingOptions options,
        FixedGrid grid,
        Reduction reduction,
        OneFactorSolver solver
    )
    {
        if (FixedGridSolution.On(solver, Resolution.Fixed(cells: grid.Nodes - 1, grid.Steps)) is not { } solution)
        {
            return PriceResult.Failed(PricingMethod.Pde, GridBeyondWorkLimit);
        }

        PriceResult converged = Price(
            trade,
            new() { Tolerance = Math.Min(options.Tolerance, PricingOptions.Default.Tolerance), Greeks = options.Greeks }
        );
        if (!converged.HasValue)
        {
            return converged;
        }

        double price = reduction.PriceOf(solution.At(0).Value);
        double error = Math.Abs(price - converged.Value) + converged.Error;
        Greeks? greeks = options.Greeks
            ? new PdeGreeks(trade, options, reduction, solution).All().MeasuredAgainst(converged.Greeks!)
            : null;
        return PriceResult.OfPde(price, error, ErrorGoal.None, Shortfall.None, greeks);
    }
}
