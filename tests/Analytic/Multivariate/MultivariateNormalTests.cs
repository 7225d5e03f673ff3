using MathNet.Numerics;
using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Analytic;

public class MultivariateNormalTests
{
    [Theory]
    [InlineData(0.3, -0.4, 0.5)]
    [InlineData(0.99, 0.98, 0.995)]
    [InlineData(-0.5, -0.5, -0.5)]
    [InlineData(0.6, 0.8, 0)]
    [InlineData(0.999_999_9, 0.2, 0.2)]
    public void Three_dimensional_orthant_matches_the_arcsine_formula(double r12, double r13, double r23)
    {
        Estimate result = MultivariateNormal.Cdf(
            [0, 0, 0],
            [
                [1, r12, r13],
                [r12, 1, r23],
                [r13, r23, 1],
            ]
        );
        double arcsines = Math.Asin(r12) + Math.Asin(r13) + Math.Asin(r23);
        Assert.Equal(0.125 + (arcsines / (4 * Math.PI)), result.Value, 2e-14);
        Assert.InRange(result.Error, 0, 1e-13);
    }

    [Theory]
    [InlineData(2, 1e-13)]
    [InlineData(3, 1e-13)]
    [InlineData(4, 1e-11)]
    [InlineData(5, 1e-9)]
    [InlineData(6, 1e-6)]
    [InlineData(7, 1e-4)]
    [InlineData(14, 1e-4)]
    public void One_factor_matrices_match_a_single_quadrature(int count, double tolerance)
    {
        var random = new Random(count);
        double[] loadings = [.. Enumerable.Range(0, count).Select(_ => (1.8 * random.NextDouble()) - 0.9)];
        double[] upper = [.. loadings.Select(_ => 2 * random.NextDouble())];
        double[] lower = [.. loadings.Select((_, i) => i % 3 == 0 ? -1.5 : double.NegativeInfinity)];
        double[][] matrix = Matrix(count, (i, j) => loadings[i] * loadings[j]);
        double expected = Integrate.GaussLegendre(DensityOfMeetingAll, -9, 9, order: 256);
        AssertCovers(expected, MultivariateNormal.Probability(lower, upper, matrix, tolerance), tolerance);

        // Given the common factor, the variables are independent.
        double DensityOfMeetingAll(double factor)
        {
            double product = Math.Exp(-factor * factor / 2) / Constants.Sqrt2Pi;
            for (int i = 0; i < count; i++)
            {
                double deviation = Math.Sqrt(1 - (loadings[i] * loadings[i]));
                product *= Between(lower[i], upper[i], loadings[i] * factor, deviation);
            }

            return product;
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    public void A_shuffled_random_walk_stays_below_zero_with_Sparre_Andersens_probability(int count)
    {
        int[] times = [.. Enumerable.Range(1, count)];
        new Random(1).Shuffle(times);
        double Sign(int i) => i % 3 == 0 ? -1 : 1;
        double[][] matrix = Matrix(count, (i, j) =>
            Sign(i) * Sign(j) * Math.Min(times[i], times[j]) / Math.Sqrt(times[i] * times[j])
        );
        double[] lower = [.. times.Select((_, i) => Sign(i) > 0 ? double.NegativeInfinity : 0)];
        double[] upper = [.. times.Select((_, i) => Sign(i) > 0 ? 0 : double.PositiveInfinity)];
        AssertCovers(
            SparreAndersen.StaysPositive(count),
            MultivariateNormal.Probability(lower, upper, matrix, 1e-10),
            1e-10
        );
    }

    [Fact]
    public void Independent_blocks_multiply()
    {
        // With correlations of one half, n variables are all negative with probability 1 / (n + 1).
        double[][] matrix = Matrix(15, (i, j) => i % 5 == j % 5 ? 0.5 : 0);
        AssertCovers(Math.Pow(0.25, 5), MultivariateNormal.Cdf(new double[15], matrix, 1e-12), 1e-12);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(11)]
    public void A_regular_polygon_is_a_matrix_of_rank_two(int sides)
    {
        static double BeyondSide(double angle) => Math.Exp(-0.5 / Math.Pow(Math.Cos(angle), 2));
        double outside = Integrate.GaussLegendre(BeyondSide, 0, Math.PI / sides, order: 64) * sides / Math.PI;
        double[][] matrix = Matrix(sides, (i, j) => double.CosPi(2.0 * (i - j) / sides));
        AssertCovers(1 - outside, MultivariateNormal.Cdf([.. Enumerable.Repeat(1.0, sides)], matrix, 1e-9), 1e-9);
    }

    [Fact]
    public void The_lattice_takes_a_singular_matrix()
    {
        // Five independent variables are in rising order once in 120 times; all ten pairs are listed.
        List<LinearConstraint> constraints = [];
        for (int higher = 0; higher < 5; higher++)
        {
            for (int lower = 0; lower < higher; lower++)
            {
                double[] difference = new double[5];
                difference[higher] = 1;
                difference[lower] = -1;
                constraints.Add(LinearConstraint.Of(difference, 0, double.PositiveInfinity));
            }
        }

        AssertCovers(1.0 / 120, GenzLattice.Probability(constraints, new IntegrationBudget(1e-5)), 1e-5);
    }

    [Fact]
    public void The_lattice_repeats_itself_and_owns_up_when_its_work_runs_out()
    {
        double[][] directions = Vectors.Cholesky(12, (_, _) => 0.5);
        List<LinearConstraint> constraints =
        [
            .. directions.Select(direction => new LinearConstraint(direction, double.NegativeInfinity, 0)),
        ];
        var budget = new IntegrationBudget(1e-10, Work: 1e6);
        Estimate result = MultivariateNormal.Probability(constraints, budget);
        Assert.Equal(result, MultivariateNormal.Probability(constraints, budget));
        Assert.True(result.Error > budget.Tolerance);
        AssertCovers(1.0 / 13, result, 1e-3);
    }

    [Fact]
    public void Perfect_correlation_makes_an_interval()
    {
        AssertCovers(
            Between(-0.3, 1.2, 0, 1),
            MultivariateNormal.Cdf(
                [1.2, 0.3, 2],
                [
                    [1, -1, 1],
                    [-1, 1, -1],
                    [1, -1, 1],
                ]
            ),
            1e-14
        );
        Assert.Equal(
            0,
            MultivariateNormal
                .Cdf(
                    [-1, 0.5],
                    [
                        [1, -1],
                        [-1, 1],
                    ]
                )
                .Value
        );
        Assert.Equal(1, MultivariateNormal.Cdf([], []).Value);
    }

    [Fact]
    public void A_bad_matrix_is_refused_with_the_cause()
    {
        static string Refusal(double[] upper, double[][] matrix) =>
            Assert.Throws<InvalidInputException>(() => MultivariateNormal.Cdf(upper, matrix)).Message;
        Assert.Contains("semi-definite", Refusal([0, 0, 0], Matrix(3, (_, _) => -0.6)));
        Assert.Contains(
            "symmetric",
            Refusal(
                [0, 0],
                [
                    [1, 0.2],
                    [0.3, 1],
                ]
            )
        );
        Assert.Contains("needs 3", Refusal([0, 0, 0], Matrix(2, (_, _) => 0)));
        Assert.Contains(
            "NaN",
            Refusal(
                [double.NaN],
                [
                    [1],
                ]
            )
        );
    }

    /// <summary>A matrix with ones on its diagonal.</summary>
    private static double[][] Matrix(int count, Func<int, int, double> offDiagonal)
    {
        return [.. Enumerable.Range(0, count).Select(Row)];

        double[] Row(int i) => [.. Enumerable.Range(0, count).Select(j => i == j ? 1 : offDiagonal(i, j))];
    }

    /// <summary>The probability that a normal variable lies between two limits.</summary>
    private static double Between(double lower, double upper, double mean, double deviation)
    {
        return Below(upper) - Below(lower);

        double Below(double limit) => SpecialFunctions.Erfc((mean - limit) / (deviation * Constants.Sqrt2)) / 2;
    }

    private static void AssertCovers(double expected, Estimate result, double tolerance)
    {
        Assert.InRange(result.Error, 0, tolerance);
        Assert.Equal(expected, result.Value, result.Error + 2e-15);
    }
}
