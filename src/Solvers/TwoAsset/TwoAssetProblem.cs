using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A claim's values at some spots.</summary>
/// <param name="Values">One for each spot.</param>
/// <param name="Errors">Their errors.</param>
/// <param name="Revalue">Values the first spot in a nearby market, on grids of the same spacing.</param>
/// <param name="Shortfall">Why the errors are above what was allowed, if they are.</param>
internal sealed record TwoAssetSolution(
    double[] Values,
    double[] Errors,
    Func<MultiAssetMarket, double> Revalue,
    Shortfall Shortfall = Shortfall.None
);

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
        var coordinates = Coordinates.Of(Market, default);
        return Array.ConvertAll(LogSpots, logSpots => (coordinates with { LogSpots = logSpots }).Bound(Claim));
    }

    public TwoAssetMethod Method() =>
        TwoAssetMethod.For(Claim, Choice, tolerance: Allowed / Math.Max(ValueBounds().Max(), double.Epsilon));

    /// <summary>Refines until the error is allowed or the work limit comes.</summary>
    public TwoAssetSolution Converge() => CloseDates.Solve(this);

    /// <summary>One grid's own values, with no error, and what the grid took.</summary>
    /// <exception cref="InvalidInputException">The grid is beyond the limits of work or memory.</exception>
    public (TwoAssetSolution Solution, GridEffort Effort) OnGrid(int nodes, int steps)
    {
        TwoAssetMethod method = Method();
        var solver = new TiledSolver(Claim, Market, LogSpots, method);
        var density = new GridDensity((nodes - 1) / solver.Span, steps);
        GridCost cost = solver.Cost(density);
        if (cost.Work > MostFixedWork || cost.Bytes > MostFixedBytes)
        {
            throw new InvalidInputException(
                "nodes",
                Invariant($"a two-asset grid of {cost.Nodes} nodes each way and {cost.Steps} steps ")
                    + "is beyond the limits of work and memory; take fewer nodes or steps"
            );
        }

        var meter = WorkMeter.Unlimited();
        double[] values = Array.ConvertAll(solver.Solve(density, meter), reading => reading.Value);
        var solution = new TwoAssetSolution(values, new double[values.Length], market =>
            FirstSpotIn(market, method, density)
        );
        return (solution, GridEffort.Of(cost.Nodes, cost.Steps, meter));
    }

    /// <summary>One grid's value at the first spot, in another market.</summary>
    public double FirstSpotIn(MultiAssetMarket market, TwoAssetMethod method, GridDensity density) =>
        new TiledSolver(Claim, market, LogSpots[..1], method).Solve(density, WorkMeter.Unlimited())[0].Value;
}
