using PdeBinaries.Analytic;

namespace PdeBinaries.Tests.Analytic;

/// <summary>Expected values are from mpmath at 30 digits.</summary>
public class NormalTests
{
    [Theory]
    [InlineData(-37.0, 5.725571222524577e-300, -689.0305855768906)]
    [InlineData(-20.5, 1.0764673258790961e-93, -214.0667289632638)]
    [InlineData(-8.0, 6.220960574271784e-16, -35.01343715991455)]
    [InlineData(-3.3, 0.0004834241423837775, -7.634616148071127)]
    [InlineData(-1.0, 0.15865525393145705, -1.8410216450092636)]
    [InlineData(-0.01, 0.4960106436853684, -0.7011578934443701)]
    [InlineData(0.4, 0.6554217416103242, -0.42247637022777607)]
    [InlineData(2.0, 0.9772498680518208, -0.02301290932896349)]
    [InlineData(7.0, 0.9999999999987201, -1.279812543886654e-12)]
    public void The_distribution_keeps_its_digits_in_the_tail(double x, double cdf, double log)
    {
        Assert.Equal(1, Normal.Cdf(x) / cdf, 1e-15);
        Assert.Equal(1, Normal.LogCdf(x) / log, 2e-15);
    }

    [Fact]
    public void The_logarithm_outlives_underflow() => Assert.Equal(-500007.82669481216, Normal.LogCdf(-1000), 1e-9);

    [Theory]
    [InlineData(0.3, -0.4, 0.5, 0.28303484448756594)]
    [InlineData(1.2, 1.1, 0.92, 0.8408158522999574)]
    [InlineData(0.5, 0.52, 0.93, 0.6423752527812756)]
    [InlineData(-0.1, 0.2, 0.926, 0.4408714724644134)]
    [InlineData(-1, 1.3, -0.95, 0.06781611097958326)]
    [InlineData(0.7, 0.7001, 0.999999, 0.7578753554419413)]
    [InlineData(2, -1.9, -0.9999, 0.005966427867822686)]
    [InlineData(-3, -2, 0.1, 6.280664494692492e-05)]
    [InlineData(-6, 5, -0.7, 8.188919350293795e-10)]
    [InlineData(0, 0, -0.924, 0.06244987949266387)]
    [InlineData(-0.3, 0.4, 0.95, 0.3814901660178736)]
    [InlineData(0, 3, 1, 0.5)]
    [InlineData(-1, 0.5, -1, 0)]
    [InlineData(double.PositiveInfinity, 0, 0.3, 0.5)]
    [InlineData(double.NegativeInfinity, 0, 0.3, 0)]
    public void The_bivariate_distribution_is_good_to_rounding(double a, double b, double rho, double expected) =>
        Assert.Equal(expected, BivariateNormal.Cdf(a, b, rho), 1e-15);
}
