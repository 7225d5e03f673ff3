using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PdeBinaries.Solvers.Kernels;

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
    public static void Apply(Tridiagonal a, double tau, int steps, Span<double> values, Workspace workspace)
    {
        using Workspace.Scope scope = workspace.Open();
        Span<Row> rows = workspace.Take<Row>(values.Length);
        for (int step = 0; step < steps; step++)
        {
            Eliminate(a, tau / steps, values, rows);
            Substitute(rows, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(Tridiagonal a, double tau, ReadOnlySpan<double> values, Span<Row> rows)
    {
        // Dividing the points by tau spares multiplying every row by it.
        Lanes pointRe = PointRe / tau, pointIm = PointIm / tau, weightRe = WeightRe / tau, weightIm = WeightIm / tau;
        Lanes leakRe = default, leakIm = default, knownRe = default, knownIm = default;
        ref double lowers = ref MemoryMarshal.GetReference(a.Lower), uppers = ref MemoryMarshal.GetReference(a.Upper), decays = ref MemoryMarshal.GetReference(a.Decay);
        for (int i = 0; i < rows.Length; i++)
        {
            Lanes lower = Vector512.Create(Unsafe.Add(ref lowers, i)), upper = Vector512.Create(Unsafe.Add(ref uppers, i)), value = Vector512.Create(values[i]);
            Lanes ownRe = pointRe + Vector512.Create(Unsafe.Add(ref decays, i));

            // The pivot is upper + excess, and "leak" is excess / pivot.
            Lanes excessRe = Fma(lower, leakRe, ownRe), pivotRe = Fma(lower, leakRe, ownRe + upper), pivotIm = Fma(lower, leakIm, pointIm);
            Lanes imSquared = pivotIm * pivotIm, scale = Lanes.One / Fma(pivotRe, pivotRe, imSquared);
            (leakRe, leakIm) = (Fma(excessRe, pivotRe, imSquared) * scale, pivotIm * upper * scale);

            Lanes sourceRe = Fma(lower, knownRe, weightRe * value), sourceIm = Fma(lower, knownIm, weightIm * value);
            Lanes inverseRe = pivotRe * scale, inverseIm = pivotIm * scale;
            (knownRe, knownIm) = (Fma(sourceRe, inverseRe, sourceIm * inverseIm), (sourceIm * inverseRe) - (sourceRe * inverseIm));
            ref Row row = ref rows[i];
            (row.KnownRe, row.KnownIm, row.LeakRe, row.LeakIm) = (knownRe, knownIm, leakRe, leakIm);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(ReadOnlySpan<Row> rows, Span<double> values)
    {
        Lanes re = default, im = default;
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            ref readonly Row row = ref rows[i];
            Lanes carry = Lanes.One - row.LeakRe;
            (re, im) = (Fma(carry, re, Fma(row.LeakIm, im, row.KnownRe)), Fma(carry, im, Fma(-row.LeakIm, re, row.KnownIm)));
            values[i] = Vector512.Sum(re);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    /// <summary>After elimination, u[i] = Known + (1 - Leak) u[i+1].</summary>
    private struct Row
    {
        public Lanes KnownRe;
        public Lanes KnownIm;
        public Lanes LeakRe;
        public Lanes LeakIm;
    }
}
