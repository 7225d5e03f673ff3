using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;
using static PdeBinaries.Tests.OneAsset.Cases;
using static PdeBinaries.Tests.Terms.Textbook;

namespace PdeBinaries.Tests.Terms;

/// <summary>Quantos and proportional dividends.</summary>
public class MarketTermsTests
{
    private const double AssetRate = 0.01;
    private const double ExchangeVolatility = 0.12;
    private const double Correlation = -0.4;

    private static readonly Textbook Flat = Textbook.Usual;
    private static readonly Market Quanto = Flat.Market.WithQuanto(AssetRate, ExchangeVolatility, Correlation);

    public static TheoryData<PricingMethod> Engines => [PricingMethod.Pde, PricingMethod.Analytic];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_quantos_rate_only_discounts_and_its_vega_moves_its_drift(PricingMethod method) =>
        Flat.AssertPriceAndGreeks(
            market => WithQuantoDrift(market).Vanilla(1, 105, 2),
            new(Vanilla.Call(105, 2), Quanto),
            method
        );

    [Theory]
    [MemberData(nameof(Engines))]
    public void So_it_is_for_an_American(PricingMethod method)
    {
        Option put = Vanilla.Put(105, 1).American();
        var options = new PricingOptions { Method = method, Greeks = true };
        PriceResult plain = Pricer.Price(
            put,
            WithQuantoDrift(Flat).Market,
            options with
            {
                Method = PricingMethod.Analytic,
            }
        );
        PriceResult quanto = Pricer.Price(put, Quanto, options);
        (Greeks parts, Greeks greeks) = (plain.Greeks!, quanto.Greeks!);
        double partsError = parts.Errors.Vega + parts.Errors.Rho + parts.Errors.YieldRho;

        AssertAgree(plain, quanto);
        double vega = parts.Vega + (Correlation * ExchangeVolatility * parts.YieldRho);
        Assert.Equal(vega, greeks.Vega, greeks.Errors.Vega + partsError);
        Assert.Equal(parts.Rho + parts.YieldRho, greeks.Rho, greeks.Errors.Rho + partsError);
    }

    [Fact]
    public void A_quantos_drift_follows_a_local_volatility()
    {
        var flatGrid = LocalVolatility.FromGrid(
            [0, 1],
            [50, 200],
            [
                [0.4, 0.4],
                [0.4, 0.4],
            ]
        );
        double expected = WithQuantoDrift(Flat with { Volatility = 0.4 }).Vanilla(1, 105, 1);
        AssertIs(expected, ByPde(Vanilla.Call(105, 1), Quanto.WithLocalVolatility(flatGrid)));
    }

    [Theory]
    [InlineData(-0.9)]
    [InlineData(0.9)]
    public void A_quanto_whose_price_can_reach_zero_stays_there(double correlation)
    {
        // With beta 0 the price is a Brownian motion with a constant drift, so reflection gives its law.
        const double Deviation = 80;
        Market market = new Market(100, 0, Deviation / 100).WithCev(0).WithQuanto(0, 0.2, correlation);
        double drift = -correlation * 0.2 * Deviation;
        double reflection = Math.Exp(-2 * drift * 100 / (Deviation * Deviation));
        double endsAbove = N((100 + drift - 50) / Deviation) - (reflection * N((-100 + drift - 50) / Deviation));
        AssertIs(endsAbove, ByPde(Binary.CashOrNothing(OptionType.Call, 50, 1), market));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Proportional_dividends_before_expiry_scale_a_Europeans_spot(PricingMethod method) =>
        Flat.AssertPriceAndGreeks(
            market => (market with { Spot = market.Spot * 0.97 * 0.95 }).Vanilla(-1, 95, 1),
            new(Vanilla.Put(95, 1), Flat.Market.WithProportionalDividends([0.3, 0.8, 1.3], [0.03, 0.05, 0.5])),
            method
        );

    [Fact]
    public void A_proportional_dividend_can_knock_an_option_out()
    {
        // The price must be below 120 before it is halved, so it falls through the lower barrier.
        Market halved = Flat.Market.WithProportionalDividends([0.5], [0.5]);
        AssertIs(0, ByPde(Touch.NoTouch(Payoff.Cash(), 1, lower: 70, upper: 120), halved));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_barrier_sees_a_proportional_dividend_on_its_last_day(PricingMethod method)
    {
        // The price must stay above 90, and end above 90 / 0.95.
        Contract survives = Binary.CashOrNothing(OptionType.Call, 90 / 0.95, 1).DownAndOut(90);
        Market market = Flat.Market.WithProportionalDividends([1], [0.05]);
        AssertAgree(
            ByFormula(survives, Flat.Market),
            Pricer.Price(Touch.NoTouch(Payoff.Cash(), 1, lower: 90), market, new() { Method = method })
        );
    }

    private static Textbook WithQuantoDrift(Textbook market) =>
        market with
        {
            Yield = market.Rate - AssetRate + market.Yield + (Correlation * market.Volatility * ExchangeVolatility),
        };
}
