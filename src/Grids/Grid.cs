namespace PdeBinaries.Grids;

/// <summary>Nodes on a line, with one on each of some levels and evenly spaced between them. Immutable.</summary>
public sealed class Grid
{
    private const int MostCells = 1_000_000;

    private readonly Mesh mesh;
    private readonly int level;
    private readonly double[] nodes;

    private Grid(Mesh mesh, int level)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)mesh.Cells * level, MostCells, "cells");
        (this.mesh, this.level, nodes) = (mesh, level, new double[mesh.Nodes(level)]);
        mesh.Fill(level, nodes);
    }

    /// <summary>The nodes, in increasing order.</summary>
    public ReadOnlySpan<double> Nodes => nodes;

    /// <summary>Lays a grid.</summary>
    /// <param name="low">The first node.</param>
    /// <param name="high">The last node.</param>
    /// <param name="cells">The number of cells, at least 3; more are used if the levels need them.</param>
    /// <param name="levels">Points that must be nodes, such as the logs of strikes; those outside the range are ignored.</param>
    public static Grid Through(double low, double high, int cells, params IEnumerable<double> levels)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 3);
        if (!(high > low && double.IsFinite(high - low)))
        {
            throw new ArgumentException("The range must be finite, with high above low.", nameof(high));
        }

        var mesh = Mesh.Through([.. levels.Where(double.IsFinite).Select(Feature.Break)], low, high, high - low, high - low);
        mesh.Share(cells);
        return new(mesh, 1);
    }

    /// <summary>The same grid with every cell divided into equal parts. Solutions on the two can be extrapolated.</summary>
    public Grid Refine(int parts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts, 1);
        return new(mesh, checked(level * parts));
    }

    /// <summary>Interpolates smooth values, one for each node, at a point within the grid.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double x)
    {
        int cell = Math.Min(NodeAtOrBelow(values, x), nodes.Length - 2);
        return QuinticSpline.Between(nodes[cell], Derivatives(values, cell), nodes[cell + 1], Derivatives(values, cell + 1), x).Value;
    }

    /// <summary>The third-order slope at the node on a point, from the values on one side only, as a kink or a barrier needs.</summary>
    public double OneSidedSlope(ReadOnlySpan<double> values, double x, bool fromAbove)
    {
        int node = NodeAtOrBelow(values, x);
        return nodes[node] == x && node != (fromAbove ? nodes.Length - 1 : 0)
            ? Differences.OneSided(nodes, values, node, fromAbove ? 1 : -1, 0).Slope
            : throw new ArgumentException("The point must be a node with neighbours on that side.", nameof(x));
    }

    private Parabola Derivatives(ReadOnlySpan<double> values, int node) =>
        node > 0 && node < nodes.Length - 1 ? Differences.Central(nodes, values, node, 0) : Differences.OneSided(nodes, values, node, node == 0 ? 1 : -1, 0);

    private int NodeAtOrBelow(ReadOnlySpan<double> values, double x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, nodes.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(x, nodes[0]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(x, nodes[^1]);
        int found = Array.BinarySearch(nodes, x);
        return found >= 0 ? found : ~found - 1;
    }
}
