namespace PdeBinaries.Analytic;

/// <summary>
/// The bivariate normal distribution to 1e-15, by integrating its derivative in the correlation (Drezner and
/// Wesolowsky 1990, with the expansion of Genz 2004 near a correlation of one).
/// </summary>
internal static class BivariateNormal
{
    /// <summary>Genz's threshold, from which the integral starts at a correlation of one rather than at zero.</summary>
    private const double HighCorrelation = 0.925;

    /// <summary>The probability that two standard normals with correlation rho are below a and b.</summary>
    public static double Cdf(double a, double b, double rho)
    {
        double low = Math.Min(a, b);
        double high = Math.Max(a, b);
        if (low < -Normal.UnderflowDeviations || high > Normal.UnderflowDeviations)
        {
            return Normal.Cdf(low);
        }

        double value;
        if (Math.Abs(rho) < HighCorrelation)
        {
            value = (Normal.Cdf(a) * Normal.Cdf(b)) + FromIndependence(a, b, rho);
        }
        else if (rho > 0)
        {
            value = Normal.Cdf(low) - ToPerfectCorrelation(a, b, rho);
        }
        else
        {
            value = Normal.Between(-b, a) + ToPerfectCorrelation(a, -b, -rho);
        }

        return Math.Clamp(value, 0, 1);
    }

    /// <summary>The density's integral over correlations from 0 to rho, in their arcsine.</summary>
    private static double FromIndependence(double a, double b, double rho)
    {
        GaussRule rule = GaussRule.Twenty;
        double halfAngle = Math.Asin(rho) / 2;
        double meanSquare = ((a * a) + (b * b)) / 2;
        double sum = 0;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double r = Math.Sin(halfAngle * (1 + rule.Nodes[i]));
            sum += rule.Weights[i] * Math.Exp(((r * a * b) - meanSquare) / (1 - (r * r)));
        }

        return sum * halfAngle / Math.Tau;
    }

    /// <summary>
    /// The density's integral over correlations r from rho to 1, in x = sqrt(1 - r^2). The integrand is a steep
    /// exponential times a smooth factor, which is expanded as <c>1 + second * x^2 + fourth * x^4</c> plus a remainder.
    /// </summary>
    private static double ToPerfectCorrelation(double a, double b, double rho)
    {
        if (rho >= 1)
        {
            return 0;
        }

        double endSquared = (1 - rho) * (1 + rho);
        double end = Math.Sqrt(endSquared);
        double gap = Math.Abs(a - b);
        double gapSquared = gap * gap;
        double product = a * b;
        double second = (4 - product) / 8;
        double fourth = second * (12 - product) / 16;

        // The expansion has an exact integral.
        double gapSeries = 1 - (second * gapSquared / 3) + (fourth * gapSquared * gapSquared / 15);
        double endSeries = (second / 3) - (fourth * gapSquared / 15) + (fourth * endSquared / 5);
        double endTerm = end * (gapSeries + (endSquared * endSeries));
        double tailTerm = gap * gapSeries * Normal.ScaledTail(gap / end) / Normal.InverseRootTwoPi;
        double sum = Math.Exp(-((gapSquared / endSquared) + product) / 2) * (endTerm - tailTerm);

        // The remainder is small where the exponential is steep, so quadrature takes it.
        GaussRule rule = GaussRule.Twenty;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double x = end * (1 + rule.Nodes[i]) / 2;
            double square = x * x;
            double r = Math.Sqrt(1 - square);
            double steep = Math.Exp(-((gapSquared / square) + product) / 2);
            double smooth = Math.Exp(-product * square / (2 * (1 + r) * (1 + r))) / r;
            double expansion = 1 + (square * (second + (fourth * square)));
            sum += rule.Weights[i] * end / 2 * steep * (smooth - expansion);
        }

        return sum / Math.Tau;
    }
}
