using System.Runtime.CompilerServices;

namespace PdeBinaries.Grids;

/// <summary>A function's value and first two derivatives at a point.</summary>
internal readonly record struct Parabola(double Value, double Slope, double Curvature);

/// <summary>Derivatives of grid values. Each skips neighbours nearer than a <c>gap</c>, whose differences would be mostly rounding.</summary>
internal static class Differences
{
    /// <summary>The index of the nearest node more than a gap away in a direction, or of the end if there is none.</summary>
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
        int below = Neighbour(nodes, node, -1, gap), above = Neighbour(nodes, node, 1, gap);
        double down = nodes[node] - nodes[below], up = nodes[above] - nodes[node], value = values[node];
        double fall = value - values[below], rise = values[above] - value, scale = 1 / (down * up * (down + up));
        return new(value, ((fall * up * up) + (rise * down * down)) * scale, 2 * ((rise * down) - (fall * up)) * scale);
    }

    /// <summary>From the cubic through a node and the next three on one side, or as many as there are.</summary>
    public static Parabola OneSided(ReadOnlySpan<double> nodes, ReadOnlySpan<double> values, int node, int direction, double gap)
    {
        Span<double> x = stackalloc double[4], divided = stackalloc double[4];
        int count = 0, end = direction > 0 ? nodes.Length - 1 : 0;
        for (int i = node; count < 4; i = Neighbour(nodes, i, direction, gap))
        {
            (x[count], divided[count++]) = (nodes[i] - nodes[node], values[i]);
            if (i == end)
            {
                break;
            }
        }

        for (int order = 1; order < count; order++)
        {
            for (int i = count - 1; i >= order; i--)
            {
                divided[i] = (divided[i] - divided[i - 1]) / (x[i] - x[i - order]);
            }
        }

        return new(divided[0], divided[1] - (x[1] * (divided[2] - (x[2] * divided[3]))), 2 * (divided[2] - ((x[1] + x[2]) * divided[3])));
    }
}
