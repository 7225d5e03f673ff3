using CsCheck;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Studies;

public class ImpliedVolatilityTests
{
    // With no rate this pays N(-k / v - v / 2), where k = ln 1.1. Its peak is N(-sqrt(2k)), at v = sqrt(2k).
    private static readonly Trade CashCall = new(
        Binary.CashOrNothing(OptionType.Call, 110, 1),
        new Market(100, 0, 0.2)
    );
    private static readonly double Moneyness = Math.Log(1.1);
    private static readonly double PeakVolatility = Math.Sqrt(2 * Moneyness);

    [Fact]
    public void The_volatility_that_made_a_price_is_recovered()
    {
        var cases = Gen.Select(
            Gen.Int[0, 5],
            Gen.Int[0, 3],
            Gen.Double[0.1, 0.6],
            Gen.Double[92, 108],
            Gen.Double[0.6, 2],
            Gen.Double[-0.01, 0.06]
        );
        var random = new PCG(1, 20);
        for (int i = 0; i < 36; i++)
        {
            var (product, model, volatility, strike, expiry, rate) = cases.Generate(random, null, out _);
            Contract contract = OptionOf(product, strike, expiry);
            Market market = MarketOf(model, new Market(100, rate, volatility, 0.01));
            double quote = Pricer.Price(contract, market, new() { Tolerance = 1e-7 }).Value;
            var withWrongVolatility = new Trade(contract, market.WithVolatility(0.9));
            var implied = ImpliedVolatility.Of(withWrongVolatility, quote, lowest: 0.05, highest: 1);

            Assert.True(implied.Status == PriceStatus.Ok, $"case {i}: {implied.Message}");
            Assert.Contains(implied.Roots, root =>
                Math.Abs(root.Value - volatility) <= root.Error + 1e-5 && root.Error < 2e-3
            );
        }
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.3)]
    [InlineData(0.435)]
    public void A_binary_has_two_roots_however_close(double volatility)
    {
        var implied = ImpliedVolatility.Of(CashCall, Price(volatility));

        Assert.Equal((PriceStatus.Ok, 2), (implied.Status, implied.Roots.Count));
        Assert.Equal(volatility, implied.Roots[0].Value, 1e-9);
        Assert.Equal(2 * Moneyness / volatility, implied.Roots[1].Value, 1e-9);
    }

    [Theory]
    [InlineData(PricingMethod.Analytic, 0)]
    [InlineData(PricingMethod.Analytic, 5e-7)]
    [InlineData(PricingMethod.Pde, 0)]
    public void A_quote_at_the_peak_is_one_tangent_root(PricingMethod method, double excess)
    {
        double quote = Price(PeakVolatility) + excess;
        var implied = ImpliedVolatility.Of(CashCall, quote, options: new() { Method = method });

        Assert.Equal(PriceStatus.Ok, implied.Status);
        Assert.Equal(PeakVolatility, Assert.Single(implied.Roots).Value, 1e-3);
    }

    [Fact]
    public void A_quote_out_of_reach_gives_the_prices_that_can_be_reached()
    {
        var implied = ImpliedVolatility.Of(CashCall, quote: 0.5, lowest: 0.1, highest: 1);

        Assert.Equal(PriceStatus.Failed, implied.Status);
        Assert.Empty(implied.Roots);
        Assert.Equal(Price(0.1), implied.Reachable!.Value.Lowest, 1e-8);
        Assert.Equal(Price(PeakVolatility), implied.Reachable.Value.Highest, 1e-8);
    }

    [Fact]
    public void A_price_that_ignores_the_volatility_names_none()
    {
        var exercisedAtOnce = new Trade(Vanilla.Put(150, 1).American(), new Market(100, 0.05, 0.2));
        var implied = ImpliedVolatility.Of(exercisedAtOnce, quote: 50, lowest: 0.05, highest: 1);

        Assert.Equal(PriceStatus.Inexact, implied.Status);
        Assert.Empty(implied.Roots);
        Assert.Contains("from 0.05 to", implied.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_curve_gives_way_to_a_flat_volatility_and_other_assets_keep_theirs()
    {
        Market curved = new Market(100, 0.03, 0).WithVolatilityCurve([0.5, 1], [0.2, 0.3]);
        var call = new Trade(Vanilla.Call(100, 1), curved);
        var flat = ImpliedVolatility.Of(call, Pricer.Price(call).Value);
        Assert.Equal(0.3, Assert.Single(flat.Roots).Value, 1e-9);
        Assert.Contains("in place of vol_curve", flat.Message, StringComparison.Ordinal);

        var twoAssets = new MultiAssetMarket([100, 100], 0.03, [0.2, 0.35], [0]);
        var rainbow = new Trade(Rainbow.Create(RainbowPayoff.CallOnMax, 100, 1), twoAssets);
        var ofSecondAsset = ImpliedVolatility.Of(rainbow, Pricer.Price(rainbow).Value, asset: 1);
        Assert.Equal(0.35, Assert.Single(ofSecondAsset.Roots).Value, 1e-8);
    }

    [Theory]
    [InlineData(double.NaN, 0.1, 1, 0, "quote")]
    [InlineData(0.3, 0, 1, 0, "min_vol")]
    [InlineData(0.3, 1, 1, 0, "max_vol")]
    [InlineData(0.3, 0.1, 1, 1, "asset")]
    public void Bad_input_names_its_field(double quote, double lowest, double highest, int asset, string field)
    {
        void Search() => ImpliedVolatility.Of(CashCall, quote, lowest, highest, asset: asset);

        Assert.Equal(field, Assert.Throws<InvalidInputException>(Search).Field);
    }

    private static Option OptionOf(int product, double strike, double expiry) =>
        product switch
        {
            0 => Vanilla.Call(strike, expiry),
            1 => Vanilla.Put(strike, expiry).American(),
            2 => Binary.CashOrNothing(OptionType.Call, strike, expiry),
            3 => Vanilla.Call(strike, expiry).UpAndOut(140),
            4 => Binary.AssetOrNothing(OptionType.Put, strike - 15, expiry).American().UpAndOut(125),
            _ => Vanilla.Put(strike, expiry).Bermudan([0.3]),
        };

    private static Market MarketOf(int model, Market flat) =>
        model switch
        {
            0 => flat,
            1 => flat.WithDividends([0.25, 0.5], [1, 2]),
            2 => flat.WithDividends([0.5], [3], DividendModel.Escrowed),
            _ => flat.WithCev(0.7),
        };

    /// <summary>The price of <see cref="CashCall"/>.</summary>
    private static double Price(double volatility) =>
        MathNet.Numerics.Distributions.Normal.CDF(0, 1, (-Moneyness / volatility) - (volatility / 2));
}
