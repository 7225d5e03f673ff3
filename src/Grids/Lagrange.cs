namespace PdeBinaries.Grids;

/// <summary>Polynomial interpolation through a few points.</summary>
internal static class Lagrange
{
    /// <summary>The weight of one node's value in the polynomial through all the nodes, at a point.</summary>
    public static double Weight(ReadOnlySpan<double> nodes, int node, double x)
    {
        double weight = 1;
        for (int other = 0; other < nodes.Length; other++)
        {
            if (other != node)
            {
                weight *= (x - nodes[other]) / (nodes[node] - nodes[other]);
            }
        }

        return weight;
    }

    /// <summary>The derivatives of the polynomial through some points, at the first of them.</summary>
    /// <param name="offsets">Each point's position less the first's.</param>
    /// <param name="values">The values there. They are overwritten by Newton's divided differences.</param>
    public static Parabola AtFirst(ReadOnlySpan<double> offsets, Span<double> values)
    {
        int count = values.Length;
        for (int order = 1; order < count; order++)
        {
            for (int i = count - 1; i >= order; i--)
            {
                values[i] = (values[i] - values[i - 1]) / (offsets[i] - offsets[i - order]);
            }
        }

        // Horner's rule on the Newton form, without its constant term and the factor that vanishes at the point.
        double slope = 0;
        double halfCurvature = 0;
        for (int i = count - 1; i >= 1; i--)
        {
            halfCurvature = slope - (offsets[i] * halfCurvature);
            slope = values[i] - (offsets[i] * slope);
        }

        return new(values[0], slope, 2 * halfCurvature);
    }
}
