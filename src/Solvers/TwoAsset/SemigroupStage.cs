using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Values on a grid, as they stand a stage earlier: the semigroup along one axis, then the other.</summary>
internal sealed class SemigroupStage(HeatSemigroup semigroup, Axis first, Axis second, double[] values)
{
    /// <summary>Rows that go side by side, in vector lanes, through the second axis's semigroup.</summary>
    private const int Block = 32;

    private readonly double[] line = new double[second.Count];

    public double At(Pair point)
    {
        RollAcrossRows(point.First);
        (int start, double[] weights) = semigroup.At(second, point.Second);
        Span<double> value = stackalloc double[1];
        Lines.Combine(weights, line.AsSpan(start), stride: 1, value);
        return value[0];
    }

    /// <summary>Writes the values at the nodes of another grid, each times its share of a region laid there.</summary>
    public void Fill(Axis rows, Axis columns, RegionProjection region, double[] result)
    {
        (int Start, double[] Weights)[] bands =
        [
            .. Enumerable.Range(0, columns.Count).Select(column => semigroup.At(second, columns[column])),
        ];

        // A block is held transposed, a column at a time, before and after the second semigroup.
        double[] before = new double[second.Count * Block];
        double[] after = new double[columns.Count * Block];
        for (int top = 0; top < rows.Count; top += Block)
        {
            int height = Math.Min(Block, rows.Count - top);
            for (int lane = 0; lane < height; lane++)
            {
                RollAcrossRows(rows[top + lane]);
                for (int column = 0; column < line.Length; column++)
                {
                    before[(column * Block) + lane] = line[column];
                }
            }

            for (int column = 0; column < bands.Length; column++)
            {
                (int start, double[] weights) = bands[column];
                Lines.Combine(weights, before.AsSpan(start * Block), Block, after.AsSpan(column * Block, Block));
            }

            for (int lane = 0; lane < height; lane++)
            {
                ReadOnlySpan<double> shares = region.Row(top + lane);
                Span<double> row = result.AsSpan((top + lane) * columns.Count, columns.Count);
                for (int column = 0; column < row.Length; column++)
                {
                    row[column] = shares[column] * after[(column * Block) + lane];
                }
            }
        }
    }

    /// <summary>Fills the line with the values at a position on the first axis, after its semigroup.</summary>
    private void RollAcrossRows(double position)
    {
        (int start, double[] weights) = semigroup.At(first, position);
        Lines.Combine(weights, values.AsSpan(start * line.Length), line.Length, line);
    }
}
