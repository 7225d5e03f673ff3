namespace PdeBinaries.Analytic;

/// <summary>
/// The bivariate normal distribution to 1e-15, by integrating its derivative in the correlation (Drezner and
/// Wesolowsky 1990, with the expansion of Genz 2004 near a correlation of one).
/// </summary>
internal static class BivariateNormal
{
    /// <summary>The probability that two standard normals with correlation <paramref name="rho"/> are below a and b.</summary>
    public static double Cdf(double a, double b, double rho)
    {
        double low = Math.Min(a, b), high = Math.Max(a, b);
        if (low < -39 || high > 39)
        {
            return Normal.Cdf(low);
        }

        double value = Math.Abs(rho) < 0.925 ? (Normal.Cdf(a) * Normal.Cdf(b)) + FromIndependence(a, b, rho)
            : rho > 0 ? Normal.Cdf(low) - ToPerfectCorrelation(a, b, rho)
            : Normal.Between(-b, a) + ToPerfectCorrelation(a, -b, -rho);
        return Math.Clamp(value, 0, 1);
    }

    /// <summary>The density's integral over correlations from 0 to rho, in their arcsine.</summary>
    private static double FromIndependence(double a, double b, double rho)
    {
        GaussRule rule = GaussRule.Twenty;
        double half = Math.Asin(rho) / 2, squares = ((a * a) + (b * b)) / 2, sum = 0;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double r = Math.Sin(half * (1 + rule.Nodes[i]));
            sum += rule.Weights[i] * Math.Exp(((r * a * b) - squares) / (1 - (r * r)));
        }

        return sum * half / Math.Tau;
    }

    /// <summary>The density's integral over correlations r from rho to 1, in x = sqrt(1 - r^2); its steep part is taken exactly.</summary>
    private static double ToPerfectCorrelation(double a, double b, double rho)
    {
        if (rho >= 1)
        {
            return 0;
        }

        double endSquared = (1 - rho) * (1 + rho), end = Math.Sqrt(endSquared), gap = Math.Abs(a - b), gapSquared = gap * gap, product = a * b;
        double second = (4 - product) / 8, fourth = second * (12 - product) / 16;
        double series = 1 - (second * gapSquared / 3) + (fourth * gapSquared * gapSquared / 15);
        double sum = Math.Exp(-((gapSquared / endSquared) + product) / 2) * (
            (end * (series + (endSquared * ((second / 3) - (fourth * gapSquared / 15) + (fourth * endSquared / 5)))))
            - (gap * series * Normal.ScaledTail(gap / end) / Normal.InverseRootTwoPi));
        GaussRule rule = GaussRule.Twenty;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double x = end * (1 + rule.Nodes[i]) / 2, square = x * x, r = Math.Sqrt(1 - square);
            double rest = (Math.Exp(-product * square / (2 * (1 + r) * (1 + r))) / r) - (1 + (square * (second + (fourth * square))));
            sum += rule.Weights[i] * end / 2 * Math.Exp(-((gapSquared / square) + product) / 2) * rest;
        }

        return sum / Math.Tau;
    }
}
