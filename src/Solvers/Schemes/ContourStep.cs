using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Operators;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PdeBinaries.Solvers.Schemes;

/// <summary>
/// Applies exp(tau A) in one sweep, as a contour integral of the resolvent: the sum over eight complex points z of
/// Re(w (z - tau A)^-1 u), one point to a vector lane. The points are the poles of the degree-16 Caratheodory-Fejer
/// approximation to exp on the negative axis (Trefethen, Weideman and Schmelzer, BIT 46, 2006). A machine without
/// 512-bit vectors runs the same code on narrower ones.
/// </summary>
internal static class ContourStep
{
    private static Lanes PointRe => Vector512.Create(
        6.416177699099483, 5.948152268951234, 4.993174737718069, 3.509103608415018, 1.4193758971858133, -1.413928462488652, -5.264971343442207, -10.843917078695654);

    private static Lanes PointIm => Vector512.Create(
        1.1941223933701346, 3.58745736201831, 5.996881713603921, 8.436198985884344, 10.92536348449668, 13.497725698892689, 16.22022147316785, 19.27744616718121);

    private static Lanes WeightRe => Vector512.Create(
        129.0017560581153, -226.79550357680438, 125.03678492359032, -30.119170537077036, 2.9586014230380018, -0.08204627404954287, -0.00042303485145932647, 1.0180362029742944e-06);

    private static Lanes WeightIm => Vector512.Create(
        449.1888152452247, -203.8944340893892, 22.380782193762077, 11.502810556451909, -3.5373176660273806, 0.3148693234114172, -0.008778593859746874, 4.844003667258422e-05);

    /// <summary>
    /// A bound on one step's relative error, rounding included. It is fitted from above to the approximation's largest
    /// error on the parabola <c>growth - k^2 / 2 + i peclet k</c>, where the spectrum lies.
    /// </summary>
    /// <param name="peclet">|drift| sqrt(tau) / volatility.</param>
    /// <param name="growth">The largest eigenvalue of tau A.</param>
    public static double Floor(double peclet, double growth)
    {
        double gain = 1 + Math.Max(growth, 0), gain2 = gain * gain, gain4 = gain2 * gain2, square = peclet * peclet, fourth = square * square;
        return gain > 2 || peclet > 2.5 ? double.PositiveInfinity : (3e-13 * gain4 * gain4 * gain4 * gain) + (8e-12 * fourth * fourth * square * peclet * gain4);
    }

    /// <summary>Replaces the values by exp(tau A) times them, in equal steps.</summary>
    /// <param name="a">The operator.</param>
    /// <param name="tau">The time to cover.</param>
    /// <param name="steps">The number of steps.</param>
    /// <param name="values">The values.</param>
    /// <param name="split">A row that no earlier row is coupled with, or 0. The two parts are swept side by side, each hiding the other's latency.</param>
    /// <param name="workspace">Scratch memory.</param>
    public static void Apply(Tridiagonal a, double tau, int steps, Span<double> values, int split, Workspace workspace)
    {
        using Workspace.Scope scope = workspace.Open();
        Span<Row> rows = workspace.Take<Row>(values.Length);
        for (int step = 0; step < steps; step++)
        {
            Eliminate(a, steps / tau, values, rows, split);
            Substitute(rows, values, split);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(Tridiagonal a, double perTau, ReadOnlySpan<double> values, Span<Row> rows, int split)
    {
        // Dividing the points by tau spares multiplying every row by it.
        var contour = new Contour(PointRe * perTau, PointIm * perTau, WeightRe * perTau, WeightIm * perTau);
        ReadOnlySpan<double> lower = a.Lower, upper = a.Upper, decay = a.Decay;
        Row first = default, second = default;
        for (int i = 0, j = split; i < split || j < rows.Length; i++, j++)
        {
            if (i < split)
            {
                rows[i] = first = Next(first, contour, lower[i], upper[i], decay[i], values[i]);
            }

            if (j < rows.Length)
            {
                rows[j] = second = Next(second, contour, lower[j], upper[j], decay[j], values[j]);
            }
        }
    }

    /// <summary>Eliminates one row. Its pivot is upper + excess and its leak excess / pivot, so that nothing is subtracted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Next(Row before, Contour contour, double lowerRate, double upperRate, double decay, double value)
    {
        Lanes lower = Vector512.Create(lowerRate), upper = Vector512.Create(upperRate), ownRe = contour.PointRe + Vector512.Create(decay);
        Lanes excessRe = Fma(lower, before.LeakRe, ownRe), pivotRe = Fma(lower, before.LeakRe, ownRe + upper), pivotIm = Fma(lower, before.LeakIm, contour.PointIm);
        Lanes imSquared = pivotIm * pivotIm, scale = Lanes.One / Fma(pivotRe, pivotRe, imSquared), inverseRe = pivotRe * scale, inverseIm = pivotIm * scale;
        Lanes sourceRe = Fma(lower, before.KnownRe, contour.WeightRe * value), sourceIm = Fma(lower, before.KnownIm, contour.WeightIm * value);
        return new(Fma(sourceRe, inverseRe, sourceIm * inverseIm), Fma(sourceIm, inverseRe, -sourceRe * inverseIm), Fma(excessRe, pivotRe, imSquared) * scale, pivotIm * upper * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(ReadOnlySpan<Row> rows, Span<double> values, int split)
    {
        (Lanes Re, Lanes Im) first = default, second = default;
        for (int i = split - 1, j = rows.Length - 1; i >= 0 || j >= split; i--, j--)
        {
            if (i >= 0)
            {
                first = Previous(rows[i], first.Re, first.Im);
                values[i] = Vector512.Sum(first.Re);
            }

            if (j >= split)
            {
                second = Previous(rows[j], second.Re, second.Im);
                values[j] = Vector512.Sum(second.Re);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes Re, Lanes Im) Previous(in Row row, Lanes re, Lanes im)
    {
        Lanes carry = Lanes.One - row.LeakRe;
        return (Fma(carry, re, Fma(row.LeakIm, im, row.KnownRe)), Fma(carry, im, Fma(-row.LeakIm, re, row.KnownIm)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    private readonly record struct Contour(Lanes PointRe, Lanes PointIm, Lanes WeightRe, Lanes WeightIm);

    /// <summary>After elimination, u[i] = Known + (1 - Leak) u[i+1].</summary>
    private readonly record struct Row(Lanes KnownRe, Lanes KnownIm, Lanes LeakRe, Lanes LeakIm);
}
