using MathNet.Numerics.Integration;
using PdeBinaries.Analytic;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// Adaptive Gauss-Legendre quadrature to an absolute error, of a function that has an error of its own. A panel is
/// bisected until its halves add up to the whole.
/// </summary>
internal sealed class Quadrature
{
    private const int Points = 6;
    private const int MostBisections = 12;

    /// <summary>A change below this fraction of a panel's integral is noise, which no bisection reduces.</summary>
    private const double RelativeNoise = 1e-13;

    private const double RelativeRounding = 1e-14;

    private static readonly GaussLegendreRule Rule = new(0, 1, Points);
    private static readonly double[] Abscissas = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private readonly Func<double, Estimate> integrand;
    private double total;
    private double totalError;

    private Quadrature(Func<double, Estimate> integrand) => this.integrand = integrand;

    /// <param name="integrand">The function.</param>
    /// <param name="breaks">
    /// The ends, in rising order, with points between wherever the integrand may hide a narrow feature.
    /// </param>
    /// <param name="allowed">The error wanted of the quadrature itself.</param>
    public static Estimate Integrate(Func<double, Estimate> integrand, double[] breaks, double allowed)
    {
        var quadrature = new Quadrature(integrand);
        for (int i = 1; i < breaks.Length; i++)
        {
            double whole = quadrature.Gauss(breaks[i - 1], breaks[i]).Value;
            quadrature.AddPanel(breaks[i - 1], breaks[i], whole, allowed / breaks.Length, depth: 0);
        }

        return new(quadrature.total, quadrature.totalError);
    }

    private void AddPanel(double from, double to, double whole, double allowed, int depth)
    {
        double middle = (from + to) / 2;
        Estimate left = Gauss(from, middle);
        Estimate right = Gauss(middle, to);
        double change = Math.Abs(left.Value + right.Value - whole);
        bool isUnresolved = change > allowed + (RelativeNoise * Math.Abs(whole));
        if (isUnresolved && depth < MostBisections)
        {
            AddPanel(from, middle, left.Value, allowed / 2, depth + 1);
            AddPanel(middle, to, right.Value, allowed / 2, depth + 1);
            return;
        }

        total = total + left.Value + right.Value;
        totalError = totalError + change + left.Error + right.Error + (RelativeRounding * Math.Abs(whole));
    }

    private Estimate Gauss(double from, double to)
    {
        double width = to - from;
        double sum = 0;
        double error = 0;
        for (int i = 0; i < Points; i++)
        {
            Estimate sample = integrand(from + (width * Abscissas[i]));
            sum += Weights[i] * sample.Value;
            error += Weights[i] * sample.Error;
        }

        return new(sum * width, error * width);
    }
}
