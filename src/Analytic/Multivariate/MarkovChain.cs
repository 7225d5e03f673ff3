namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// Recognises normal variables that, in some order, each depend on the earlier ones only through the last. Scaled,
/// they are a random walk, whose probability takes one quadrature a variable.
/// </summary>
internal static class MarkovChain
{
    /// <summary>Weak correlations make the walk's variance grow, and it must stay far from overflow.</summary>
    private const double LargestVariance = 1e80;

    /// <summary>A smaller covariance between a step and an earlier variable is rounding.</summary>
    private const double CovarianceNoise = 4 * Vectors.Noise;

    /// <summary>The probability of constraints that are neither parallel nor independent; null if no chain.</summary>
    public static Estimate? Probability(List<LinearConstraint> constraints)
    {
        LinearConstraint[] chain = InChainOrder(constraints);
        double[] stepVariances = new double[chain.Length];
        double[] totalVariances = new double[chain.Length];
        stepVariances[0] = 1;
        totalVariances[0] = 1;
        for (int k = 1; k < chain.Length; k++)
        {
            double rho = chain[k].Correlation(chain[k - 1]);
            if (rho < 0)
            {
                chain[k] = chain[k].Reversed();
            }

            double[] innovation = chain[k].ResidualGiven(chain[k - 1]);
            totalVariances[k] = totalVariances[k - 1] / (rho * rho);
            stepVariances[k] = totalVariances[k] * Vectors.Dot(innovation, innovation);
            if (totalVariances[k] > LargestVariance || DependsOnAny(innovation, chain.Take(k)))
            {
                return null;
            }
        }

        return GaussianWalk.Probability(
            means: new double[chain.Length],
            stepVariances,
            lowers: [.. chain.Select((link, k) => link.Lower * Math.Sqrt(totalVariances[k]))],
            uppers: [.. chain.Select((link, k) => link.Upper * Math.Sqrt(totalVariances[k]))]
        );
    }

    /// <summary>
    /// Correlation falls along a chain, so the variable least like any one is an end, and its correlations give the
    /// order.
    /// </summary>
    private static LinearConstraint[] InChainOrder(List<LinearConstraint> constraints)
    {
        LinearConstraint end = constraints.MinBy(constraint => Math.Abs(constraint.Correlation(constraints[0])));
        return [.. constraints.OrderByDescending(constraint => Math.Abs(constraint.Correlation(end)))];
    }

    private static bool DependsOnAny(double[] innovation, IEnumerable<LinearConstraint> earlier) =>
        earlier.Any(link => Math.Abs(Vectors.Dot(innovation, link.Direction)) > CovarianceNoise);
}
