using PdeBinaries.Markets;
using static System.FormattableString;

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

    /// <summary>Up to this many constraints, Plackett's identity reaches machine precision at little cost.</summary>
    private const int LargestCheapBlock = 3;

    /// <summary>How far an entry may be from that of a true correlation matrix.</summary>
    private const double CorrelationSlack = 1e-12;

    private const string CountRule = "one for each of upper";

    /// <summary>The probability that standard normal variables are all below their limits.</summary>
    /// <param name="upper">Each variable's upper limit, which may be infinite.</param>
    /// <param name="correlation">The rows of the correlation matrix, which may be singular.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">The sizes differ, or the matrix is not a correlation matrix.</exception>
    public static Estimate Cdf(
        IReadOnlyList<double> upper,
        IReadOnlyList<IReadOnlyList<double>> correlation,
        double tolerance = 1e-6
    )
    {
        ArgumentNullException.ThrowIfNull(upper);
        return Probability([.. upper.Select(_ => double.NegativeInfinity)], upper, correlation, tolerance);
    }

    /// <summary>
    /// The probability that standard normal variables all lie between their limits; 0 if an interval is empty.
    /// </summary>
    /// <param name="lower">Each variable's lower limit, which may be infinite.</param>
    /// <param name="upper">Each variable's upper limit, which may be infinite.</param>
    /// <param name="correlation">The rows of the correlation matrix, which may be singular.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">The sizes differ, or the matrix is not a correlation matrix.</exception>
    public static Estimate Probability(
        IReadOnlyList<double> lower,
        IReadOnlyList<double> upper,
        IReadOnlyList<IReadOnlyList<double>> correlation,
        double tolerance = 1e-6
    )
    {
        double[] uppers = Require.Each(upper, nameof(upper), NotNaN);
        double[] lowers = Require.Each(lower, nameof(lower), NotNaN);
        Require.Count(lowers, nameof(lower), uppers.Length, CountRule);
        if (uppers.Length > MostDimensions)
        {
            throw new InvalidInputException(
                nameof(upper),
                Invariant($"has more than the limit of {MostDimensions} items")
            );
        }

        double[][] directions = Directions(correlation, uppers.Length);
        var budget = new IntegrationBudget(Require.Positive(tolerance, nameof(tolerance)));
        return Probability(
            directions.Select((direction, i) => LinearConstraint.Of(direction, lowers[i], uppers[i])),
            budget
        );
    }

    internal static Estimate Probability(IEnumerable<LinearConstraint> conditions, IntegrationBudget budget)
    {
        List<LinearConstraint> constraints = LinearConstraint.Merged(conditions);
        double ceiling = constraints.Select(constraint => constraint.Probability).Append(1).Min();
        if (ceiling == 0)
        {
            return default;
        }

        int dropped = constraints.RemoveAll(constraint => constraint.AllowsAllWithin(LinearConstraint.Far));
        List<List<LinearConstraint>> blocks = IndependentBlocks(constraints);
        int costlyBlocks = blocks.Count(block => block.Count > LargestCheapBlock);
        IntegrationBudget blockBudget = budget.Share(Math.Max(1, costlyBlocks));
        var product = new Estimate(1, 0);
        foreach (List<LinearConstraint> block in blocks)
        {
            product = product.Times(BlockProbability(block, blockBudget));
        }

        return product.Plus(new(0, LinearConstraint.FarProbability * dropped)).AtMost(ceiling);
    }

    /// <summary>Takes the first method that fits.</summary>
    private static Estimate BlockProbability(List<LinearConstraint> block, IntegrationBudget budget)
    {
        if (block is [var only])
        {
            double largestTerm = Math.Min(Normal.Cdf(only.Upper), Normal.Cdf(-only.Lower));
            return new(only.Probability, 8 * Estimate.Rounding * largestTerm);
        }

        if (block.Count > LargestCheapBlock && MarkovChain.Probability(block) is { } ofChain)
        {
            return ofChain;
        }

        double aim = block.Count switch
        {
            <= LargestCheapBlock => IntegrationBudget.FinestAim,
            LargestCheapBlock + 1 => budget.TightAim,
            _ => budget.LooseAim,
        };
        return Plackett.Probability(block, aim, budget.Work) ?? GenzLattice.Probability(block, budget);
    }

    /// <summary>The connected components of the graph in which correlated variables are linked.</summary>
    private static List<List<LinearConstraint>> IndependentBlocks(List<LinearConstraint> constraints)
    {
        List<List<LinearConstraint>> blocks = [];
        List<LinearConstraint> unplaced = constraints;
        while (unplaced.Count > 0)
        {
            List<LinearConstraint> block = [unplaced[0]];
            unplaced = unplaced[1..];
            for (int i = 0; i < block.Count; i++)
            {
                ILookup<bool, LinearConstraint> isLinked = unplaced.ToLookup(other => AreCorrelated(other, block[i]));
                block.AddRange(isLinked[true]);
                unplaced = [.. isLinked[false]];
            }

            blocks.Add(block);
        }

        return blocks;
    }

    private static bool AreCorrelated(LinearConstraint first, LinearConstraint second) =>
        Math.Abs(first.Correlation(second)) > Estimate.Rounding;

    private static double NotNaN(double value, string field) =>
        double.IsNaN(value) ? throw new InvalidInputException(field, "must hold numbers, but one is NaN") : value;

    /// <summary>Checks a correlation matrix, and gives unit vectors whose dot products it holds.</summary>
    private static double[][] Directions(IReadOnlyList<IReadOnlyList<double>> correlation, int count)
    {
        const string Field = nameof(correlation);
        IReadOnlyList<double>[] rows = Require.Each(correlation, Field, (row, _) => row);
        Require.Count(rows, Field, count, CountRule);
        double[][] matrix = new double[count][];
        for (int i = 0; i < count; i++)
        {
            matrix[i] = Require.Each(rows[i], Field, Require.Finite);
            Require.Count(matrix[i], Field, count, CountRule);
        }

        if (!LowerTriangleMatches(matrix, (i, j) => i == j ? 1 : matrix[j][i]))
        {
            throw new InvalidInputException(Field, "must be symmetric, with ones on its diagonal");
        }

        double[][] directions = Vectors.Cholesky(count, (i, j) => matrix[i][j]);
        if (!LowerTriangleMatches(matrix, (i, j) => Vectors.Dot(directions[i], directions[j])))
        {
            throw new InvalidInputException(Field, "the matrix is not positive semi-definite");
        }

        return directions;
    }

    private static bool LowerTriangleMatches(double[][] matrix, Func<int, int, double> expected)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                bool matches = Math.Abs(matrix[i][j] - expected(i, j)) <= CorrelationSlack;
                if (!matches)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
