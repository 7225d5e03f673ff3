using PdeBinaries.Analytic;

namespace PdeBinaries.Tests.Analytic;

public class GaussianWalkTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Sparre Andersen: a symmetric walk stays positive for n steps with probability C(2n, n) / 4^n.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e-18)]
    [InlineData(12, 0.04)]
    [InlineData(250, 1e-4)]
    [InlineData(600, 3)]
    public void A_symmetric_walk_stays_positive_as_Sparre_Andersen_says(int steps, double variance)
    {
        double expected = Enumerable.Range(1, steps).Aggregate(1.0, (product, k) => product * (k - 0.5) / k);
        Estimate found = GaussianWalk.Probability(new double[steps], [.. Enumerable.Repeat(variance, steps)], new double[steps], [.. Enumerable.Repeat(Infinity, steps)]);
        Assert.Equal(expected, found.Value, found.Error);
        Assert.InRange(found.Error, 0, 1e-10);
    }

    /// <summary>Three centred normals are all positive with probability 1/8 + (the sum of the arcsines of their correlations) / (4 pi).</summary>
    [Theory]
    [InlineData(1, 2e-6, 1)]
    [InlineData(1e-6, 30, 1e-6)]
    [InlineData(1, 1e-12, 1e-9)]
    [InlineData(1, 0, 2)]
    public void Dates_may_nearly_coincide(double first, double second, double third)
    {
        double angles = Math.Atan(Math.Sqrt(first / second)) + Math.Atan(Math.Sqrt(first / (second + third))) + Math.Atan(Math.Sqrt((first + second) / third));
        Estimate found = GaussianWalk.Probability([0, 0, 0], [first, second, third], [0, 0, 0], [Infinity, Infinity, Infinity]);
        Assert.Equal(0.125 + (angles / (4 * Math.PI)), found.Value, found.Error);
        Assert.InRange(found.Error, 0, 1e-12);
    }

    [Fact]
    public void Two_steps_are_the_bivariate_normal()
    {
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            double second = Math.Exp((12 * random.NextDouble()) - 8), a = (8 * random.NextDouble()) - 4, b = (8 * random.NextDouble()) - 4, total = Math.Sqrt(1 + second);
            Estimate found = GaussianWalk.Probability([0.3, -0.1], [1, second], [-Infinity, 0.2 - (b * total)], [0.3 + a, Infinity]);
            Assert.Equal(BivariateNormal.Cdf(a, b, -1 / total), found.Value, found.Error + 1e-14);
        }
    }

    [Fact]
    public void A_thin_layer_at_the_end_of_a_range_is_seen()
    {
        Estimate found = GaussianWalk.Probability([0, 0], [1, 1e-8], [-Infinity, -Infinity], [0, 0]);
        Assert.Equal(0.5 - (Math.Atan(1e-4) / Math.Tau), found.Value, found.Error);
    }

    [Fact]
    public void A_walk_without_variance_is_in_or_out()
    {
        Assert.Equal(new(1, 0), GaussianWalk.Probability([1, 1], [0, 0], [1, 0], [1, 2]));
        Assert.Equal(0, GaussianWalk.Probability([1, 1], [0, 1], [1.5, 0], [2, 2]).Value);
        Assert.Equal(0.5, GaussianWalk.Probability([1, 1], [0, 1], [0, 2], [2, Infinity]).Value, 1e-15);
    }
}
