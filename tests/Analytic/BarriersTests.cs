using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using static PdeBinaries.Analytic.PriceCondition;

namespace PdeBinaries.Tests.Analytic;

/// <summary>
/// Eight-decimal figures are the corrected values of Gao and Wei's examples, on which images and a sine series or
/// Laplace inversion agree.
/// </summary>
public class BarriersTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void The_American_cash_put_is_a_one_touch()
    {
        var market = new Market(spot: 12, rate: 0.1, volatility: 0.4);
        Estimate put = Barriers.OneTouch(market, corridor: new(10, Infinity), power: 0, expiry: 1);
        Assert.Equal(0.61528143, put.Value, 5e-9);
    }

    [Theory]
    [InlineData(9, 0.02057316)]
    [InlineData(12, 0.10599664)]
    [InlineData(15, 0.28004765)]
    public void The_American_knock_in_is_equation_3_14(double spot, double expected)
    {
        var market = new Market(spot, rate: 0.1, volatility: 0.4);
        Estimate put = Barriers.AmericanKnockIn(market, strike: 10, barrier: 15, power: 0, expiry: 1);
        Assert.Equal(expected, put.Value, 5e-9);
    }

    [Theory]
    [InlineData(10.5, 0, 15, 0, 0.47929656)]
    [InlineData(14, 0, 15, 0, 0.00014734)]
    [InlineData(10.5, 0, 11, 0, 0.37671925)]
    [InlineData(9.5, 0, 6, 0, 0.72939461)]
    [InlineData(9.5, 0, 9, 1, 6.12828899)]
    [InlineData(10.5, 0.03, 11, 1, 4.44905486)]
    [InlineData(9.5, 0, 11, 1, 9.5)]
    [InlineData(11, 0, 11, 0, 0)]
    public void The_American_knock_out_is_equation_4_20(
        double spot,
        double yield,
        double barrier,
        double power,
        double expected
    )
    {
        var market = new Market(spot, rate: 0.05, volatility: 0.1, yield);
        Estimate binary = Barriers.AmericanKnockOut(market, strike: 10, barrier, power, expiry: 1);
        Assert.Equal(expected, binary.Value, 5e-9);
    }

    [Fact]
    public void The_European_asset_knock_outs_are_equations_4_39_and_4_40()
    {
        Estimate call = Barriers.KnockOut(new(9.5, 0.05, 0.1), corridor: new(9, Infinity), power: 1, Above(1, 10));
        Estimate put = Barriers.KnockOut(new(10.5, 0.05, 0.1), corridor: new(0, 11), power: 1, Below(1, 10));
        Assert.Equal(4.11381536, call.Value, 5e-9);
        Assert.Equal(1.14198282, put.Value, 5e-9);
    }

    /// <summary>
    /// The sine series of a driftless path from the middle of a corridor has no even terms. Narrow corridors take the
    /// tapered sum.
    /// </summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.1)]
    [InlineData(0.03)]
    [InlineData(0.016)]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    public void A_symmetric_corridor_agrees_with_its_sine_series(double halfWidth)
    {
        const double Rate = 0.02;
        const double Volatility = 0.2;
        var market = new Market(spot: 1, Rate, Volatility);
        var corridor = new Interval(Math.Exp(-halfWidth), Math.Exp(halfWidth));
        double noTouch = 0;
        double touchAfterExpiry = 0;
        for (int n = 1; n < 200; n += 2)
        {
            double decay = Math.Pow(n * Math.PI * Volatility / halfWidth, 2) / 8;
            double sign = n % 4 == 1 ? 1 : -1;
            double term = 4 * sign / (n * Math.PI) * Math.Exp(-Rate - decay);
            noTouch += term;
            touchAfterExpiry += term * decay / (decay + Rate);
        }

        double touchEver = 1 / Math.Cosh(halfWidth);
        Assert.Equal(noTouch, Barriers.KnockOut(market, corridor, power: 0, Any(1)).Value, 1e-14);
        Assert.Equal(Math.Exp(-Rate) - noTouch, Barriers.KnockIn(market, corridor, power: 0, Any(1)).Value, 1e-14);
        Assert.Equal(
            touchEver - touchAfterExpiry,
            Barriers.OneTouch(market, corridor, power: 0, expiry: 1).Value,
            1e-14
        );
    }

    [Fact]
    public void A_touch_with_an_imaginary_root_is_the_integral_of_the_hitting_density()
    {
        const double Rate = -0.02;
        const double Volatility = 0.1;
        const double Drift = -0.005;
        const double Distance = 0.25;
        const double Expiry = 30;
        var market = new Market(spot: 1, Rate, Volatility, yield: Rate);
        Estimate touch = Barriers.OneTouch(market, corridor: new(0, Math.Exp(Distance)), power: 0, Expiry);
        double expected = MathNet.Numerics.Integrate.GaussLegendre(DiscountedDensity, 0, Expiry, order: 1024);
        Assert.Equal(expected, touch.Value, 1e-13);

        static double DiscountedDensity(double t)
        {
            double z = (Distance - (Drift * t)) / (Volatility * Math.Sqrt(t));
            return Distance / (Volatility * Math.Sqrt(Math.Tau * t * t * t)) * Math.Exp((-Rate * t) - (z * z / 2));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Without_volatility_the_forward_decides(double volatility)
    {
        // The forward rises from 100 to 110.52.
        var market = new Market(spot: 100, rate: 0.1, volatility);
        Assert.Equal(100 / 105.0, Barriers.OneTouch(market, new(99.9, 105), power: 0, expiry: 1).Value, 1e-12);
        Assert.Equal(0, Barriers.OneTouch(market, new(99.9, 111), power: 0, expiry: 1).Value, 1e-12);
        Assert.Equal(100, Barriers.KnockOut(market, new(99.9, 111), power: 1, Above(1, 110)).Value, 1e-12);
        Assert.Equal(0, Barriers.KnockOut(market, new(0, 110), power: 1, Any(1)).Value, 1e-12);
        Assert.Equal(0, Barriers.AmericanKnockIn(market, strike: 101, barrier: 105, power: 0, expiry: 1).Value, 1e-12);
    }
}
