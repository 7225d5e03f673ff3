using CSparse.Double;
using CSparse.Storage;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The seven-point operator of two correlated unit diffusions on square cells. The cross term is taken along the diagonal
/// that has the correlation's sign, so that no neighbour has a negative weight. It is zero on the outermost nodes.
/// </summary>
internal sealed class Stencil
{
    private readonly int[] offsets;
    private readonly double[] weights;

    public Stencil(Axis first, Axis second, double correlation, double drift)
    {
        (Rows, Columns) = (first.Count, second.Count);
        double unit = 0.5 / (first.Spacing * first.Spacing), cross = Math.Abs(correlation) * unit, side = unit - cross, slope = drift / (2 * first.Spacing);
        int diagonal = Columns + (correlation < 0 ? -1 : 1), used = cross > 0 ? 6 : 4;
        offsets = new[] { -1, 1, -Columns, Columns, -diagonal, diagonal }[..used];
        weights = new[] { side, side, side - slope, side + slope, cross, cross }[..used];
        (Outflow, IsSymmetric) = (weights.Sum(), drift == 0);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Minus a node's weight on itself.</summary>
    public double Outflow { get; }

    public bool IsSymmetric { get; }

    /// <summary>The weighted sum of an inner node's neighbours.</summary>
    public double Inflow(double[] values, int node)
    {
        double sum = 0;
        for (int k = 0; k < offsets.Length; k++)
        {
            sum += weights[k] * values[node + offsets[k]];
        }

        return sum;
    }

    /// <summary>An explicit step: result = (I + step A) values.</summary>
    public void Advance(double step, double[] values, double[] result)
    {
        values.CopyTo(result, 0);
        for (int row = 1; row < Rows - 1; row++)
        {
            for (int node = (row * Columns) + 1; node < ((row + 1) * Columns) - 1; node++)
            {
                result[node] += step * (Inflow(values, node) - (Outflow * values[node]));
            }
        }
    }

    /// <summary>I - step A.</summary>
    public CompressedColumnStorage<double> ImplicitMatrix(double step)
    {
        int count = Rows * Columns;
        var entries = new CoordinateStorage<double>(count, count, count * (offsets.Length + 1));
        for (int node = 0; node < count; node++)
        {
            (int row, int column) = Math.DivRem(node, Columns);
            bool inner = row > 0 && row < Rows - 1 && column > 0 && column < Columns - 1;
            entries.At(node, node, inner ? 1 + (step * Outflow) : 1);
            for (int k = 0; inner && k < offsets.Length; k++)
            {
                entries.At(node, node + offsets[k], -step * weights[k]);
            }
        }

        return SparseMatrix.OfIndexed(entries, inplace: true);
    }
}
