using PdeBinaries.Grids;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Problems;

/// <summary>One grid's solution of a user's problem at one time, with the connecting conditions of that date.</summary>
internal sealed class TimeSlice
{
    // The steps, in cells, of the differences that give a slope through a condition. The short one is for a point so
    // near a break that the long one would cross it.
    private const double LongStep = 1e-3;
    private const double ShortStep = 1e-7;

    /// <summary>The rounding in such a difference, as a share of the value over the step.</summary>
    private const double DifferenceRounding = 1e-14;

    private readonly QuinticSpline spline;
    private readonly Mesh mesh;
    private readonly ProblemTerms terms;
    private readonly double justAfter;
    private readonly Func<double, double> connected;

    /// <param name="grid">The solved stage.</param>
    /// <param name="terms">The problem.</param>
    /// <param name="conditions">The conditions at the stage's start.</param>
    public TimeSlice(StageGrid grid, ProblemTerms terms, IEnumerable<ConnectingCondition> conditions)
    {
        this.terms = terms;
        mesh = grid.Mesh;
        justAfter = grid.Stage.TimeAt(grid.Stage.Length);
        spline = new GridReading(grid).Spline(isHighOrder: true);
        connected = terms.Connect(grid.Stage.From, conditions, ValueJustAfter);
        Level = grid.Level;
    }

    public int Level { get; }

    public int Nodes => spline.Nodes.Length;

    /// <summary>The time steps taken from expiry.</summary>
    public required int Steps { get; init; }

    public required FreeBoundary[] FreeBoundaries { get; init; }

    /// <summary>The error, in all the stages so far, that a comparison of levels might not show.</summary>
    public required double HiddenError { get; init; }

    public double ValueAt(double x) => connected(x);

    /// <summary>The slope on one side of a point: +1 above it, and -1 below.</summary>
    public double SlopeAt(double x, int side)
    {
        double cell = side * CellAt(x);
        if (!IsChangedOnDate(x + (ShortStep * cell)))
        {
            double point = NearestBreakOr(x);
            return spline.At(side > 0 ? point : Math.BitDecrement(point)).Slope;
        }

        double overLongStep = SlopeBeside(x, LongStep * cell);
        double overShortStep = SlopeBeside(x, ShortStep * cell);
        double size = Math.Abs(connected(x + (ShortStep * cell))) + Math.Abs(x * overShortStep);
        double noise = DifferenceRounding * size / Math.Abs(ShortStep * cell);
        return Math.Abs(overLongStep - overShortStep) <= noise ? overLongStep : overShortStep;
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
        return FreeBoundaries
            .Where(near => Math.Abs(near.Position - x) <= reach)
            .Select(near => near.Rise)
            .DefaultIfEmpty()
            .Max();
    }

    private double ValueJustAfter(double x)
    {
        double within = Math.Clamp(x, spline.Nodes[0], spline.Nodes[^1]);
        return Math.Max(spline.At(within).Value, terms.ObstacleAt(within, justAfter));
    }

    /// <summary>Whether a condition, or the obstacle of the date itself, changes the value at a point.</summary>
    private bool IsChangedOnDate(double x) => connected(x) != ValueJustAfter(x);

    /// <summary>
    /// A break that was searched for lies a hair from where the user has it, perhaps on the wrong side.
    /// </summary>
    private double NearestBreakOr(double x)
    {
        double joint = spline.Nodes[mesh.JointNear(x) * Level];
        double width = spline.Nodes[^1] - spline.Nodes[0];
        return Math.Abs(joint - x) <= ProblemMesh.SamePoint * width ? joint : x;
    }

    /// <summary>A condition may jump at the point itself, so the three samples all lie beyond it.</summary>
    private double SlopeBeside(double x, double step)
    {
        double first = x + step;
        double second = x + (2 * step);
        double third = x + (3 * step);
        Parabola beside = Lagrange.AtFirst(
            [0, second - first, third - first],
            [connected(first), connected(second), connected(third)]
        );
        return beside.Slope - (step * beside.Curvature);
    }
}
