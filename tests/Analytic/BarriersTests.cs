using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using static PdeBinaries.Analytic.PriceCondition;

namespace PdeBinaries.Tests.Analytic;

/// <summary>Eight-decimal figures are the corrected values of Gao and Wei's examples, on which images and a sine series or Laplace inversion agree.</summary>
public class BarriersTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void The_American_cash_put_is_a_one_touch() => Assert.Equal(0.61528143, Barriers.OneTouch(new(12, 0.1, 0.4), new(10, Infinity), 0, 1).Value, 5e-9);

    [Theory]
    [InlineData(9, 0.02057316)]
    [InlineData(12, 0.10599664)]
    [InlineData(15, 0.28004765)]
    public void The_American_knock_in_is_equation_3_14(double spot, double expected) =>
        Assert.Equal(expected, Barriers.AmericanKnockIn(new(spot, 0.1, 0.4), 10, 15, 0, 1).Value, 5e-9);

    [Theory]
    [InlineData(10.5, 0, 15, 0, 0.47929656)]
    [InlineData(14, 0, 15, 0, 0.00014734)]
    [InlineData(10.5, 0, 11, 0, 0.37671925)]
    [InlineData(9.5, 0, 6, 0, 0.72939461)]
    [InlineData(9.5, 0, 9, 1, 6.12828899)]
    [InlineData(10.5, 0.03, 11, 1, 4.44905486)]
    [InlineData(9.5, 0, 11, 1, 9.5)]
    [InlineData(11, 0, 11, 0, 0)]
    public void The_American_knock_out_is_equation_4_20(double spot, double yield, double barrier, double power, double expected) =>
        Assert.Equal(expected, Barriers.AmericanKnockOut(new(spot, 0.05, 0.1, yield), 10, barrier, power, 1).Value, 5e-9);

    [Fact]
    public void The_European_asset_knock_outs_are_equations_4_39_and_4_40()
    {
        Assert.Equal(4.11381536, Barriers.KnockOut(new(9.5, 0.05, 0.1), new(9, Infinity), 1, Above(1, 10)).Value, 5e-9);
        Assert.Equal(1.14198282, Barriers.KnockOut(new(10.5, 0.05, 0.1), new(0, 11), 1, Below(1, 10)).Value, 5e-9);
    }

    /// <summary>The sine series of a driftless path from the middle of a corridor has no even terms. Narrow corridors take the tapered sum.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.1)]
    [InlineData(0.03)]
    [InlineData(0.016)]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    public void A_symmetric_corridor_agrees_with_its_sine_series(double half)
    {
        var market = new Market(1, 0.02, 0.2);
        var corridor = new Interval(Math.Exp(-half), Math.Exp(half));
        double stay = 0, late = 0;
        for (int n = 1; n < 200; n += 2)
        {
            double decay = Math.Pow(n * Math.PI * 0.2 / half, 2) / 8, term = (n % 4 == 1 ? 4 : -4) / (n * Math.PI) * Math.Exp(-0.02 - decay);
            (stay, late) = (stay + term, late + (term * decay / (decay + 0.02)));
        }

        Assert.Equal(stay, Barriers.KnockOut(market, corridor, 0, Any(1)).Value, 1e-14);
        Assert.Equal(Math.Exp(-0.02) - stay, Barriers.KnockIn(market, corridor, 0, Any(1)).Value, 1e-14);
        Assert.Equal((1 / Math.Cosh(half)) - late, Barriers.OneTouch(market, corridor, 0, 1).Value, 1e-14);
    }

    [Fact]
    public void A_touch_with_an_imaginary_root_is_the_integral_of_the_hitting_density()
    {
        const double Rate = -0.02, Drift = -0.005, Distance = 0.25;
        static double Density(double t) => Distance / (0.1 * Math.Sqrt(Math.Tau * t * t * t)) * Math.Exp((-Rate * t) - (Math.Pow(Distance - (Drift * t), 2) / (0.02 * t)));
        double expected = MathNet.Numerics.Integrate.GaussLegendre(Density, 0, 30, 1024);
        Assert.Equal(expected, Barriers.OneTouch(new(1, Rate, 0.1, Rate), new(0, Math.Exp(Distance)), 0, 30).Value, 1e-13);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Without_volatility_the_forward_decides(double volatility)
    {
        var market = new Market(100, 0.1, volatility);
        Assert.Equal(100 / 105.0, Barriers.OneTouch(market, new(99.9, 105), 0, 1).Value, 1e-12);
        Assert.Equal(0, Barriers.OneTouch(market, new(99.9, 111), 0, 1).Value, 1e-12);
        Assert.Equal(100, Barriers.KnockOut(market, new(99.9, 111), 1, Above(1, 110)).Value, 1e-12);
        Assert.Equal(0, Barriers.KnockOut(market, new(0, 110), 1, Any(1)).Value, 1e-12);
        Assert.Equal(0, Barriers.AmericanKnockIn(market, 101, 105, 0, 1).Value, 1e-12);
    }
}
