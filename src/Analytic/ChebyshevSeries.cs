using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic;

/// <summary>
/// The sum of <c>coefficients[k] * T_k((x - middle) / halfWidth)</c> over the first <c>count</c> coefficients, where
/// T_k is a Chebyshev polynomial. It is evaluated by Clenshaw's recurrence. <see cref="ChebyshevFit"/> makes one.
/// </summary>
internal readonly struct ChebyshevSeries(double middle, double halfWidth, double[] coefficients, int count)
{
    /// <summary>The number of points at which <see cref="Sample"/> evaluates.</summary>
    public const int SampleCount = 32;

    public double Middle => middle;

    public double HalfWidth => halfWidth;

    /// <summary>The number of terms.</summary>
    public int Count => count;

    /// <summary>Whether the series certainly keeps one sign: its constant outweighs all the other terms.</summary>
    public bool KeepsSign => Math.Abs(coefficients[0]) > Tail(count - 1);

    /// <summary>The size of the last few coefficients, which bounds an interpolant's error once they decay.</summary>
    public double Tail(int terms)
    {
        double sum = 0;
        for (int k = count - terms; k < count; k++)
        {
            sum += Math.Abs(coefficients[k]);
        }

        return sum;
    }

    /// <summary>The series without as many last terms as add up to no more than an allowance, and their size.</summary>
    public (ChebyshevSeries Series, double Dropped) Truncated(double allowance)
    {
        int kept = count;
        double dropped = 0;
        while (kept > 1 && dropped + Math.Abs(coefficients[kept - 1]) <= allowance)
        {
            kept--;
            dropped += Math.Abs(coefficients[kept]);
        }

        return (new(middle, halfWidth, coefficients, kept), dropped);
    }

    /// <summary>The series of <c>factor * f(x + shift)</c>.</summary>
    public ChebyshevSeries Moved(double shift, double factor) =>
        new(middle - shift, halfWidth, [.. coefficients.Select(coefficient => factor * coefficient)], count);

    public ChebyshevSeries Derivative()
    {
        double[] slopes = new double[count + 1];
        for (int k = count - 1; k > 0; k--)
        {
            slopes[k - 1] = slopes[k + 1] + (2 * k * coefficients[k] / halfWidth);
        }

        slopes[0] /= 2;
        return new(middle, halfWidth, slopes, Math.Max(count - 1, 1));
    }

    /// <summary>The integral over the whole range (Clenshaw and Curtis), to which odd terms add nothing.</summary>
    public double Integral()
    {
        int lastEven = (count - 1) / 2 * 2;
        double sum = 0;
        for (int k = lastEven; k >= 0; k -= 2)
        {
            sum += coefficients[k] / (1 - (k * k));
        }

        return sum * 2 * halfWidth;
    }

    public double At(double x)
    {
        double t = (x - middle) / halfWidth;
        double current = 0;
        double previous = 0;
        for (int k = count - 1; k > 0; k--)
        {
            double next = (2 * t * current) + (coefficients[k] - previous);
            previous = current;
            current = next;
        }

        return (t * current) + (coefficients[0] - previous);
    }

    /// <summary>The values at a vector of points.</summary>
    public Vector<double> At(Vector<double> points)
    {
        Vector<double> twiceT = (points - Vector.Create(middle)) * (2 / halfWidth);
        Vector<double> current = default;
        Vector<double> previous = default;
        for (int k = count - 1; k > 0; k--)
        {
            Vector<double> next = Vector.MultiplyAddEstimate(
                twiceT,
                current,
                Vector.Create(coefficients[k]) - previous
            );
            previous = current;
            current = next;
        }

        return (twiceT * current * 0.5) - previous + Vector.Create(coefficients[0]);
    }

    /// <summary>
    /// The values at <c>Middle + offset + scale * nodes[i]</c>, for <see cref="SampleCount"/> nodes. Four recurrences
    /// of eight points each are interleaved, so that none waits for its own last result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double offset, double scale, double[] nodes, Span<double> values)
    {
        var shift = Vector512.Create(2 * offset / halfWidth);
        var stretch = Vector512.Create(2 * scale / halfWidth);
        var first = new Recurrence(shift + (stretch * Vector512.Create(nodes, 0)));
        var second = new Recurrence(shift + (stretch * Vector512.Create(nodes, 8)));
        var third = new Recurrence(shift + (stretch * Vector512.Create(nodes, 16)));
        var fourth = new Recurrence(shift + (stretch * Vector512.Create(nodes, 24)));
        for (int k = count - 1; k > 0; k--)
        {
            var coefficient = Vector512.Create(coefficients[k]);
            first.Add(coefficient);
            second.Add(coefficient);
            third.Add(coefficient);
            fourth.Add(coefficient);
        }

        var constant = Vector512.Create(coefficients[0]);
        first.Total(constant).CopyTo(values);
        second.Total(constant).CopyTo(values[8..]);
        third.Total(constant).CopyTo(values[16..]);
        fourth.Total(constant).CopyTo(values[24..]);
    }

    /// <summary>Clenshaw's recurrence at eight points. Its methods are inlined, so it lives in registers.</summary>
    private struct Recurrence(Vector512<double> twiceT)
    {
        private Vector512<double> current;
        private Vector512<double> previous;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<double> coefficient)
        {
            Vector512<double> next = Vector512.MultiplyAddEstimate(twiceT, current, coefficient - previous);
            previous = current;
            current = next;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector512<double> Total(Vector512<double> constant) =>
            (0.5 * twiceT * current) - previous + constant;
    }
}
