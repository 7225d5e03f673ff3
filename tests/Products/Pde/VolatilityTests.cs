using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>Local volatilities and volatility curves.</summary>
public class VolatilityTests
{
    [Fact]
    public void A_local_volatility_function_gives_the_chi_square_price()
    {
        var squareRootModel = LocalVolatility.FromFunction((spot, _) => 0.25 * Math.Pow(spot / 100, -0.5));
        Option put = Vanilla.Put(95, 2);

        AssertAgree(ByFormula(put, Usual.WithCev(0.5)), Pricer.Price(put, Usual.WithLocalVolatility(squareRootModel)));
    }

    [Fact]
    public void A_bad_local_volatility_fails_the_trade_by_name()
    {
        var undefinedBelow80 = LocalVolatility.FromFunction((spot, _) => Math.Sqrt(spot - 80) / 20);
        PriceResult result = Pricer.Price(Vanilla.Put(95, 1), Usual.WithLocalVolatility(undefinedBelow80));

        Assert.Equal(PriceStatus.Failed, result.Status);
        Assert.StartsWith("local_vol", result.Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => result.Value);
    }

    /// <summary>
    /// With no drift, a period without variance changes nothing, so the price is that of a flat market with the same
    /// total.
    /// </summary>
    [Theory]
    [InlineData(0.4, 0.2)]
    [InlineData(0, 0.2)]
    public void A_period_may_have_no_forward_variance(double early, double late)
    {
        Option call = Vanilla.Call(100, 1).American().UpAndOut(130, 30);
        Market curved = new Market(100, 0, 0).WithVolatilityCurve([0.25, 1], [early, late]);

        AssertAgree(ByFormula(call.European(), new Market(100, 0, late)), ByPde(call, curved, tolerance: 1e-5));
    }
}
