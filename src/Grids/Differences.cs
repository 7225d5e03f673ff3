using System.Runtime.CompilerServices;

namespace PdeBinaries.Grids;

/// <summary>A function's value and first two derivatives at a point.</summary>
internal readonly record struct Parabola(double Value, double Slope, double Curvature)
{
    public static Parabola operator *(double factor, Parabola parabola) =>
        new(factor * parabola.Value, factor * parabola.Slope, factor * parabola.Curvature);
}

/// <summary>
/// Derivatives of grid values. Each skips neighbours nearer than a <c>gap</c>, whose differences would be mostly
/// rounding. A direction is +1 for upwards and -1 for downwards.
/// </summary>
internal static class Differences
{
    /// <summary>The points of <see cref="HighOrder"/>.</summary>
    public const int HighOrderPoints = 7;

    private const int CubicPoints = 4;

    /// <summary>The nearest node more than a gap away in a direction, or the end if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Neighbour(ReadOnlySpan<double> nodes, int node, int direction, double gap)
    {
        int other = node + direction;
        while (other > 0 && other < nodes.Length - 1 && Math.Abs(nodes[other] - nodes[node]) < gap)
        {
            other += direction;
        }

        return other;
    }

    /// <summary>The parabola through an inner node and its two neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Parabola Central(ReadOnlySpan<double> nodes, ReadOnlySpan<double> values, int node, double gap)
    {
        // Where an end is nearer than the gap, the grid's own stencil is the one that its equation made exact.
        int below = nodes[node] - nodes[0] < gap ? node - 1 : Neighbour(nodes, node, -1, gap);
        int above = nodes[^1] - nodes[node] < gap ? node + 1 : Neighbour(nodes, node, 1, gap);
        double down = nodes[node] - nodes[below];
        double up = nodes[above] - nodes[node];
        double value = values[node];
        double fall = value - values[below];
        double rise = values[above] - value;
        double scale = 1 / (down * up * (down + up));
        double slope = ((fall * up * up) + (rise * down * down)) * scale;
        double curvature = 2 * ((rise * down) - (fall * up)) * scale;
        return new(value, slope, curvature);
    }

    /// <summary>From the polynomial through the seven nodes nearest to one, among at least that many.</summary>
    public static Parabola HighOrder(ReadOnlySpan<double> nodes, ReadOnlySpan<double> values, int node)
    {
        Span<double> offsets = stackalloc double[HighOrderPoints];
        Span<double> samples = stackalloc double[HighOrderPoints];
        int first = Math.Clamp(node - (HighOrderPoints / 2), 0, nodes.Length - HighOrderPoints);
        for (int i = 0; i < HighOrderPoints; i++)
        {
            // The node itself must come first, so it changes places with the lowest.
            int other = first + i == node ? first : first + i;
            int taken = i == 0 ? node : other;
            offsets[i] = nodes[taken] - nodes[node];
            samples[i] = values[taken];
        }

        return Lagrange.AtFirst(offsets, samples);
    }

    /// <summary>From the cubic through a node and the next three on one side, or as many as there are.</summary>
    public static Parabola OneSided(
        ReadOnlySpan<double> nodes,
        ReadOnlySpan<double> values,
        int node,
        int direction,
        double gap
    )
    {
        Span<double> offsets = stackalloc double[CubicPoints];
        Span<double> samples = stackalloc double[CubicPoints];
        int end = direction > 0 ? nodes.Length - 1 : 0;
        int count = 0;
        for (int i = node; count < CubicPoints; i = Neighbour(nodes, i, direction, gap))
        {
            offsets[count] = nodes[i] - nodes[node];
            samples[count] = values[i];
            count++;
            if (i == end)
            {
                break;
            }
        }

        return Lagrange.AtFirst(offsets[..count], samples[..count]);
    }
}
