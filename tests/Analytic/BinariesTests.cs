using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using static PdeBinaries.Analytic.PriceCondition;

namespace PdeBinaries.Tests.Analytic;

public class BinariesTests
{
    private static readonly Market Flat = new(100, 0.05, 0.3, 0.02);
    private static readonly Market Curved = Flat.WithRateCurve([0.3, 2], [0.01, 0.04]).WithVolatilityCurve([0.5, 1.5], [0.4, 0.3]);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-1.5)]
    public void Up_plus_down_is_the_binary_without_that_condition_at_every_order(double power)
    {
        for (int order = 1; order <= 12; order++)
        {
            PriceCondition[] all = [.. Enumerable.Range(1, order).Select(i => i % 3 == 0 ? Below(0.2 * i, 130 - i) : Above(0.2 * i, 80 + i))];
            double With(PriceCondition middle) => Binaries.Power(Curved, power, [.. all[..(order / 2)], middle, .. all[((order / 2) + 1)..]]).Value;
            double date = all[order / 2].Date;
            Assert.Equal(With(Any(date)), With(Above(date, 103)) + With(Below(date, 103)), 1e-13 * Math.Pow(100, power));
        }
    }

    /// <summary>O and Choe, Theorem 4.2, which gives 1278.9928 as printed.</summary>
    [Fact]
    public void A_third_order_power_binary_has_the_value_found_by_quadrature() =>
        Assert.Equal(1652.8883, Binaries.Power(Flat, 2, Above(0.25, 95), Below(0.6, 110), Above(1, 100)).Value, 5e-5);

    [Fact]
    public void A_second_order_bond_is_a_bivariate_normal()
    {
        static double D(double level, double time) => (Math.Log(100 / level) + ((0.03 - 0.045) * time)) / (0.3 * Math.Sqrt(time));
        double expected = Math.Exp(-0.1) * BivariateNormal.Cdf(D(90, 0.5), -D(120, 2), -0.5);
        Assert.Equal(expected, Binaries.Bond(Flat, Above(0.5, 90), Below(2, 120)).Value, 1e-14);
    }

    [Fact]
    public void Intervals_add()
    {
        double Asset(PriceCondition first) => Binaries.Asset(Flat, first, Above(1, 100)).Value;
        Assert.Equal(Asset(Any(0.5)) - Asset(Between(0.5, 90, 110)), Asset(new(0.5, new(0, 90), new(110, double.PositiveInfinity))), 1e-12);
    }

    [Fact]
    public void An_image_is_the_weighted_value_at_the_reflected_spot()
    {
        PriceCondition[] conditions = [Above(0.5, 85), Below(1, 120)];
        foreach (PriceCondition[] some in new[] { conditions, conditions[1..] })
        {
            double expected = Math.Pow(0.9, (0.06 / 0.09) - 1) * Binaries.Asset(Flat.WithSpot(81), some).Value;
            Assert.Equal(expected, Binaries.Image(Flat, 90, 1, some).Value, 1e-12);
        }
    }

    [Fact]
    public void Markets_and_conditions_that_the_formulas_cannot_take_are_refused_by_name()
    {
        static string Refused(Func<object> call) => Assert.Throws<InvalidInputException>(call).Field;
        Assert.Equal("conditions", Refused(() => Binaries.Bond(Flat, Above(1, 90), Above(0.5, 90))));
        Assert.Equal("conditions", Refused(() => Binaries.Bond(Flat)));
        Assert.Equal("intervals", Refused(() => Between(1, 110, 90)));
        Assert.Equal("market", Refused(() => Binaries.Bond(Flat.WithCev(0.5), Any(1))));
        Assert.Equal("market", Refused(() => Binaries.Bond(Flat.WithDividends([0.5], [1]), Any(1))));
        Assert.Equal("market", Refused(() => Binaries.Image(Curved, 90, 0, Any(1))));
        Assert.Equal("vol", Refused(() => Binaries.Image(Flat.WithVolatility(0), 90, 0, Any(1))));
        Assert.Equal("corridor", Refused(() => Barriers.OneTouch(Flat, new(110, 90), 0, 1)));
    }
}
