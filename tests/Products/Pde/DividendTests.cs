using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>Cash dividends, as drops of the spot and escrowed.</summary>
public class DividendTests
{
    [Fact]
    public void Escrowed_dividends_keep_in_out_parity_over_a_long_volatile_life()
    {
        Market market = new Market(1367, 0.021, 1.05, 0.078).WithDividends([7.35], [114], DividendModel.Escrowed);
        Option call = Vanilla.Call(73.3, 13.5);
        PriceResult knockIn = ByPde(call.UpAndIn(25_000), market);
        PriceResult knockOut = ByPde(call.UpAndOut(25_000), market, tolerance: 1e-7);

        Assert.Equal(ByFormula(call, market).Value, knockIn.Value + knockOut.Value, knockIn.Error + knockOut.Error);
    }

    [Fact]
    public void A_dividend_above_the_price_leaves_a_put_its_strike()
    {
        PriceResult put = Pricer.Price(Vanilla.Put(100, 1), Usual.WithDividends([0.5], [1000]));

        Assert.Equal(100 * Math.Exp(-0.05), put.Value, put.Error);
    }

    [Fact]
    public void At_a_zero_rate_a_call_is_exercised_just_before_a_last_dividend()
    {
        Market market = new Market(100, 0, 0.2).WithDividends([1], [5]);
        PriceResult call = Pricer.Price(Vanilla.Call(100, 1).American(), market);

        Assert.Equal(AtTheMoneyPrice, call.Value, call.Error);
    }

    [Fact]
    public void Delta_and_gamma_match_bumped_prices_under_large_dividends()
    {
        const double Bump = 0.5;
        Market market = Usual.WithDividends([0.3, 0.8], [12, 15]);
        Option call = Vanilla.Call(90, 1).American();
        double PriceAt(double spot) => ByPde(call, market.WithSpot(spot), tolerance: 1e-8).Value;

        double up = PriceAt(100 + Bump);
        double down = PriceAt(100 - Bump);
        Greeks greeks = Pricer.Price(call, market, Pde with { Greeks = true }).Greeks!;
        Assert.Equal((up - down) / (2 * Bump), greeks.Delta, 1e-4);
        Assert.Equal((up - (2 * PriceAt(100)) + down) / (Bump * Bump), greeks.Gamma, 3e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.005)]
    public void Nobody_exercises_between_a_dividend_and_the_barrier_of_its_date(double volatility)
    {
        Market market = new Market(100, 0, volatility).WithDividends([0.5], [20]);
        var barrier = BarrierTerms.At(BarrierType.DownOut, 90);
        foreach (Option put in new[] { Vanilla.Put(95, 1).American(), Binary.CashOrNothing(Put, 95, 1).American() })
        {
            Assert.Equal(0, ByPde(put.WithBarrier(barrier.MonitoredAt([0.5])), market).Value, 1e-6);
            Assert.Equal(0, ByPde(put.WithBarrier(barrier.During(0.5)), market).Value, 1e-6);
        }

        Contract withoutBarrier = Contract.Anytime(0.5, Contract.Pay(Payoff.Gap(Put, 95)));
        Assert.Equal(15, ByPde(withoutBarrier, market).Value, 1e-4);
    }

    /// <summary>
    /// The expected value integrates the Black-Scholes put over the price on the ex-date, by SciPy's quadrature.
    /// </summary>
    [Fact]
    public void A_grid_that_follows_the_drift_still_reaches_down_to_zero()
    {
        var flat = new Market(5598.875260811753, -0.0188027295278398, 1.297550051662737, 0.10065387796641041);
        Market market = flat.WithDividends([14.059217390555993], [19.508070155660153]);
        PriceResult put = ByPde(Vanilla.Put(327.9562144375431, 18.47884655626172), market);

        Assert.Equal(461.450984636, put.Value, put.Error);
    }

    [Fact]
    public void A_far_edge_leaves_no_layer_for_the_next_slice_to_magnify()
    {
        var flat = new Market(69.42, 0.0228, 0.0124, 0.1215);
        Market market = flat.WithDividends([2.6, 2.9, 4.69], [1.26, 1.64, 0.48], DividendModel.Escrowed);
        Option put = Binary.AssetOrNothing(Put, 62.13, 4.94).American();

        AssertAgree(ByPde(put, market, tolerance: 1e-8), ByPde(put, market));
    }
}
