using PdeBinaries.Analytic;

namespace PdeBinaries.Tests.Analytic;

public class GaussianWalkTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e-18)]
    [InlineData(12, 0.04)]
    [InlineData(250, 1e-4)]
    [InlineData(600, 3)]
    public void A_symmetric_walk_stays_positive_as_Sparre_Andersen_says(int steps, double variance)
    {
        double expected = SparreAndersen.StaysPositive(steps);
        Estimate found = GaussianWalk.Probability(
            means: new double[steps],
            variances: [.. Enumerable.Repeat(variance, steps)],
            lowers: new double[steps],
            uppers: [.. Enumerable.Repeat(Infinity, steps)]
        );
        Assert.Equal(expected, found.Value, found.Error);
        Assert.InRange(found.Error, 0, 1e-10);
    }

    /// <summary>
    /// Three centred normals are all positive with probability 1/8 + (the sum of the arcsines of their correlations) /
    /// (4 pi).
    /// </summary>
    [Theory]
    [InlineData(1, 2e-6, 1)]
    [InlineData(1e-6, 30, 1e-6)]
    [InlineData(1, 1e-12, 1e-9)]
    [InlineData(1, 0, 2)]
    public void Dates_may_nearly_coincide(double first, double second, double third)
    {
        // The arcsine of the correlation of two positions, from the variance that they share and the rest.
        static double Angle(double shared, double rest) => Math.Atan(Math.Sqrt(shared / rest));
        double angles = Angle(first, second) + Angle(first, second + third) + Angle(first + second, third);
        Estimate found = GaussianWalk.Probability(
            means: [0, 0, 0],
            variances: [first, second, third],
            lowers: [0, 0, 0],
            uppers: [Infinity, Infinity, Infinity]
        );
        Assert.Equal(0.125 + (angles / (4 * Math.PI)), found.Value, found.Error);
        Assert.InRange(found.Error, 0, 1e-12);
    }

    [Fact]
    public void Two_steps_are_the_bivariate_normal()
    {
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            double secondVariance = Math.Exp((12 * random.NextDouble()) - 8);
            double a = (8 * random.NextDouble()) - 4;
            double b = (8 * random.NextDouble()) - 4;
            double totalDeviation = Math.Sqrt(1 + secondVariance);
            Estimate found = GaussianWalk.Probability(
                means: [0.3, -0.1],
                variances: [1, secondVariance],
                lowers: [-Infinity, 0.2 - (b * totalDeviation)],
                uppers: [0.3 + a, Infinity]
            );
            Assert.Equal(BivariateNormal.Cdf(a, b, -1 / totalDeviation), found.Value, found.Error + 1e-14);
        }
    }

    [Fact]
    public void A_thin_layer_at_the_end_of_a_range_is_seen()
    {
        Estimate found = GaussianWalk.Probability(
            means: [0, 0],
            variances: [1, 1e-8],
            lowers: [-Infinity, -Infinity],
            uppers: [0, 0]
        );
        Assert.Equal(0.5 - (Math.Atan(1e-4) / Math.Tau), found.Value, found.Error);
    }

    [Fact]
    public void A_walk_without_variance_is_in_or_out()
    {
        static Estimate TwoUnitSteps(double[] variances, double[] lowers, double[] uppers) =>
            GaussianWalk.Probability(means: [1, 1], variances, lowers, uppers);
        Assert.Equal(new(1, 0), TwoUnitSteps(variances: [0, 0], lowers: [1, 0], uppers: [1, 2]));
        Assert.Equal(0, TwoUnitSteps(variances: [0, 1], lowers: [1.5, 0], uppers: [2, 2]).Value);
        Assert.Equal(0.5, TwoUnitSteps(variances: [0, 1], lowers: [0, 2], uppers: [2, Infinity]).Value, 1e-15);
    }
}
