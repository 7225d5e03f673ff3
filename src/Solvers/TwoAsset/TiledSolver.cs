using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Values at any number of spots from few solves: spots that are near each other share a grid.</summary>
internal sealed class TiledSolver : IGridSolver
{
    /// <summary>The widest tile, in standard deviations by the first date.</summary>
    private const double WidestTile = 16;

    private readonly List<(int[] Members, IGridSolver Solver)> tiles = [];
    private readonly int count;

    /// <param name="claim">What is solved.</param>
    /// <param name="market">Its spots are ignored.</param>
    /// <param name="logSpots">Where values are wanted. The first lies on a node, unless a ridge does.</param>
    /// <param name="method">How it is solved.</param>
    public TiledSolver(TwoAssetClaim claim, MultiAssetMarket market, Pair[] logSpots, TwoAssetMethod method)
    {
        count = logSpots.Length;
        double widest = WidestTile * Math.Sqrt(claim.Dates().FirstOrDefault());
        var pending = new Stack<int[]>([
            [.. Enumerable.Range(0, count)],
        ]);
        while (pending.TryPop(out int[]? members))
        {
            Coordinates coordinates = method.CoordinatesFor(claim, market, logSpots[members[0]]);
            Pair[] shifts = Array.ConvertAll(members, i => logSpots[i] - coordinates.LogSpots);
            Pair[] points = Array.ConvertAll(shifts, coordinates.Locate);
            Pair size = Box.Around(points).Size;
            if (size.First <= widest && size.Second <= widest)
            {
                tiles.Add((members, method.Solver(claim, coordinates, shifts)));
                continue;
            }

            // Halve the tile across its longer side.
            double AlongLongerSide(Pair point) => size.First > size.Second ? point.First : point.Second;
            int[] sorted =
            [
                .. members.Zip(points).OrderBy(spot => AlongLongerSide(spot.Second)).Select(spot => spot.First),
            ];
            pending.Push(sorted[..(sorted.Length / 2)]);
            pending.Push(sorted[(sorted.Length / 2)..]);
        }
    }

    public double Span => tiles.Max(tile => tile.Solver.Span);

    public GridCost Cost(GridDensity density) =>
        tiles.Aggregate(default(GridCost), (total, tile) => total + tile.Solver.Cost(density));

    public SpotReading[] Solve(GridDensity density, WorkMeter meter)
    {
        var readings = new SpotReading[count];
        foreach ((int[] members, IGridSolver solver) in tiles)
        {
            SpotReading[] solved = solver.Solve(density, meter);
            for (int i = 0; i < members.Length; i++)
            {
                readings[members[i]] = solved[i];
            }
        }

        return readings;
    }
}
