using MathNet.Numerics;

namespace PdeBinaries.Analytic.Cev;

/// <summary>
/// The non-central chi-square distribution, as a Poisson mixture of gamma distributions in which every term is
/// positive.
/// </summary>
internal static class NoncentralChiSquare
{
    /// <summary>The largest non-centrality, or degrees of freedom, for which the sum is short enough.</summary>
    public const double LargestParameter = 1e9;

    /// <summary>From this count on, five terms of Stirling's series are exact to rounding.</summary>
    private const double LeastStirlingCount = 16;

    /// <summary>The probability of a value below x. The error allows for a few roundings in each argument.</summary>
    public static Estimate Cdf(double x, double degreesOfFreedom, double noncentrality)
    {
        double shape = degreesOfFreedom / 2;
        double poissonMean = noncentrality / 2;
        double point = x / 2;
        double firstTerm = Math.Max(0, Math.Floor(poissonMean - Reach(poissonMean)));
        double lastTerm = Math.Ceiling(poissonMean + Reach(poissonMean));
        bool isInBulk =
            point > 0 && point + Reach(point) >= shape + firstTerm && point - Reach(point) <= shape + lastTerm;
        if (!isInBulk)
        {
            return new(point > shape + lastTerm ? 1 : 0, Estimate.Rounding);
        }

        // The gamma distribution of a shape is the sum of the Poisson terms from that shape upwards.
        double top = Math.Max(lastTerm, Math.Ceiling(point + Reach(point) - shape));
        double gammaCdf = 0;
        double sum = 0;
        for (double j = top; j >= firstTerm; j--)
        {
            gammaCdf += Poisson(shape + j, point);
            if (j <= lastTerm)
            {
                sum += Poisson(j, poissonMean) * gammaCdf;
            }
        }

        double roundings = 200 + (16 * Math.Sqrt(point + poissonMean + shape));
        return new(Math.Min(sum, 1), Estimate.Rounding * roundings);
    }

    /// <summary>The distance from its mean beyond which a Poisson distribution is below rounding.</summary>
    private static double Reach(double mean) => (9 * Math.Sqrt(mean)) + 40;

    /// <summary><c>mean^k * exp(-mean) / k!</c>, for any real k that is not negative.</summary>
    private static double Poisson(double k, double mean)
    {
        if (k < LeastStirlingCount)
        {
            double logPower = k == 0 ? 0 : k * Math.Log(mean);
            return Math.Exp(logPower - mean - SpecialFunctions.GammaLn(k + 1));
        }

        // Stirling's series for k! cancels the large parts of the logarithm.
        double exponent = k - mean - (k * Logarithm.OfRatio(k, mean)) - StirlingRemainder(k);
        return Math.Exp(exponent) / Math.Sqrt(Math.Tau * k);
    }

    /// <summary><c>ln(k!) - ln(sqrt(2 pi k) * (k / e)^k)</c>.</summary>
    private static double StirlingRemainder(double k)
    {
        double inverseSquare = 1 / (k * k);
        double series = (1.0 / 1680) - (inverseSquare / 1188);
        series = (1.0 / 1260) - (inverseSquare * series);
        series = (1.0 / 360) - (inverseSquare * series);
        series = (1.0 / 12) - (inverseSquare * series);
        return series / k;
    }
}
