using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Problems;

/// <summary>A point at which one grid's solution meets or leaves the obstacle.</summary>
/// <param name="Position">Where.</param>
/// <param name="Rise">The smooth-fit parabola's rise over the cell that it is in.</param>
/// <param name="Cell">That cell's width; 0 if it lies on a break of the obstacle, and so is exact.</param>
internal readonly record struct FreeBoundary(double Position, double Rise, double Cell);

/// <summary>One grid's solution of a user's problem at one time, with the connecting conditions of that date.</summary>
internal sealed class TimeSlice
{
    /// <summary>The step of the difference that gives a slope through a connecting condition, in cells.</summary>
    private const double DifferenceStep = 1e-3;

    private readonly QuinticSpline spline;
    private readonly ProblemTerms terms;
    private readonly double time;
    private readonly Func<double, double>? connected;
    private readonly List<FreeBoundary> boundaries = [];

    /// <param name="grid">The solved stage.</param>
    /// <param name="terms">The problem.</param>
    /// <param name="conditions">The conditions at the stage's start.</param>
    /// <param name="negligible">Where waiting loses no more than this over the stage, contact is only a tie.</param>
    public TimeSlice(StageGrid grid, ProblemTerms terms, ConnectingCondition[] conditions, double negligible)
    {
        this.terms = terms;
        time = grid.Stage.TimeAt(grid.Stage.Length);
        spline = new GridReading(grid).Spline(isHighOrder: true);
        connected = conditions.Length == 0 ? null : ProblemTerms.Connect(conditions, BeforeConditions);
        Level = grid.Level;
        IsFinite = Array.TrueForAll([.. grid.Values], double.IsFinite);
        if (grid.Obstacle is { } obstacle)
        {
            FindBoundaries(grid, obstacle, leastLoss: negligible / grid.Stage.Length);
        }
    }

    public int Level { get; }

    public int Nodes => spline.Nodes.Length;

    /// <summary>The time steps taken from expiry.</summary>
    public int Steps { get; init; }

    public bool IsFinite { get; }

    public IEnumerable<FreeBoundary> FreeBoundaries => boundaries;

    public double ValueAt(double x) => connected is null ? BeforeConditions(x) : connected(x);

    /// <summary>The slope on one side of a point: +1 above it, and -1 below.</summary>
    public double SlopeAt(double x, int side)
    {
        if (connected is null)
        {
            return spline.At(side > 0 ? x : Math.BitDecrement(x)).Slope;
        }

        // A condition may jump at the point itself, so the three samples all lie beyond it.
        double step = side * DifferenceStep * CellAt(x);
        Parabola beside = Lagrange.AtFirst(
            [0, step, 2 * step],
            [connected(x + step), connected(x + (2 * step)), connected(x + (3 * step))]
        );
        return beside.Slope - (step * beside.Curvature);
    }

    /// <summary>The width of the wider cell at or beside a point.</summary>
    public double CellAt(double x)
    {
        double[] nodes = spline.Nodes;
        int above = spline.CellAt(x);
        int below = spline.CellAt(Math.BitDecrement(x));
        return Math.Max(nodes[above + 1] - nodes[above], nodes[below + 1] - nodes[below]);
    }

    /// <summary>The largest rise of a free boundary within a few cells of a point; 0 if there is none.</summary>
    public double RiseBesideBoundary(double x)
    {
        double reach = ErrorConstants.CellsBesideBoundary * CellAt(x);
        return boundaries
            .Where(near => Math.Abs(near.Position - x) <= reach)
            .Select(near => near.Rise)
            .DefaultIfEmpty()
            .Max();
    }

    private double BeforeConditions(double x)
    {
        double within = Math.Clamp(x, spline.Nodes[0], spline.Nodes[^1]);
        return Math.Max(spline.At(within).Value, terms.ObstacleAt(within, time));
    }

    private void FindBoundaries(StageGrid grid, SmoothFitObstacle obstacle, double leastLoss)
    {
        ReadOnlySpan<double> u = grid.Values;
        foreach ((int first, int last) in obstacle.ContactRuns(u))
        {
            if (!obstacle.Binds(first, last, leastLoss))
            {
                continue;
            }

            foreach ((int contact, int free) in new[] { (first, first - 1), (last, last + 1) })
            {
                // A run that reaches an end of the grid, or the node beside it, has no free boundary there.
                if (free > 0 && free < u.Length - 1)
                {
                    double rise = obstacle.LargerRise(free);
                    bool isOnBreak = rise == 0 && grid.Mesh.JointNear(grid.Nodes[contact]) * Level == contact;
                    double cell = isOnBreak ? 0 : Math.Abs(grid.Nodes[free] - grid.Nodes[contact]);
                    boundaries.Add(new(obstacle.BoundaryBetween(u, contact, free), rise, cell));
                }
            }
        }
    }
}
