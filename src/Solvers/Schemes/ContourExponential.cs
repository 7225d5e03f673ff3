using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PdeBinaries.Solvers.Schemes;

/// <summary>
/// The contour step: applies exp(τA) at once, as a contour integral of the resolvent. That is the sum over eight
/// complex points z of <c>Re(w (z - τA)^-1 u)</c>, each a tridiagonal solve in a vector lane of its own.
/// </summary>
/// <remarks>
/// The points and weights are the poles and residues of the degree-16 Caratheodory-Fejer approximation to exp on the
/// negative axis (Trefethen, Weideman and Schmelzer, BIT 46, 2006). A machine without 512-bit vectors runs the same
/// code on narrower ones.
/// </remarks>
internal static class ContourExponential
{
    // Beyond these the approximation is not used, and the time is cut into several steps.
    private const double MostGrowth = 1;
    private const double MostPeclet = 2.5;

    private const double MostSteps = 1e8;

    private static Lanes PointRe =>
        Vector512.Create(
            6.416177699099483,
            5.948152268951234,
            4.993174737718069,
            3.509103608415018,
            1.4193758971858133,
            -1.413928462488652,
            -5.264971343442207,
            -10.843917078695654
        );

    private static Lanes PointIm =>
        Vector512.Create(
            1.1941223933701346,
            3.58745736201831,
            5.996881713603921,
            8.436198985884344,
            10.92536348449668,
            13.497725698892689,
            16.22022147316785,
            19.27744616718121
        );

    private static Lanes WeightRe =>
        Vector512.Create(
            129.0017560581153,
            -226.79550357680438,
            125.03678492359032,
            -30.119170537077036,
            2.9586014230380018,
            -0.08204627404954287,
            -0.00042303485145932647,
            1.0180362029742944e-06
        );

    private static Lanes WeightIm =>
        Vector512.Create(
            449.1888152452247,
            -203.8944340893892,
            22.380782193762077,
            11.502810556451909,
            -3.5373176660273806,
            0.3148693234114172,
            -0.008778593859746874,
            4.844003667258422e-05
        );

    /// <summary>A bound on one step's relative error, rounding included.</summary>
    /// <param name="peclet">|drift| sqrt(τ) / volatility.</param>
    /// <param name="growth">The largest eigenvalue of τA.</param>
    public static double ErrorBound(double peclet, double growth)
    {
        double gain = 1 + Math.Max(growth, 0);
        if (gain > 1 + MostGrowth || peclet > MostPeclet)
        {
            return double.PositiveInfinity;
        }

        double gain2 = gain * gain;
        double gain4 = gain2 * gain2;
        double peclet2 = peclet * peclet;
        double peclet4 = peclet2 * peclet2;
        double onAxis = ErrorConstants.ContourOnAxis * gain4 * gain4 * gain4 * gain;
        double offAxis = ErrorConstants.ContourOffAxis * peclet4 * peclet4 * peclet2 * peclet * gain4;
        return onAxis + offAxis;
    }

    /// <summary>
    /// About the fewest equal steps whose relative error is within what is wanted, or as low as can be.
    /// </summary>
    /// <exception cref="WorkLimitException">No number of steps will do.</exception>
    public static (int Steps, double Error) Plan(double peclet, double growth, double wanted)
    {
        const double PecletSquaredOfStep = 6;
        const double StepsRatio = 1.15;
        double fewest = Math.Max(1, Math.Floor(peclet * peclet / PecletSquaredOfStep));
        for (double steps = fewest; steps < MostSteps; steps = Math.Ceiling(steps * StepsRatio))
        {
            double errorOfStep = ErrorBound(peclet / Math.Sqrt(steps), growth / steps);
            bool isAtRounding = errorOfStep < 2 * ErrorConstants.ContourOnAxis;
            if (steps * errorOfStep <= wanted || isAtRounding)
            {
                return ((int)steps, steps * errorOfStep);
            }
        }

        throw new WorkLimitException();
    }

