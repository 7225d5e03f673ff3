using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Puts a piecewise smooth function on a mesh, one segment at a time.</summary>
internal static class Sampling
{
    /// <summary>
    /// Gives a break's node the mean of its two sides, weighted by their cells and corrected for the stage's drift.
    /// That is what keeps the grid's error even in the spacing.
    /// </summary>
    public static void MeanAtBreaks(
        SpotFunction function,
        Component component,
        MarketStage stage,
        MeshLevel nodes,
        Span<double> values
    ) => Sample(function, component, nodes, values, averagedFor: stage);

    /// <summary>Gives a break's node the larger of its sides, as a holder who may exercise on either gets.</summary>
    public static void LargerAtBreaks(SpotFunction function, MeshLevel nodes, Span<double> values) =>
        Sample(function, Component.Value, nodes, values, averagedFor: null);

    private static void Sample(
        SpotFunction function,
        Component component,
        MeshLevel nodes,
        Span<double> values,
        MarketStage? averagedFor
    )
    {
        ReadOnlySpan<double> x = nodes.Positions;
        if (!nodes.Mesh.IsAligned)
        {
            SampleEachNode(function, x, values);
            return;
        }

        values.Clear();
        int joint = 0;
        foreach (ref readonly Segment segment in nodes.Mesh.Segments.AsSpan())
        {
            int count = (segment.Cells * nodes.Level) + 1;
            double below = values[joint];
            values[joint] = 0;
            function.Add(component, 1, segment.Middle, x.Slice(joint, count), values.Slice(joint, count));
            double above = values[joint];
            if (joint > 0 && below != above)
            {
                values[joint] = averagedFor is null
                    ? Math.Max(below, above)
                    : above + (ShareBelow(averagedFor.Typical(x[joint]), x.Slice(joint - 1, 3)) * (below - above));
            }

            joint += count - 1;
        }
    }

    /// <summary>Blind to breaks, but for reading each end from inside the grid.</summary>
    private static void SampleEachNode(SpotFunction function, ReadOnlySpan<double> x, Span<double> values)
    {
        double lowest = Math.BitIncrement(x[0]);
        double highest = Math.BitDecrement(x[^1]);
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = function.At(x[i], inside: Math.Min(Math.Max(x[i], lowest), highest)).Value;
        }
    }

    private static double ShareBelow(Coefficients at, ReadOnlySpan<double> around)
    {
        double down = around[1] - around[0];
        double up = around[2] - around[1];
        double cellPeclet = at.Drift == 0 ? 0 : at.Drift * up / (2 * at.Diffusion);
        return Math.Clamp(down * (1 - cellPeclet) / (down + up), 0, 1);
    }
}
