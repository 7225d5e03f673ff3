using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Values at any number of spots from few solves: spots that are near each other, in standard deviations, share a grid.</summary>
internal sealed class TiledSolver : IGridSolver
{
    /// <summary>The widest tile, in standard deviations by the first date.</summary>
    private const double Widest = 16;

    private readonly List<(int[] Members, IGridSolver Solver)> tiles = [];
    private readonly int count;

    /// <param name="claim">What is solved.</param>
    /// <param name="market">Its spots are ignored.</param>
    /// <param name="logSpots">Where values are wanted. The first lies on a node, unless a ridge does.</param>
    /// <param name="method">How it is solved.</param>
    public TiledSolver(TwoAssetClaim claim, MultiAssetMarket market, Pair[] logSpots, Method method)
    {
        count = logSpots.Length;
        double widest = Widest * Math.Sqrt(claim.Dates().FirstOrDefault());
        var pending = new Stack<int[]>([[.. Enumerable.Range(0, count)]]);
        while (pending.TryPop(out int[]? members))
        {
            Coordinates frame = method.FrameFor(claim, market, logSpots[members[0]]);
            Pair[] shifts = Array.ConvertAll(members, i => logSpots[i] - frame.LogSpots);
            Pair size = Box.Around(Array.ConvertAll(shifts, frame.Locate)).Size;
            if (size.First <= widest && size.Second <= widest)
            {
                tiles.Add((members, method.Solver(claim, frame, shifts)));
                continue;
            }

            double Position(int i) => frame.Locate(logSpots[i] - frame.LogSpots) is var point && size.First > size.Second ? point.First : point.Second;
            int[] sorted = [.. members.OrderBy(Position)];
            pending.Push(sorted[..(sorted.Length / 2)]);
            pending.Push(sorted[(sorted.Length / 2)..]);
        }
    }

    public double Span => tiles.Max(tile => tile.Solver.Span);

    public Cost Cost(GridDensity resolution) => tiles.Aggregate(default(Cost), (total, tile) => total + tile.Solver.Cost(resolution));

    public Reading[] Solve(GridDensity resolution)
    {
        var readings = new Reading[count];
        foreach ((int[] members, IGridSolver solver) in tiles)
        {
            Reading[] solved = solver.Solve(resolution);
            for (int i = 0; i < members.Length; i++)
            {
                readings[members[i]] = solved[i];
            }
        }

        return readings;
    }
}
