using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests;

/// <summary>Greeks where a price is not smooth over the usual bump.</summary>
public class GreeksNearKinksTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);

    // Black and Scholes's call at the money, for a year, in the flat market.
    private static readonly double CallDelta = Normal.Cdf(0.35);
    private static readonly double CallVega = 100 * Normal.Pdf(0.35);

    public static TheoryData<PricingMethod> Engines => GreekErrorTests.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public void As_time_passes_todays_fixing_becomes_a_past_one(PricingMethod method)
    {
        const double Moment = 1e-5;
        Func<double[], double[], Contract>[] products =
        [
            (dates, past) => Lookback.Discrete(OptionType.Put, strike: null, dates, dates[^1], past),
            (dates, past) => Lookback.Discrete(OptionType.Call, strike: 95, dates, dates[^1], past),
            (dates, past) => Asian.Geometric(OptionType.Call, strike: 95, dates, dates[^1], past),
            (dates, past) => Asian.Geometric(OptionType.Call, strike: null, dates, dates[^1], past),
        ];
        var exactly = new PricingOptions { Method = PricingMethod.Analytic, Tolerance = 1e-12 };
        foreach (Func<double[], double[], Contract> product in products)
        {
            Contract today = product([0, 0.5, 1], []);
            Contract later = product([0.5 - Moment, 1 - Moment], [100]);
            double change = Pricer.Price(later, Flat, exactly).Value - Pricer.Price(today, Flat, exactly).Value;

            Greeks greeks = GreeksOf(new(today, Flat), method);
            Assert.Equal(change / Moment, greeks.Theta, greeks.Errors.Theta + 1e-4);
        }
    }

    /// <summary>Nothing is uncertain after the first shout, and the forward rises, so this is a plain call.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public void Vega_holds_where_a_curve_has_no_forward_variance(PricingMethod method)
    {
        Market market = Flat.WithVolatilityCurve([0.25, 1], [0.4, 0.2]);
        Greeks greeks = GreeksOf(new(Lookback.Shout(OptionType.Call, 100, [0.25, 0.5], 1), market), method);
        Assert.Equal(CallVega, greeks.Vega, greeks.Errors.Vega);
        Assert.InRange(greeks.Errors.Vega, 0, 0.02);
    }

    /// <summary>The compound call is certain to be exercised, by a hair, so it is a forward.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public void A_kink_within_the_first_bump_is_stepped_short_of(PricingMethod method)
    {
        Contract compound = MultiExpiry.Compound(OptionType.Call, 5, 0.5, OptionType.Call, 100, 1);
        Greeks greeks = GreeksOf(new(compound, Flat.WithVolatility(0)), method);
        Assert.Equal(-100, greeks.YieldRho, greeks.Errors.YieldRho);
        Assert.InRange(greeks.Errors.YieldRho, 0, 0.1);
        Assert.Equal(0, greeks.Vega, greeks.Errors.Vega);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Where_the_price_jumps_the_bar_is_wider_than_the_Greek(PricingMethod method)
    {
        Greeks greeks = GreeksOf(new(Binary.CashOrNothing(OptionType.Put, 100, 1), new Market(100, 0, 0)), method);
        Assert.InRange(Math.Abs(greeks.Vega), 0, greeks.Errors.Vega);
        Assert.InRange(Math.Abs(greeks.Rho), 0, greeks.Errors.Rho);
    }

    [Theory]
    [InlineData(PricingMethod.Analytic, 99.9, 1, 1e-6)]
    [InlineData(PricingMethod.Analytic, 100, 0.5, 2)]
    [InlineData(PricingMethod.Pde, 99.9, 1, 1)]
    [InlineData(PricingMethod.Pde, 100, 0.5, 4)]
    public void Of_two_assets_that_move_as_one_the_dearer_has_the_delta(
        PricingMethod method,
        double secondSpot,
        double shareOfFirst,
        double widestBar
    )
    {
        var market = new MultiAssetMarket([100, secondSpot], 0.05, [0.2, 0.2], [1]);
        Greeks greeks = GreeksOf(new(Rainbow.Create(RainbowPayoff.CallOnMax, 100, 1), market), method);
        Assert.Equal(shareOfFirst * CallDelta, greeks.Delta, greeks.Errors.Delta);
        Assert.InRange(greeks.Errors.Delta, 0, widestBar);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void An_expired_rainbow_on_its_strike_has_half_a_delta(PricingMethod method)
    {
        var market = new MultiAssetMarket([100, 90], 0.05, [0.2, 0.2], [0.5]);
        Greeks greeks = GreeksOf(new(Rainbow.Create(RainbowPayoff.CallOnMax, 100, 0), market), method);
        Assert.Equal(0.5, greeks.Delta, 1e-6);
        Assert.Equal(0, greeks.Gamma, 1e-5);
        Assert.Equal(0, greeks.Theta);
    }

    /// <summary>Between levels so close, the value falls in a straight line from the strike to nothing.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public void A_steep_deltas_bar_covers_the_rounding_of_its_levels(PricingMethod method)
    {
        const double Strike = 0.33;
        const double Barrier = 0.330000002;
        Option put = Binary.CashOrNothing(OptionType.Put, Strike, 1).American().UpAndOut(Barrier);
        Greeks greeks = GreeksOf(new(put, new Market(0.330000001, 0, 0.8)), method);
        Assert.Equal(-1 / (Barrier - Strike), greeks.Delta, greeks.Errors.Delta);
        Assert.InRange(greeks.Errors.Delta, 0, 1e-6 * Math.Abs(greeks.Delta));
    }

    [Fact]
    public void The_bars_of_undamped_steps_cover_their_ringing()
    {
        Option put = Vanilla.Put(100, 1).DownAndOut(90);
        PriceResult truth = Pricer.Price(put, Flat, new() { Method = PricingMethod.Analytic, Greeks = true });
        PriceResult rung = Pricer.Price(put, Flat, new() { Scheme = Scheme.UndampedCrankNicolson, Greeks = true });
        Assert.Equal(truth.Value, rung.Value, rung.Error);
        Assert.All(GreekErrorTests.EachGreek, greek =>
            Assert.Equal(
                greek(truth.Greeks!),
                greek(rung.Greeks!),
                greek(rung.Greeks!.Errors) + greek(truth.Greeks!.Errors)
            )
        );
    }

    private static Greeks GreeksOf(Trade trade, PricingMethod method) =>
        Pricer.Price(trade, new() { Method = method, Greeks = true }).Greeks!;
}
