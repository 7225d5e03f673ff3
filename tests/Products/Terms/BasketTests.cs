using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;
using static PdeBinaries.Tests.Terms.Textbook;

namespace PdeBinaries.Tests.Terms;

public class BasketTests
{
    private const double Correlation = 0.4;

    private static readonly Textbook First = Textbook.Usual;
    private static readonly Textbook Second = First with { Spot = 90, Volatility = 0.35, Yield = 0.06 };
    private static readonly MultiAssetMarket Pair = MultiAssetMarket.Of([First.Market, Second.Market], [Correlation]);

    [Theory]
    [InlineData(PricingMethod.Pde, -1, 0)]
    [InlineData(PricingMethod.Pde, -1, -15)]
    [InlineData(PricingMethod.Pde, 0.5, 150)]
    [InlineData(PricingMethod.Analytic, -1, 0)]
    [InlineData(PricingMethod.Analytic, -1, -15)]
    [InlineData(PricingMethod.Analytic, 0.5, 150)]
    public void Given_the_second_price_it_is_a_vanilla_on_the_first(PricingMethod method, double weight, double strike)
    {
        double Given(double z)
        {
            double shared = Correlation * First.Volatility;
            double forward = First.Forward(1) * Lognormal(shared, z);
            double second = Second.Forward(1) * Lognormal(Second.Volatility, z);
            return BlackAtAnyStrike(1, forward, strike - (weight * second), First.Variance(1) - (shared * shared));
        }

        var basket = Basket.Create(OptionType.Call, [1, weight], strike, 1);
        AssertIs(First.Discount(1) * Mean(Given), Priced(basket, Pair, method), slack: 1e-8);
    }

    [Fact]
    public void Three_independent_assets_are_a_double_integral()
    {
        Textbook third = First with { Spot = 50, Volatility = 0.15 };
        double Given(double y, double z)
        {
            double second = Second.Forward(1) * Lognormal(Second.Volatility, y);
            double others = (0.5 * third.Forward(1) * Lognormal(third.Volatility, z)) - second;
            return BlackAtAnyStrike(-1, First.Forward(1), 40 - others, First.Variance(1));
        }

        var market = MultiAssetMarket.Of([First.Market, Second.Market, third.Market], [0, 0, 0]);
        var basket = Basket.Create(OptionType.Put, [1, -1, 0.5], 40, 1);
        double expected = First.Discount(1) * Mean(y => Mean(z => Given(y, z)));
        AssertIs(expected, Priced(basket, market, PricingMethod.Auto), slack: 1e-8);
        Assert.Equal(PriceStatus.Unsupported, Priced(basket, market, PricingMethod.Pde).Status);
        Assert.Equal(PriceStatus.Unsupported, Priced(basket.American(), market, PricingMethod.Auto).Status);
    }

    [Fact]
    public void Ten_copies_of_one_asset_are_that_asset()
    {
        var market = MultiAssetMarket.Of(Enumerable.Repeat(First.Market, 10), Enumerable.Repeat(1.0, 45));
        var basket = Basket.Create(OptionType.Call, Enumerable.Repeat(0.1, 10), 105, 1);
        AssertIs(First.Vanilla(1, 105, 1), Priced(basket, market, PricingMethod.Auto));
    }

    /// <summary>Bjerksund and Stensland (1993): in units of the second asset, its yield is the rate.</summary>
    [Fact]
    public void An_American_exchange_is_an_American_call_on_the_ratio()
    {
        double covariance = Correlation * First.Volatility * Second.Volatility;
        double volatility = Math.Sqrt(First.Variance(1) + Second.Variance(1) - (2 * covariance));
        var ratio = new Market(Second.Spot, rate: First.Yield, volatility, Second.Yield);
        PriceResult call = Price(new(Vanilla.Call(First.Spot, 1).American(), ratio), tolerance: 1e-8);

        Basket exchange = Basket.Create(OptionType.Call, [-1, 1], 0, 1).American();
        AssertIs(call.Value, Pricer.Price(new(exchange, Pair), new() { Tolerance = 1e-4 }), slack: call.Error);
    }

    [Theory]
    [InlineData(PricingMethod.Pde)]
    [InlineData(PricingMethod.Analytic)]
    public void Under_curves_the_covariance_follows_the_forward_volatilities(PricingMethod method)
    {
        // The first asset has 40% for half a year and then 10%; the second 20% and then 30%.
        Market Stepped(Textbook asset, double early, double late) =>
            asset
                .Market.WithVolatilityCurve([0.5, 1], [early, Math.Sqrt(((early * early) + (late * late)) / 2)])
                .WithRateCurve([0.5, 1], [0.01, 0.05]);
        double RatioVariance(double first, double second) =>
            0.5 * ((first * first) + (second * second) - (2 * Correlation * first * second));

        var market = MultiAssetMarket.Of([Stepped(First, 0.4, 0.1), Stepped(Second, 0.2, 0.3)], [Correlation]);
        double variance = RatioVariance(0.4, 0.2) + RatioVariance(0.1, 0.3);
        double margrabe = First.Discount(1) * Black(1, First.Forward(1), Second.Forward(1), variance);
        AssertIs(margrabe, Priced(Basket.Create(OptionType.Call, [1, -1], 0, 1), market, method));
    }

    private static double Lognormal(double deviation, double z) => Math.Exp(deviation * (z - (deviation / 2)));

    private static PriceResult Priced(Basket basket, MultiAssetMarket market, PricingMethod method) =>
        Pricer.Price(new(basket, market), new() { Method = method });
}
