namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// Recognises normal variables that, in some order, each depend on the earlier ones only through the last. Scaled,
/// they are a random walk, whose probability takes one quadrature a variable.
/// </summary>
internal static class MarkovChain
{
    /// <summary>The probability of slabs that are neither parallel nor independent, or null if they are not a chain.</summary>
    public static Estimate? Probability(List<Slab> slabs)
    {
        // Correlation falls along a chain, so the variable least like any one is an end, and its correlations give the order.
        Slab end = slabs.MinBy(slab => Math.Abs(slab.Correlation(slabs[0])));
        Slab[] chain = [.. slabs.OrderByDescending(slab => Math.Abs(slab.Correlation(end)))];
        double[] steps = new double[chain.Length], totals = new double[chain.Length];
        (steps[0], totals[0]) = (1, 1);
        for (int k = 1; k < chain.Length; k++)
        {
            double rho = chain[k].Correlation(chain[k - 1]);
            chain[k] = rho < 0 ? chain[k].Reversed() : chain[k];
            double[] news = chain[k].Given(chain[k - 1]);
            totals[k] = totals[k - 1] / (rho * rho);
            steps[k] = totals[k] * Vectors.Dot(news, news);
            if (totals[k] > 1e80 || chain.Take(k).Any(earlier => Math.Abs(Vectors.Dot(news, earlier.Direction)) > 4 * Vectors.Noise))
            {
                return null;
            }
        }

        return GaussianWalk.Probability(
            new double[chain.Length],
            steps,
            [.. chain.Select((slab, k) => slab.Lower * Math.Sqrt(totals[k]))],
            [.. chain.Select((slab, k) => slab.Upper * Math.Sqrt(totals[k]))]);
    }
}
