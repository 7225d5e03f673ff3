using MathNet.Numerics.Integration;
using PdeBinaries.Analytic;

namespace PdeBinaries.Products.Studies;

/// <summary>Adaptive Gauss quadrature to an absolute error, of a function that has an error of its own.</summary>
internal static class Quadrature
{
    private const int Deepest = 12;

    private static readonly GaussLegendreRule Rule = new(0, 1, 6);
    private static readonly double[] Abscissas = Rule.Abscissas, Weights = Rule.Weights;

    /// <param name="function">The integrand.</param>
    /// <param name="cuts">The ends, in rising order, with points between wherever the integrand may hide a narrow feature.</param>
    /// <param name="allowed">The error wanted of the quadrature itself.</param>
    public static Estimate Integrate(Func<double, Estimate> function, double[] cuts, double allowed)
    {
        (double sum, double error) = (0, 0);
        void Add(double from, double to, double whole, double share, int depth)
        {
            double middle = (from + to) / 2;
            (Estimate left, Estimate right) = (Gauss(function, from, middle), Gauss(function, middle, to));
            double change = Math.Abs(left.Value + right.Value - whole);
            if (change > share + (1e-13 * Math.Abs(whole)) && depth < Deepest)
            {
                Add(from, middle, left.Value, share / 2, depth + 1);
                Add(middle, to, right.Value, share / 2, depth + 1);
            }
            else
            {
                (sum, error) = (sum + left.Value + right.Value, error + change + left.Error + right.Error + (1e-14 * Math.Abs(whole)));
            }
        }

        for (int i = 1; i < cuts.Length; i++)
        {
            Add(cuts[i - 1], cuts[i], Gauss(function, cuts[i - 1], cuts[i]).Value, allowed / cuts.Length, 0);
        }

        return new(sum, error);
    }

    private static Estimate Gauss(Func<double, Estimate> function, double from, double to)
    {
        (double sum, double error) = (0, 0);
        for (int i = 0; i < Abscissas.Length; i++)
        {
            Estimate at = function(from + ((to - from) * Abscissas[i]));
            (sum, error) = (sum + (Weights[i] * at.Value), error + (Weights[i] * at.Error));
        }

        return new(sum * (to - from), error * (to - from));
    }
}
