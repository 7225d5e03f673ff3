using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Reads values and derivatives off a solved grid, minding where it is in contact with the obstacle.</summary>
internal readonly ref struct GridReading(StageGrid grid)
{
    /// <summary>At a single point the slope matters most, so its differences reach into thinner cells.</summary>
    private const double GapAtPoint = 1e-3;

    private readonly ReadOnlySpan<double> x = grid.Nodes;
    private readonly Span<double> u = grid.Values;
    private readonly ReadOnlySpan<double> obstacle = grid.Obstacle is null ? [] : grid.Obstacle.Values;

    private Mesh Mesh => grid.Mesh;

    /// <summary>The solution at a point, which on an aligned mesh must be where two segments meet.</summary>
    public Parabola At(double point)
    {
        if (Mesh.IsAligned)
        {
            int node = NodeOn(point);
            return IsOnKink(node) ? FromSide(node, -1) : Smooth(node, GapAtPoint * Mesh.Sliver);
        }

        int cell = Math.Clamp((int)((point - x[0]) / (x[1] - x[0])), 0, x.Length - 2);
        return QuinticSpline.Between(x[cell], FromSide(cell, 1), x[cell + 1], FromSide(cell + 1, -1), point);
    }

    /// <summary>The solution between all the nodes, moved back by a shift and multiplied by a factor.</summary>
    /// <param name="isHighOrder">
    /// Whether derivatives come from seven nodes of one segment, in place of three. Three leave an irregular error of
    /// third order, which hides the order of an extrapolation, but cost far less.
    /// </param>
    /// <param name="shift">The shift.</param>
    /// <param name="factor">The factor.</param>
    public QuinticSpline Spline(bool isHighOrder, double shift = 0, double factor = 1)
    {
        double[] nodes = new double[x.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = x[i] - shift;
        }

        var spline = new QuinticSpline(nodes);
        int first = 0;
        foreach (ref readonly Segment segment in Mesh.Segments.AsSpan())
        {
            int last = first + (segment.Cells * grid.Level);
            bool hasRoom = last - first + 1 >= Differences.HighOrderPoints && x[first + 1] - x[first] > Mesh.Sliver;
            FitSegment(spline, first, last, isHighOrder && hasRoom, factor);
            first = last;
        }

        return spline;
    }

    /// <summary>
    /// The rise of the smooth-fit parabola over a cell, at a free boundary within a few cells of a point; 0 if there is
    /// none. That near, no expansion of the error holds yet, and every level may even put the point in contact.
    /// </summary>
    public double RiseBesideBoundary(double point) =>
        obstacle.IsEmpty ? 0 : Math.Max(RiseOnSide(NodeOn(point), -1), RiseOnSide(NodeOn(point), 1));

    /// <summary>
    /// The errors of the derivatives at a point within a cell of a free boundary, where every level reads those of the
    /// boundary itself. Nearer still, the point may be on its other side, and the curvature jumps there.
    /// </summary>
    public (double Slope, double Curvature) DoubtsBesideBoundary(double point)
    {
        double slope = 0;
        double curvature = 0;
        int start = NodeOn(point);
        double cell = Mesh.Finest / grid.Level;
        foreach (int side in obstacle.IsEmpty ? [] : (ReadOnlySpan<int>)[-1, 1])
        {
            // A sliver beside the point has many nodes but no width.
            for (int node = start; IsInner(node) && Math.Abs(x[node] - x[start]) < cell; node += side)
            {
                if (IsInContact(node) == IsInContact(node + side))
                {
                    continue;
                }

                (int contact, int free) = IsInContact(node) ? (node, node + side) : (node + side, node);
                double width = Math.Abs(x[free] - x[contact]);
                double jump = 2 * grid.Obstacle!.Rises(fromBelow: contact < free)[free] / (width * width);
                double distance = Math.Abs(grid.Obstacle.BoundaryBetween(u, contact, free) - x[start]);
                bool sideIsInDoubt = distance < ErrorConstants.CellShareOfDoubt * Math.Max(width, cell);
                if (sideIsInDoubt || !IsInContact(start))
                {
                    slope = Math.Max(slope, ErrorConstants.ShareOfBoundarySlope * jump * Math.Max(width, cell));
                    curvature = Math.Max(curvature, sideIsInDoubt ? jump : 0);
                }
            }
        }

        return (slope, curvature);
    }

    /// <summary>
    /// If a point is free and its neighbour in contact, gives that one its ghost value (see <see cref="SmoothFit"/>),
    /// so that gamma is the free side's.
    /// </summary>
    public void ContinuePastBoundary(double point)
    {
        int node = NodeOn(point);
        if (grid.Obstacle is null || !Mesh.IsAligned || !IsInner(node))
        {
            return;
        }

        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            double excess = u[node] - obstacle[node];
            double rise = grid.Obstacle.Rises(fromBelow: side < 0)[node];
            if (excess > 0 && excess < rise && IsInContact(node + side))
            {
                u[node + side] += grid.Obstacle.GhostFactor(node, fromBelow: side < 0) * SmoothFit.Ghost(rise, excess);
            }
        }
    }

    private void FitSegment(QuinticSpline spline, int first, int last, bool isHighOrder, double factor)
    {
        Range segment = first..(last + 1);
        Parabola previous = default;
        for (int i = first; i <= last; i++)
        {
            Parabola read = isHighOrder
                ? Differences.HighOrder(x[segment], u[segment], i - first)
                : FromSide(i, side: i == first ? 1 : -1);
            Parabola current = factor * read;
            if (i > first)
            {
                spline.SetCell(i - 1, previous, current);
            }

            previous = current;
        }
    }

    private int NodeOn(double joint) => Mesh.JointNear(joint) * grid.Level;

    private bool IsInner(int node) => node > 0 && node < u.Length - 1;

    private bool IsInContact(int node) => u[node] <= obstacle[node];

    /// <summary>Whether a node is in contact where the obstacle may have a kink, which the solution then has.</summary>
    private bool IsOnKink(int node) =>
        !obstacle.IsEmpty && IsInner(node) && IsInContact(node) && node % grid.Level == 0 && NodeOn(x[node]) == node;

    /// <summary>The derivatives at a node as the cell on one side sees them.</summary>
    private Parabola FromSide(int node, int side) =>
        IsOnKink(node) ? Differences.OneSided(x, u, node, side, Mesh.Sliver) : Smooth(node, Mesh.Sliver);

    private Parabola Smooth(int node, double gap) =>
        IsInner(node) ? Differences.Central(x, u, node, gap) : grid.Stage.ReadEnd(x, u, node, gap);

    private double RiseOnSide(int start, int side)
    {
        int end = side < 0 ? 0 : u.Length - 1;
        int cellsToSearch = IsInContact(start) ? 1 : ErrorConstants.CellsBesideBoundary;
        double halfCell = Mesh.Finest / grid.Level / 2;
        double rise = 0;
        int cells = 0;
        for (int node = start; cells < cellsToSearch && node != end; node += side)
        {
            // A sliver beside the point has many nodes but no width, so cells are counted from its far end.
            int next = node + side;
            if (Math.Abs(x[next] - x[start]) > halfCell)
            {
                cells++;
            }

            if (IsInContact(node) != IsInContact(next))
            {
                rise = Math.Max(rise, grid.Obstacle!.LargerRise(IsInContact(node) ? next : node));
            }
        }

        return rise;
    }
}
