using MathNet.Numerics;

namespace PdeBinaries.Analytic.Cev;

/// <summary>The non-central chi-square distribution, as a Poisson mixture of gamma distributions in which every term is positive.</summary>
internal static class NoncentralChiSquare
{
    /// <summary>The largest non-centrality, or number of degrees of freedom, for which the sum is short enough.</summary>
    public const double Limit = 1e9;

    /// <summary>The probability of a value below x. The error allows for a few roundings in each argument.</summary>
    public static Estimate Cdf(double x, double freedom, double noncentrality)
    {
        double shape = freedom / 2, rate = noncentrality / 2, point = x / 2;
        double first = Math.Max(0, Math.Floor(rate - Reach(rate))), last = Math.Ceiling(rate + Reach(rate));
        if (!(point > 0 && point + Reach(point) >= shape + first && point - Reach(point) <= shape + last))
        {
            return new(point > shape + last ? 1 : 0, Jet.Ulp);
        }

        // The gamma distribution of a shape is the sum of the Poisson terms from that shape upwards.
        double gamma = 0, sum = 0, top = Math.Max(last, Math.Ceiling(point + Reach(point) - shape));
        for (double j = top; j >= first; j--)
        {
            gamma += Poisson(shape + j, point);
            sum += j <= last ? Poisson(j, rate) * gamma : 0;
        }

        return new(Math.Min(sum, 1), Jet.Ulp * (200 + (16 * Math.Sqrt(point + rate + shape))));
    }

    private static double Reach(double mean) => (9 * Math.Sqrt(mean)) + 40;

    /// <summary><c>mean^k * exp(-mean) / k!</c>, with the large parts of its logarithm cancelled by Stirling's series.</summary>
    private static double Poisson(double k, double mean)
    {
        if (k < 16)
        {
            return Math.Exp((k == 0 ? 0 : k * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(k + 1));
        }

        double inverse = 1 / (k * k);
        double stirling = ((1.0 / 12) - (inverse * ((1.0 / 360) - (inverse * ((1.0 / 1260) - (inverse * ((1.0 / 1680) - (inverse / 1188)))))))) / k;
        return Math.Exp(k - mean - (k * Step.LogRatio(k, mean)) - stirling) / Math.Sqrt(Math.Tau * k);
    }
}
