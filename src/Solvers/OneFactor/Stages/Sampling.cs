using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Puts a function on a mesh.</summary>
internal static class Sampling
{
    /// <summary>
    /// Samples a stage's terminal value. A break's node takes the mean of its two sides, weighted by their cells' widths
    /// and leaning against the drift, which is what keeps the grid's error even in the spacing.
    /// </summary>
    public static void Terminal(Stage stage, Component face, Mesh mesh, int level, ReadOnlySpan<double> nodes, Span<double> values) =>
        Sample(stage.Terminal, face, mesh, level, nodes, values, stage);

    /// <summary>Gives a break's node the larger of its two sides, as a holder who may exercise on either would get.</summary>
    public static void Larger(SpotFunction function, Mesh mesh, int level, ReadOnlySpan<double> nodes, Span<double> values) =>
        Sample(function, Component.Value, mesh, level, nodes, values, averagedFor: null);

    /// <summary>Reads each node alone, blind to breaks.</summary>
    public static void Pointwise(SpotFunction function, ReadOnlySpan<double> nodes, Span<double> values)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            values[i] = function.At(nodes[i], i == 0 ? Math.BitIncrement(nodes[i]) : i == nodes.Length - 1 ? Math.BitDecrement(nodes[i]) : nodes[i]).Value;
        }
    }

    private static void Sample(SpotFunction function, Component face, Mesh mesh, int level, ReadOnlySpan<double> nodes, Span<double> values, Stage? averagedFor)
    {
        values.Clear();
        int first = 0;
        foreach (ref readonly Segment segment in mesh.Segments.AsSpan())
        {
            int count = (segment.Cells * level) + 1;
            double fromBelow = values[first];
            values[first] = 0;
            function.Add(face, 1, segment.Middle, nodes.Slice(first, count), values.Slice(first, count));
            if (first > 0 && fromBelow != values[first])
            {
                values[first] = averagedFor is null
                    ? Math.Max(fromBelow, values[first])
                    : values[first] + (ShareBelow(averagedFor.Typical(nodes[first]), nodes.Slice(first - 1, 3)) * (fromBelow - values[first]));
            }

            first += count - 1;
        }
    }

    private static double ShareBelow(Coefficients at, ReadOnlySpan<double> around)
    {
        double down = around[1] - around[0], up = around[2] - around[1], lean = at.Drift == 0 ? 0 : at.Drift * up / (2 * at.Diffusion);
        return Math.Clamp(down * (1 - lean) / (down + up), 0, 1);
    }
}
