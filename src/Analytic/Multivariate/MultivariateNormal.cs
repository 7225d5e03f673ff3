using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The multivariate normal integral, with its error. Up to three dimensions it is near machine precision. Beyond, it
/// splits into independent blocks and takes each by the Markov recursion if its matrix allows, by Plackett's identity
/// up to about eight dimensions, and otherwise by Genz's method on a seeded lattice, whose error is statistical.
/// The same input always gives the same output.
/// </summary>
public static class MultivariateNormal
{
    private const int MostDimensions = 1000;

    /// <summary>The probability that standard normal variables are all below their limits.</summary>
    /// <param name="upper">Each variable's upper limit, which may be infinite.</param>
    /// <param name="correlation">The rows of the correlation matrix, which may be singular.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">The sizes differ, or the matrix is not a correlation matrix.</exception>
    public static Estimate Cdf(IReadOnlyList<double> upper, IReadOnlyList<IReadOnlyList<double>> correlation, double tolerance = 1e-6)
    {
        ArgumentNullException.ThrowIfNull(upper);
        return Probability([.. upper.Select(_ => double.NegativeInfinity)], upper, correlation, tolerance);
    }

    /// <summary>The probability that standard normal variables all lie between their limits; 0 if an interval is empty.</summary>
    /// <param name="lower">Each variable's lower limit, which may be infinite.</param>
    /// <param name="upper">Each variable's upper limit, which may be infinite.</param>
    /// <param name="correlation">The rows of the correlation matrix, which may be singular.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">The sizes differ, or the matrix is not a correlation matrix.</exception>
    public static Estimate Probability(IReadOnlyList<double> lower, IReadOnlyList<double> upper, IReadOnlyList<IReadOnlyList<double>> correlation, double tolerance = 1e-6)
    {
        static double Limit(double value, string field) => double.IsNaN(value) ? throw new InvalidInputException(field, "must hold numbers, but one is NaN") : value;
        double[] highs = Require.Each(upper, nameof(upper), Limit);
        double[] lows = Require.Count(Require.Each(lower, nameof(lower), Limit), nameof(lower), highs.Length, "one for each of upper");
        if (highs.Length > MostDimensions)
        {
            throw new InvalidInputException(nameof(upper), FormattableString.Invariant($"has more than the limit of {MostDimensions} items"));
        }

        double[][] directions = Directions(correlation, highs.Length);
        return Probability(directions.Select((direction, i) => Slab.Of(direction, lows[i], highs[i])), new Budget(Require.Positive(tolerance, nameof(tolerance))));
    }

    internal static Estimate Probability(IEnumerable<Slab> conditions, Budget budget)
    {
        List<Slab> slabs = Slab.Merged(conditions);
        double ceiling = slabs.Select(slab => slab.Probability).Append(1).Min();
        if (ceiling == 0)
        {
            return default;
        }

        var product = new Estimate(1, 0);
        double dropped = 1e-17 * slabs.RemoveAll(slab => slab.Lower < -Slab.Far && slab.Upper > Slab.Far);
        List<List<Slab>> blocks = IndependentBlocks(slabs);
        foreach (List<Slab> block in blocks)
        {
            product = product.Times(Block(block, budget.Share(Math.Max(1, blocks.Count(other => other.Count > 3)))));
        }

        return product.Plus(new(0, dropped)).AtMost(ceiling);
    }

    private static Estimate Block(List<Slab> slabs, Budget budget) => slabs is [var only]
        ? new(only.Probability, 8 * Estimate.Rounding * Math.Min(Normal.Cdf(only.Upper), Normal.Cdf(-only.Lower)))
        : (slabs.Count > 3 ? MarkovChain.Probability(slabs) : null)
            ?? Plackett.Probability(slabs, slabs.Count switch { <= 3 => 1e-15, 4 => budget.Tight, _ => budget.Loose }, budget.Work)
            ?? GenzLattice.Probability(slabs, budget);

    private static List<List<Slab>> IndependentBlocks(List<Slab> slabs)
    {
        List<List<Slab>> blocks = [];
        while (slabs.Count > 0)
        {
            List<Slab> block = [slabs[0]];
            slabs = slabs[1..];
            for (int i = 0; i < block.Count; i++)
            {
                ILookup<bool, Slab> linked = slabs.ToLookup(slab => Math.Abs(slab.Correlation(block[i])) > Estimate.Rounding);
                block.AddRange(linked[true]);
                slabs = [.. linked[false]];
            }

            blocks.Add(block);
        }

        return blocks;
    }

    private static double[][] Directions(IReadOnlyList<IReadOnlyList<double>> correlation, int count)
    {
        const string Field = nameof(correlation), Rule = "one for each of upper";
        const double Slack = 1e-12;
        double[][] matrix = [.. Require.Count(Require.Each(correlation, Field, (row, _) => row), Field, count, Rule)
            .Select(row => Require.Count(Require.Each(row, Field, Require.Finite), Field, count, Rule))];
        bool Everywhere(Func<int, int, bool> holds) => Enumerable.Range(0, count).All(i => Enumerable.Range(0, i + 1).All(j => holds(i, j)));
        if (!Everywhere((i, j) => Math.Abs(matrix[i][j] - (i == j ? 1 : matrix[j][i])) <= Slack))
        {
            throw new InvalidInputException(Field, "must be symmetric, with ones on its diagonal");
        }

        double[][] directions = Vectors.Factor(count, (i, j) => matrix[i][j]);
        return Everywhere((i, j) => Math.Abs(Vectors.Dot(directions[i], directions[j]) - matrix[i][j]) <= Slack)
            ? directions
            : throw new InvalidInputException(Field, "the matrix is not positive semi-definite");
    }
}
