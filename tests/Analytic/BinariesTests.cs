using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using static PdeBinaries.Analytic.PriceCondition;

namespace PdeBinaries.Tests.Analytic;

public class BinariesTests
{
    private static readonly Market Flat = new(spot: 100, rate: 0.05, volatility: 0.3, yield: 0.02);
    private static readonly Market Curved = Flat.WithRateCurve([0.3, 2], [0.01, 0.04])
        .WithVolatilityCurve([0.5, 1.5], [0.4, 0.3]);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-1.5)]
    public void Up_plus_down_is_the_binary_without_that_condition_at_every_order(double power)
    {
        for (int order = 1; order <= 12; order++)
        {
            PriceCondition[] conditions = [.. Enumerable.Range(1, order).Select(NthCondition)];
            int middle = order / 2;
            double date = conditions[middle].Date;
            double upPlusDown = ValueWith(Above(date, 103)) + ValueWith(Below(date, 103));
            Assert.Equal(ValueWith(Any(date)), upPlusDown, 1e-13 * Math.Pow(100, power));

            double ValueWith(PriceCondition replacement)
            {
                conditions[middle] = replacement;
                return Binaries.Power(Curved, power, conditions).Value;
            }
        }

        static PriceCondition NthCondition(int n) => n % 3 == 0 ? Below(0.2 * n, 130 - n) : Above(0.2 * n, 80 + n);
    }

    /// <summary>O and Choe, Theorem 4.2, which gives 1278.9928 as printed.</summary>
    [Fact]
    public void A_third_order_power_binary_has_the_value_found_by_quadrature() =>
        Assert.Equal(1652.8883, Binaries.Power(Flat, 2, Above(0.25, 95), Below(0.6, 110), Above(1, 100)).Value, 5e-5);

    [Fact]
    public void A_second_order_bond_is_a_bivariate_normal()
    {
        const double LogDrift = 0.03 - 0.045;
        static double D2(double level, double time) =>
            (Math.Log(100 / level) + (LogDrift * time)) / (0.3 * Math.Sqrt(time));
        double expected = Math.Exp(-0.1) * BivariateNormal.Cdf(D2(90, 0.5), -D2(120, 2), rho: -0.5);
        Assert.Equal(expected, Binaries.Bond(Flat, Above(0.5, 90), Below(2, 120)).Value, 1e-14);
    }

    [Fact]
    public void Intervals_add()
    {
        double Asset(PriceCondition first) => Binaries.Asset(Flat, first, Above(1, 100)).Value;
        PriceCondition inside = Between(0.5, 90, 110);
        var outside = new PriceCondition(0.5, new(0, 90), new(110, double.PositiveInfinity));
        Assert.Equal(Asset(Any(0.5)) - Asset(inside), Asset(outside), 1e-12);
    }

    [Fact]
    public void An_image_is_the_weighted_value_at_the_reflected_spot()
    {
        PriceCondition[] secondOrder = [Above(0.5, 85), Below(1, 120)];
        PriceCondition[] firstOrder = secondOrder[1..];
        double weight = Math.Pow(0.9, (0.06 / 0.09) - 1);
        Market reflected = Flat.WithSpot(81);
        foreach (PriceCondition[] conditions in new[] { secondOrder, firstOrder })
        {
            double expected = weight * Binaries.Asset(reflected, conditions).Value;
            Assert.Equal(expected, Binaries.Image(Flat, barrier: 90, power: 1, conditions).Value, 1e-12);
        }
    }

    [Fact]
    public void Markets_and_conditions_that_the_formulas_cannot_take_are_refused_by_name()
    {
        static string RefusedField(Func<object> call) => Assert.Throws<InvalidInputException>(call).Field;
        Assert.Equal("conditions", RefusedField(() => Binaries.Bond(Flat, Above(1, 90), Above(0.5, 90))));
        Assert.Equal("conditions", RefusedField(() => Binaries.Bond(Flat)));
        Assert.Equal("intervals", RefusedField(() => Between(1, 110, 90)));
        Assert.Equal("market", RefusedField(() => Binaries.Bond(Flat.WithCev(0.5), Any(1))));
        Assert.Equal("market", RefusedField(() => Binaries.Bond(Flat.WithDividends([0.5], [1]), Any(1))));
        Assert.Equal("market", RefusedField(() => Binaries.Image(Curved, 90, 0, Any(1))));
        Assert.Equal("vol", RefusedField(() => Binaries.Image(Flat.WithVolatility(0), 90, 0, Any(1))));
        Assert.Equal("corridor", RefusedField(() => Barriers.OneTouch(Flat, new(110, 90), 0, 1)));
    }
}
