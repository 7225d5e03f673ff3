using PdeBinaries.Markets;
using PdeBinaries.Solvers.Problems;
using static System.FormattableString;

namespace PdeBinaries.Solvers;

/// <summary>
/// The solution of a <see cref="BackwardProblem"/>, to be read at any point and any time before expiry. Safe from any
/// thread.
/// </summary>
/// <remarks>
/// Each reading refines until its own error is small enough, and the grids are kept for later readings of the same
/// time. So many points cost about one solve, and each new time another. On the date of a connecting condition, a
/// reading includes that condition.
/// </remarks>
public sealed class BackwardSolution
{
    /// <summary>The grids of this many times are kept.</summary>
    private const int MostTimesKept = 16;

    private readonly ProblemSolver solver;
    private readonly Dictionary<double, SliceLadder> ladders = [];
    private readonly Lock gate = new();

    internal BackwardSolution(ProblemSolver solver)
    {
        this.solver = solver;
        LadderAt(0);
    }

    /// <summary>The value, to the tolerance.</summary>
    /// <exception cref="InvalidInputException">The point is off the grid, or the time outside the life.</exception>
    public SolvedValue At(double x, double time = 0)
    {
        solver.Domain.RequireReadable(x);
        return Read(time, ladder => ladder.Value(x));
    }

    /// <summary>
    /// The slope V_x on one side of a point, as a kink or a barrier needs. It aims at ten tolerances over the distance
    /// that x diffuses by expiry. On a boundary it is the slope inside the grid.
    /// </summary>
    /// <exception cref="InvalidInputException">The point is off the grid, or the time outside the life.</exception>
    public SolvedValue SlopeAt(double x, double time = 0, bool fromAbove = true)
    {
        solver.Domain.RequireReadable(x);
        bool isAbove = x == solver.Domain.Low.Position || (fromAbove && x != solver.Domain.High.Position);
        return Read(time, ladder => ladder.Slope(x, side: isAbove ? 1 : -1));
    }

    /// <summary>
    /// The points, in rising order, at which the solution meets or leaves the obstacle, anywhere on the grid. Each aims
    /// at the distance that x diffuses by expiry, times the root of the tolerance over the solution's size.
    /// </summary>
    /// <exception cref="InvalidInputException">The time is outside the life.</exception>
    public IReadOnlyList<SolvedValue> FreeBoundaryAt(double time = 0) => Read(time, ladder => ladder.FreeBoundaries());

    private T Read<T>(double time, Func<SliceLadder, T> read)
    {
        double expiry = solver.Terms.Expiry;
        if (!(time >= 0 && time < expiry))
        {
            throw new InvalidInputException(
                "time",
                Invariant($"must be from 0 to before expiry ({expiry}), but is {time}")
            );
        }

        lock (gate)
        {
            return read(LadderAt(time));
        }
    }

    private SliceLadder LadderAt(double time)
    {
        if (ladders.TryGetValue(time, out SliceLadder? ladder))
        {
            return ladder;
        }

        if (ladders.Count == MostTimesKept)
        {
            ladders.Clear();
        }

        ladder = new(solver, time);
        ladder.Start();
        ladders[time] = ladder;
        return ladder;
    }
}
