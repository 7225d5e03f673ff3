using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Values at some spots, their errors, and a way to value the first spot in a nearby market on the same grids.</summary>
internal sealed record TwoAssetSolution(double[] Values, double[] Errors, Func<MultiAssetMarket, double> Revalue);

/// <summary>A claim in a market, to be valued at some spots.</summary>
/// <param name="Claim">What is valued.</param>
/// <param name="Market">Two assets; their spots are ignored.</param>
/// <param name="LogSpots">Where values are wanted.</param>
/// <param name="Allowed">The absolute error allowed.</param>
/// <param name="Scheme">The scheme asked for.</param>
/// <param name="Obstacle">The obstacle solver asked for.</param>
internal sealed record TwoAssetProblem(TwoAssetClaim Claim, MultiAssetMarket Market, Pair[] LogSpots, double Allowed, Scheme Scheme = Scheme.Auto, ObstacleSolver Obstacle = ObstacleSolver.Auto)
{
    /// <summary>A fixed grid is asked for on purpose, so it may take far more than refinement would.</summary>
    private const double MostFixedWork = 1e11, MostFixedBytes = 1e9;

    /// <summary>How many of the spots, from the first, must be within the allowed error. The rest serve differences.</summary>
    public int Judged { get; init; } = LogSpots.Length;

    /// <summary>A bound on the size of the value at each spot.</summary>
    public double[] Bounds()
    {
        Coordinates frame = Coordinates.Of(Market, default);
        return Array.ConvertAll(LogSpots, logSpots => (frame with { LogSpots = logSpots }).Bound(Claim));
    }

    public Method Method() => TwoAsset.Method.For(Claim, Scheme, Obstacle, Allowed / Math.Max(Bounds().Max(), double.Epsilon));

    /// <summary>Refines until the error is allowed or the work limit comes.</summary>
    public TwoAssetSolution Converge() => CloseDates.Solve(this);

    /// <summary>One grid's own values, with no error, and what the grid took.</summary>
    /// <exception cref="InvalidInputException">The grid is beyond the limits of work or memory.</exception>
    public (TwoAssetSolution Solution, Cost Cost) OnGrid(int nodes, int steps)
    {
        Method method = Method();
        var solver = new TiledSolver(Claim, Market, LogSpots, method);
        var resolution = new GridDensity((nodes - 1) / solver.Span, steps);
        Cost cost = solver.Cost(resolution);
        if (cost.Work > MostFixedWork || cost.Bytes > MostFixedBytes)
        {
            throw new InvalidInputException("nodes", FormattableString.Invariant(
                $"a two-asset grid of {cost.Nodes} nodes each way and {cost.Steps} steps is beyond the limits of work and memory; take fewer nodes or steps"));
        }

        double Revalue(MultiAssetMarket market) => new TiledSolver(Claim, market, LogSpots[..1], method).Solve(resolution)[0].Value;
        return (new(Array.ConvertAll(solver.Solve(resolution), reading => reading.Value), new double[LogSpots.Length], Revalue), cost);
    }
}
