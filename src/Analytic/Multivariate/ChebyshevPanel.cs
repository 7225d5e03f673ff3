using System.Numerics;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>A function's Chebyshev interpolant on an interval. Its nodes include both ends, so no kink can hide beside one.</summary>
internal sealed class ChebyshevPanel
{
    public const int Degree = 20;

    private static readonly double[] Nodes = [.. Enumerable.Range(0, Degree + 1).Select(i => double.CosPi((double)i / Degree))];
    private static readonly double[][] Coarse = Transform(Degree / 2), Fine = Transform(Degree);

    private double[] coefficients = [];

    /// <summary>Fits half the degree first, and stops there if the <see cref="Tail"/> is below <paramref name="enough"/>.</summary>
    public ChebyshevPanel(Func<double, double> function, double from, double to, double enough)
    {
        (From, To) = (from, to);
        double[] values = new double[Degree + 1];
        void Fit(int firstNode, double[][] transform)
        {
            for (int i = firstNode; i <= Degree; i += 2)
            {
                values[i] = function(from + ((to - from) * (1 + Nodes[i]) / 2));
            }

            coefficients = Array.ConvertAll(transform, row => Vectors.Dot(values, row));
        }

        Fit(0, Coarse);
        if (Tail > enough)
        {
            Fit(1, Fine);
        }
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The size of the last coefficients, which measures what the interpolant misses.</summary>
    public double Tail => Math.Abs(coefficients[^1]) + Math.Abs(coefficients[^2]) + Math.Abs(coefficients[^3]);

    /// <summary>Clenshaw and Curtis's quadrature.</summary>
    public double Integral()
    {
        double sum = 0;
        for (int k = coefficients.Length - 1; k >= 0; k -= 2)
        {
            sum += coefficients[k] / (1 - (k * k));
        }

        return sum * (To - From);
    }

    /// <summary>The interpolant at several points, by Clenshaw's recurrence.</summary>
    public Vector<double> At(Vector<double> points)
    {
        Vector<double> twice = ((points - new Vector<double>(From)) * (4 / (To - From))) - new Vector<double>(2), last = default, before = default;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            (last, before) = (Vector.MultiplyAddEstimate(twice, last, new Vector<double>(coefficients[k]) - before), last);
        }

        return (twice * last * 0.5) - before + new Vector<double>(coefficients[0]);
    }

    /// <summary>A row for each coefficient of a degree that divides the full one; the nodes that it skips have no weight.</summary>
    private static double[][] Transform(int degree)
    {
        int stride = Degree / degree;
        double Weight(int index) => index == 0 || index == degree ? 0.5 : 1;
        double Entry(int order, int node) => 2 * Weight(order) * Weight(node) * double.CosPi((double)(order * node % (2 * degree)) / degree) / degree;
        return [.. Enumerable.Range(0, degree + 1).Select(order => Enumerable.Range(0, Degree + 1).Select(i => i % stride == 0 ? Entry(order, i / stride) : 0).ToArray())];
    }
}
