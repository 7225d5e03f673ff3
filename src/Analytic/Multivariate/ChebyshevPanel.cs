using System.Numerics;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>A function's Chebyshev interpolant on an interval. Its nodes include both ends, so no kink can hide beside one.</summary>
internal sealed class ChebyshevPanel
{
    public const int Degree = 20;

    private static readonly double[] Nodes = [.. Enumerable.Range(0, Degree + 1).Select(i => double.CosPi((double)i / Degree))];
    private static readonly double[][] Transform = [.. Enumerable.Range(0, Degree + 1).Select(TransformRow)];

    private readonly double[] coefficients = new double[Degree + 1];

    public ChebyshevPanel(Func<double, double> function, double from, double to)
    {
        (From, To) = (from, to);
        Span<double> values = stackalloc double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            values[i] = function(from + ((to - from) * (1 + Nodes[i]) / 2));
        }

        for (int k = 0; k <= Degree; k++)
        {
            coefficients[k] = Vectors.Dot(values, Transform[k]);
        }
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The size of the last coefficients, which measures what the interpolant misses.</summary>
    public double Tail => Math.Abs(coefficients[^1]) + Math.Abs(coefficients[^2]) + Math.Abs(coefficients[^3]) + Math.Abs(coefficients[^4]);

    /// <summary>Clenshaw and Curtis's quadrature.</summary>
    public double Integral()
    {
        double sum = 0;
        for (int k = Degree; k >= 0; k -= 2)
        {
            sum += coefficients[k] / (1 - (k * k));
        }

        return sum * (To - From);
    }

    /// <summary>The interpolant at several points, by Clenshaw's recurrence.</summary>
    public Vector<double> At(Vector<double> points)
    {
        Vector<double> twice = ((points - new Vector<double>(From)) * (4 / (To - From))) - new Vector<double>(2), last = default, before = default;
        for (int k = Degree; k > 0; k--)
        {
            (last, before) = (Vector.MultiplyAddEstimate(twice, last, new Vector<double>(coefficients[k]) - before), last);
        }

        return (twice * last * 0.5) - before + new Vector<double>(coefficients[0]);
    }

    private static double[] TransformRow(int order)
    {
        static double Weight(int index) => index is 0 or Degree ? 0.5 : 1;
        return [.. Enumerable.Range(0, Degree + 1).Select(i => 2 * Weight(order) * Weight(i) * double.CosPi((double)(order * i % (2 * Degree)) / Degree) / Degree)];
    }
}
