using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.Profiles;

/// <summary>A Chebyshev series on an interval, made from samples at <see cref="Order"/> points.</summary>
internal sealed class Series
{
    public const int Order = 32;

    /// <summary>Where a series is sampled, on [-1, 1] and in rising order.</summary>
    public static readonly double[] Points = [.. Enumerable.Range(0, Order).Select(i => -double.CosPi((i + 0.5) / Order))];

    /// <summary>Row i is what sample i adds to each coefficient.</summary>
    private static readonly double[] Transform =
        [.. from i in Enumerable.Range(0, Order) from k in Enumerable.Range(0, Order) select double.CosPi(k * (Order - i - 0.5) / Order) * (k == 0 ? 1 : 2) / Order];

    private readonly double[] coefficients;
    private int count;

    private Series(double middle, double half, double[] coefficients, int count) =>
        (Middle, Half, this.coefficients, this.count) = (middle, half, coefficients, count);

    public double Middle { get; }

    public double Half { get; }

    /// <summary>The width over which <see cref="Order"/> samples would just resolve this function.</summary>
    public double Scale { get; private set; }

    /// <summary>How far the series may be from the function that it stands for.</summary>
    public double Noise { get; private set; }

    /// <summary>The size of the last coefficients, which bounds the interpolation's error once they decay.</summary>
    public double Tail => SizeFrom(Order - 4);

    /// <summary>Whether the series certainly keeps one sign.</summary>
    public bool KeepsSign => Math.Abs(coefficients[0]) > SizeFrom(1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Series Fit(Interval range, ReadOnlySpan<double> samples, double scale = 0, double noise = 0)
    {
        // Fitting the departure from one sample keeps a constant exact, and the rounding in proportion to the variation.
        double[] coefficients = new double[Order];
        double level = samples[Order / 2];
        for (int k = 0; k < Order; k += Vector512<double>.Count)
        {
            Vector512<double> sum = default;
            for (int i = 0; i < Order; i++)
            {
                sum += (samples[i] - level) * Vector512.Create(Transform, (i * Order) + k);
            }

            sum.CopyTo(coefficients, k);
        }

        coefficients[0] += level;
        return new(range.Middle, range.Width / 2, coefficients, Order) { Scale = scale, Noise = noise };
    }

    /// <summary>Drops the coefficients that are far below a tolerance, and returns their size.</summary>
    public double Settle(double tolerance)
    {
        double dropped = 0;
        while (count > 1 && dropped + Math.Abs(coefficients[count - 1]) <= tolerance / 16)
        {
            dropped += Math.Abs(coefficients[--count]);
        }

        (Scale, Noise) = (2 * Half * (Order - 2) / count, tolerance);
        return dropped;
    }

    /// <summary>The series of <c>factor * f(y + shift)</c>.</summary>
    public Series Moved(double shift, double factor) =>
        new(Middle - shift, Half, [.. coefficients.Select(c => factor * c)], count) { Scale = Scale, Noise = Math.Abs(factor) * Noise };

    public Series Derivative()
    {
        double[] slopes = new double[Order + 1];
        for (int k = count - 1; k > 0; k--)
        {
            slopes[k - 1] = slopes[k + 1] + (2 * k * coefficients[k] / Half);
        }

        slopes[0] /= 2;
        return new(Middle, Half, slopes, Math.Max(count - 1, 1));
    }

    public double At(double y)
    {
        double t = (y - Middle) / Half, next = 0, after = 0;
        for (int k = count - 1; k > 0; k--)
        {
            (next, after) = ((2 * t * next) + (coefficients[k] - after), next);
        }

        return (t * next) + (coefficients[0] - after);
    }

    /// <summary>The values at <c>Middle + offset + half * nodes[i]</c>, by four interleaved Clenshaw recurrences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double offset, double half, double[] nodes, Span<double> values)
    {
        Vector512<double> shift = Vector512.Create(2 * offset / Half), stretch = Vector512.Create(2 * half / Half);
        Vector512<double> t0 = shift + (stretch * Vector512.Create(nodes, 0)), t1 = shift + (stretch * Vector512.Create(nodes, 8));
        Vector512<double> t2 = shift + (stretch * Vector512.Create(nodes, 16)), t3 = shift + (stretch * Vector512.Create(nodes, 24));
        Vector512<double> a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        for (int k = count - 1; k > 0; k--)
        {
            var c = Vector512.Create(coefficients[k]);
            (a0, b0) = (Vector512.MultiplyAddEstimate(t0, a0, c - b0), a0);
            (a1, b1) = (Vector512.MultiplyAddEstimate(t1, a1, c - b1), a1);
            (a2, b2) = (Vector512.MultiplyAddEstimate(t2, a2, c - b2), a2);
            (a3, b3) = (Vector512.MultiplyAddEstimate(t3, a3, c - b3), a3);
        }

        var first = Vector512.Create(coefficients[0]);
        ((0.5 * t0 * a0) - b0 + first).CopyTo(values);
        ((0.5 * t1 * a1) - b1 + first).CopyTo(values[8..]);
        ((0.5 * t2 * a2) - b2 + first).CopyTo(values[16..]);
        ((0.5 * t3 * a3) - b3 + first).CopyTo(values[24..]);
    }

    private double SizeFrom(int first)
    {
        double sum = 0;
        for (int k = first; k < count; k++)
        {
            sum += Math.Abs(coefficients[k]);
        }

        return sum;
    }
}
