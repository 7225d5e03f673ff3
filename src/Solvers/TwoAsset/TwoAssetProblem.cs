using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A claim's values at some spots.</summary>
/// <param name="Values">One for each spot.</param>
/// <param name="Errors">Their errors.</param>
/// <param name="Measure">Gives a quantity with its error, on finer grids than the values' if it needs them.</param>
/// <param name="Shortfall">Why the errors are above what was allowed, if they are.</param>
internal sealed record TwoAssetSolution(
    double[] Values,
    double[] Errors,
    Func<Quantity<GridValues>, (double Value, double Error)> Measure,
    Shortfall Shortfall = Shortfall.None
);

/// <summary>What one grid gives.</summary>
/// <param name="Values">Its value at each spot.</param>
/// <param name="Change">
/// How much more the first spot is worth in a nearby market, on a grid of the same spacing.
/// </param>
internal sealed record GridValues(double[] Values, Func<MultiAssetMarket, double> Change);

/// <summary>A claim in a market, to be valued at some spots.</summary>
/// <param name="Claim">What is valued.</param>
/// <param name="Market">Two assets; their spots are ignored.</param>
/// <param name="LogSpots">Where values are wanted.</param>
/// <param name="Allowed">The absolute error allowed.</param>
/// <param name="Choice">The methods asked for.</param>
internal sealed record TwoAssetProblem(
    TwoAssetClaim Claim,
    MultiAssetMarket Market,
    Pair[] LogSpots,
    double Allowed,
    SolverChoice Choice = default
)
{
    // A fixed grid is asked for on purpose, so it may take far more than refinement would.
    private const double MostFixedWork = 1e11;
    private const double MostFixedBytes = 1e9;

    /// <summary>How many spots, from the first, must be within the allowed error. The rest serve differences.</summary>
    public int JudgedSpots { get; init; } = LogSpots.Length;

    /// <summary>A bound on the size of the value at each spot.</summary>
    public double[] ValueBounds()
    {
        var coordinates = Coordinates.Of(Market, Claim.Life, default);
        return Array.ConvertAll(LogSpots, logSpots => (coordinates with { LogSpots = logSpots }).Bound(Claim));
    }

    public TwoAssetMethod Method() =>
        TwoAssetMethod.For(Claim, Market, Choice, tolerance: Allowed / Math.Max(ValueBounds().Max(), double.Epsilon));

    /// <summary>Refines until the error is allowed or the work limit comes.</summary>
    public TwoAssetSolution Converge() => CloseDates.Solve(this);

    /// <summary>One grid's own values, with no error, and what the grid took.</summary>
    /// <exception cref="InvalidInputException">The grid is beyond the limits of work or memory.</exception>
    public (TwoAssetSolution Solution, GridEffort Effort) OnGrid(int nodes, int steps)
    {
        TwoAssetMethod method = Method();
        (TiledSolver solver, GridDensity density, GridCost cost) = Lay(method, nodes, steps);
        var meter = WorkMeter.Unlimited();
        double[] values = Array.ConvertAll(solver.Solve(density, meter), reading => reading.Value);
        GridValues grid = GridOf(values, method, density);
        var solution = new TwoAssetSolution(values, new double[values.Length], quantity => quantity.Read(grid));
        return (solution, GridEffort.Of(cost.Nodes, cost.Steps, meter));
    }

    /// <summary>
    /// Whether the holder exercises today at each spot, by one grid, and the grid's cell in deviations.
    /// </summary>
    /// <exception cref="InvalidInputException">The grid is beyond the limits of work or memory.</exception>
    public (bool[] IsExercised, double Cell) ExerciseOnGrid(int nodes, int steps)
    {
        (TiledSolver solver, GridDensity density, _) = Lay(Method(), nodes, steps);
        SpotReading[] readings = solver.Solve(density, WorkMeter.Unlimited());
        bool hasExpired = Claim.FixingDate == 0;
        return (Array.ConvertAll(readings, at => hasExpired ? at.Value > 0 : at.IsExercised), 1 / density.Density);
    }

    /// <summary>A grid for the first spot alone is a little smaller, so a change is between two of those.</summary>
    public GridValues GridOf(double[] values, TwoAssetMethod method, GridDensity density)
    {
        double FirstSpotIn(MultiAssetMarket market) =>
            new TiledSolver(Claim, market, LogSpots[..1], method).Solve(density, WorkMeter.Unlimited())[0].Value;

        double? unbumped = null;
        return new(values, market => FirstSpotIn(market) - (unbumped ??= FirstSpotIn(Market)));
    }

    /// <summary>Whether a fixed grid is within the limits of work and memory.</summary>
    public bool Affords(int nodes, int steps) => IsAffordable(Plan(Method(), nodes, steps).Cost);

    private static bool IsAffordable(GridCost cost) => cost.Work <= MostFixedWork && cost.Bytes <= MostFixedBytes;

    private (TiledSolver Solver, GridDensity Density, GridCost Cost) Plan(TwoAssetMethod method, int nodes, int steps)
    {
        var solver = new TiledSolver(Claim, Market, LogSpots, method);
        var density = new GridDensity((nodes - 1) / solver.Span, steps);
        return (solver, density, solver.Cost(density));
    }

    private (TiledSolver Solver, GridDensity Density, GridCost Cost) Lay(TwoAssetMethod method, int nodes, int steps)
    {
        (TiledSolver solver, GridDensity density, GridCost cost) = Plan(method, nodes, steps);
        if (!IsAffordable(cost))
        {
            throw new InvalidInputException(
                "nodes",
                Invariant($"a two-asset grid of {cost.Nodes} nodes each way and {cost.Steps} steps ")
                    + "is beyond the limits of work and memory; take fewer nodes or steps"
            );
        }

        return (solver, density, cost);
    }
}
