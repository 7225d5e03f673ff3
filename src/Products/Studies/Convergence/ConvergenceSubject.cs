using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Problems;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.Studies;

/// <summary>One grid of a ladder: the coarsest, with each cell and each time step divided into equal parts.</summary>
internal readonly record struct NestedGrid(FixedGrid Coarsest, int CellParts, int StepParts, bool IsUnaligned)
{
    public Resolution Resolution =>
        Resolution.Fixed(Coarsest.Nodes - 1, Coarsest.Steps) with
        {
            Level = CellParts,
            TimeLevel = StepParts,
            IsUnaligned = IsUnaligned,
        };
}

/// <summary>One grid's own price, and what it took.</summary>
internal readonly record struct GridPrice(double Value, GridEffort Effort);

/// <summary>What a convergence study solves: a trade on one asset or two, or a problem of the user's own.</summary>
internal abstract class ConvergenceSubject
{
    /// <summary>
    /// This tolerance sets only the domain and PSOR's accuracy, which must not hide the grid's error.
    /// </summary>
    protected const double GridTolerance = 1e-10;

    protected const double ReferenceTolerance = 1e-8;

    /// <summary>The amount against which tolerances and rounding are measured.</summary>
    public abstract double Size { get; }

    public virtual FixedGrid UsualCoarsest => new(nodes: 33, steps: 16);

    public virtual int UsualLevels => 6;

    /// <summary>Why it has no unaligned grids; null if it has them.</summary>
    public abstract string? UnalignedRefusal { get; }

    public static ConvergenceSubject Of(Trade trade) =>
        trade.Market is null ? new TwoAssetTrade(trade) : new OneAssetTrade(trade);

    public static ConvergenceSubject Of(BackwardProblem problem, double x) => new OwnProblem(problem, x);

    /// <summary>The price from which errors are measured.</summary>
    public abstract PriceResult Reference(double? tolerance);

    /// <summary>Makes the solver of one ladder. That gives null for a grid beyond the work limit.</summary>
    public abstract Func<NestedGrid, GridPrice?> SolverFor(SolverChoice choice);

    /// <summary>
    /// The formula if there is one, and else a converged PDE solve. A trade with no grid has neither.
    /// </summary>
    private static PriceResult ReferenceOf(Trade trade, double tolerance)
    {
        const double RoughTolerance = 1e-2;
        const double FormulaTolerance = 1e-11;
        PriceResult rough = Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = RoughTolerance });
        if (!rough.HasValue)
        {
            return rough;
        }

        PriceResult formula = Pricer.Price(
            trade,
            new() { Method = PricingMethod.Analytic, Tolerance = FormulaTolerance }
        );
        return formula.HasValue
            ? formula
            : Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = tolerance });
    }

    private sealed class OneAssetTrade(Trade trade) : ConvergenceSubject
    {
        public override double Size => trade.Size;

        public override string? UnalignedRefusal => null;

        public override PriceResult Reference(double? tolerance) => ReferenceOf(trade, tolerance ?? ReferenceTolerance);

        public override Func<NestedGrid, GridPrice?> SolverFor(SolverChoice choice)
        {
            // A kink that a choice makes moves a little from grid to grid, but the cells around it must not change.
            List<Mesh>? pattern = null;
            return grid =>
            {
                Reduction reduction = PdeEngine.Reduce(trade.Contract, trade.Market!, choice);
                OneFactorSolver solver = PdeEngine.SolverFor(reduction, GridTolerance * Size, choice);
                if (FixedGridSolution.On(solver, grid.Resolution, pattern: pattern) is not { } solved)
                {
                    return null;
                }

                pattern = solved.Meshes;
                return new(reduction.PriceOf(solved.At(0).Value), solved.Effort);
            };
        }
    }

    private sealed class TwoAssetTrade(Trade trade) : ConvergenceSubject
    {
        // Two assets cost far more, so both tolerances are looser.
        private const double LooserGridTolerance = 1e-7;
        private const double LooserReferenceTolerance = 1e-5;

        public override double Size => trade.Size;

        public override FixedGrid UsualCoarsest => new(nodes: 17, steps: 8);

        public override int UsualLevels => 4;

        public override string UnalignedRefusal =>
            "a two-asset grid has no unaligned form, so those ladders are left out";

        public override PriceResult Reference(double? tolerance) =>
            ReferenceOf(trade, tolerance ?? LooserReferenceTolerance);

        public override Func<NestedGrid, GridPrice?> SolverFor(SolverChoice choice) => grid => Solve(grid, choice);

        private GridPrice? Solve(NestedGrid grid, SolverChoice choice)
        {
            int nodes = ((grid.Coarsest.Nodes - 1) * grid.CellParts) + 1;
            TwoAssetProblem problem = TwoAssetEngine.Pose(trade, LooserGridTolerance, choice)!;
            try
            {
                (TwoAssetSolution solution, GridEffort effort) = problem.OnGrid(
                    nodes,
                    grid.Coarsest.Steps * grid.StepParts
                );
                return new(solution.Values[0], effort);
            }
            catch (InvalidInputException fault) when (fault.Field is "nodes" or "obstacle")
            {
                return null;
            }
        }
    }

    private sealed class OwnProblem(BackwardProblem problem, double x) : ConvergenceSubject
    {
        private readonly BackwardProblem withNode = problem.WithNodesAt(x);

        /// <summary>The solution's own units.</summary>
        public override double Size => 1;

        public override string UnalignedRefusal =>
            "a problem of your own has no unaligned form, so those ladders are left out";

        public override PriceResult Reference(double? tolerance)
        {
            var goal = new ErrorGoal(tolerance ?? ReferenceTolerance, Size);
            SolvedValue converged = withNode.Solve(tolerance: goal.Allowed).At(x);
            return PriceResult.OfPde(converged.Value, converged.Error, goal, Shortfall.WorkLimit);
        }

        public override Func<NestedGrid, GridPrice?> SolverFor(SolverChoice choice)
        {
            var solver = new ProblemSolver(withNode.Terms, choice, GridTolerance);
            StagePlan[]? plans = null;
            return grid =>
            {
                var meter = new WorkMeter(WorkMeter.FixedGridLimit);
                plans ??= solver.Plan(time: 0, grid.Resolution);
                try
                {
                    TimeSlice today = solver.Solve(plans, grid.Resolution, meter);
                    return new(today.ValueAt(x), GridEffort.Of(today.Nodes, today.Steps, meter));
                }
                catch (WorkLimitException)
                {
                    return null;
                }
                catch (SolutionOverflowException)
                {
                    return new(double.PositiveInfinity, default);
                }
            };
        }
    }
}