    /// <summary>Replaces the values by exp(τA) times them, in equal steps.</summary>
    /// <param name="a">The operator.</param>
    /// <param name="tau">The time to cover.</param>
    /// <param name="steps">The number of steps.</param>
    /// <param name="values">The values.</param>
    /// <param name="split">
    /// A row that no earlier row is coupled with, or 0. The two parts are solved side by side, each hiding the
    /// other's latency.
    /// </param>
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
        // Dividing the points by τ spares multiplying every row by it.
        var contour = new Contour(PointRe * perTau, PointIm * perTau, WeightRe * perTau, WeightIm * perTau);
        ReadOnlySpan<double> lower = a.Lower;
        ReadOnlySpan<double> upper = a.Upper;
        ReadOnlySpan<double> decay = a.Decay;
        Row first = default;
        Row second = default;
        for (int i = 0, j = split; i < split || j < rows.Length; i++, j++)
        {
            if (i < split)
            {
                first = NextRow(first, contour, lower[i], upper[i], decay[i], values[i]);
                rows[i] = first;
            }

            if (j < rows.Length)
            {
                second = NextRow(second, contour, lower[j], upper[j], decay[j], values[j]);
                rows[j] = second;
            }
        }
    }

    /// <summary>Eliminates a row. Its pivot is upper + excess and its leak excess / pivot: no subtraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row NextRow(Row before, Contour contour, double toLower, double toUpper, double decay, double value)
    {
        Lanes lower = Vector512.Create(toLower);
        Lanes upper = Vector512.Create(toUpper);
        Lanes ownRe = contour.PointRe + Vector512.Create(decay);
        Lanes excessRe = Fma(lower, before.LeakRe, ownRe);
        Lanes pivotRe = Fma(lower, before.LeakRe, ownRe + upper);
        Lanes pivotIm = Fma(lower, before.LeakIm, contour.PointIm);

        // Dividing by the pivot is multiplying by its conjugate over its squared modulus.
        Lanes imSquared = pivotIm * pivotIm;
        Lanes scale = Lanes.One / Fma(pivotRe, pivotRe, imSquared);
        Lanes scaledRe = pivotRe * scale;
        Lanes scaledIm = pivotIm * scale;
        Lanes sourceRe = Fma(lower, before.KnownRe, contour.WeightRe * value);
        Lanes sourceIm = Fma(lower, before.KnownIm, contour.WeightIm * value);
        return new(
            KnownRe: Fma(sourceRe, scaledRe, sourceIm * scaledIm),
            KnownIm: Fma(sourceIm, scaledRe, -sourceRe * scaledIm),
            LeakRe: Fma(excessRe, pivotRe, imSquared) * scale,
            LeakIm: pivotIm * upper * scale
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(ReadOnlySpan<Row> rows, Span<double> values, int split)
    {
        (Lanes Re, Lanes Im) first = default;
        (Lanes Re, Lanes Im) second = default;
        for (int i = split - 1, j = rows.Length - 1; i >= 0 || j >= split; i--, j--)
        {
            if (i >= 0)
            {
                first = ValueFromNext(rows[i], first.Re, first.Im);
                values[i] = Vector512.Sum(first.Re);
            }

            if (j >= split)
            {
                second = ValueFromNext(rows[j], second.Re, second.Im);
                values[j] = Vector512.Sum(second.Re);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes Re, Lanes Im) ValueFromNext(in Row row, Lanes nextRe, Lanes nextIm)
    {
        Lanes carry = Lanes.One - row.LeakRe;
        Lanes re = Fma(carry, nextRe, Fma(row.LeakIm, nextIm, row.KnownRe));
        Lanes im = Fma(carry, nextIm, Fma(-row.LeakIm, nextRe, row.KnownIm));
        return (re, im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    private readonly record struct Contour(Lanes PointRe, Lanes PointIm, Lanes WeightRe, Lanes WeightIm);

    /// <summary>After elimination, u[i] = Known + (1 - Leak) u[i+1].</summary>
    private readonly record struct Row(Lanes KnownRe, Lanes KnownIm, Lanes LeakRe, Lanes LeakIm);
}
