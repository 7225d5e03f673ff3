namespace PdeBinaries.Grids;

/// <summary>Nodes on a line, with one on each of some levels and evenly spaced between them. Immutable.</summary>
public sealed class Grid
{
    private const int MostCells = 1_000_000;

    private readonly double[] nodes;

    private Grid(Mesh mesh, int level)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)mesh.Cells * level, MostCells, "cells");
        Mesh = mesh;
        Level = level;
        nodes = new double[mesh.Nodes(level)];
        mesh.Fill(level, nodes);
    }

    /// <summary>The nodes, in increasing order.</summary>
    public ReadOnlySpan<double> Nodes => nodes;

    internal Mesh Mesh { get; }

    internal int Level { get; }

    /// <summary>Lays a grid.</summary>
    /// <param name="low">The first node.</param>
    /// <param name="high">The last node.</param>
    /// <param name="cells">The number of cells, at least 3; more are used if the levels need them.</param>
    /// <param name="levels">Points that must be nodes, such as log strikes. Any outside the range is ignored.</param>
    public static Grid Through(double low, double high, int cells, params IEnumerable<double> levels)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 3);
        if (!(high > low && double.IsFinite(high - low)))
        {
            throw new ArgumentException("The range must be finite, with high above low.", nameof(high));
        }

        Feature[] breaks = [.. levels.Where(double.IsFinite).Select(Feature.Break)];
        var mesh = Mesh.Through(breaks, low, high, widestAtJoint: high - low, widest: high - low);
        mesh.Share(cells);
        return new(mesh, 1);
    }

    /// <summary>This grid with every cell divided into equal parts. Solutions on the two can be extrapolated.</summary>
    public Grid Refine(int parts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts, 1);
        return new(Mesh, checked(Level * parts));
    }

    /// <summary>Interpolates smooth values, one for each node, at a point within the grid.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double x)
    {
        int cell = Math.Min(NodeAtOrBelow(values, x), nodes.Length - 2);
        Parabola start = Derivatives(values, cell);
        Parabola end = Derivatives(values, cell + 1);
        return QuinticSpline.Between(nodes[cell], start, nodes[cell + 1], end, x).Value;
    }

    /// <summary>
    /// The third-order slope at the node on a point, from one side only, as a kink or a barrier needs.
    /// </summary>
    public double OneSidedSlope(ReadOnlySpan<double> values, double x, bool fromAbove)
    {
        int node = NodeAtOrBelow(values, x);
        int endOnThatSide = fromAbove ? nodes.Length - 1 : 0;
        if (nodes[node] != x || node == endOnThatSide)
        {
            throw new ArgumentException("The point must be a node with neighbours on that side.", nameof(x));
        }

        return Differences.OneSided(nodes, values, node, direction: fromAbove ? 1 : -1, gap: 0).Slope;
    }

    private Parabola Derivatives(ReadOnlySpan<double> values, int node)
    {
        if (node > 0 && node < nodes.Length - 1)
        {
            return Differences.Central(nodes, values, node, gap: 0);
        }

        return Differences.OneSided(nodes, values, node, direction: node == 0 ? 1 : -1, gap: 0);
    }

    private int NodeAtOrBelow(ReadOnlySpan<double> values, double x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, nodes.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(x, nodes[0]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(x, nodes[^1]);
        int found = Array.BinarySearch(nodes, x);
        return found >= 0 ? found : ~found - 1;
    }
}
