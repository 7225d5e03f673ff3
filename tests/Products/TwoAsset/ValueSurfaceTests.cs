using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.TwoAsset.Cases;

namespace PdeBinaries.Tests.TwoAsset;

public class ValueSurfaceTests
{
    private static readonly double[] First = [40, 80, 100, 130, 250], Second = [60, 95, 140];

    [Theory]
    [InlineData(0.4, 0.2)]
    [InlineData(0.99, 0.01)]
    [InlineData(1, 0.2)]
    public void Every_value_is_within_the_error_of_the_formula(double correlation, double volatility)
    {
        MultiAssetMarket market = Market(correlation, second: volatility);
        Rainbow contract = CallOnMax.DownAndOut([70, 0], [0, 0.5]);
        AssertMatches(ValueSurface.Of(contract, market, First, Second), contract, market);
    }

    [Fact]
    public void An_American_call_without_yields_has_the_European_surface()
    {
        var market = new MultiAssetMarket([100, 95], 0.05, [0.3, 0.2], [0.4]);
        AssertMatches(ValueSurface.Of(CallOnMax.American(), market, First, Second, new() { Tolerance = 1e-4 }), CallOnMax, market);
    }

    [Fact]
    public void Bad_input_names_its_field()
    {
        Assert.Equal("second_spots", Assert.Throws<InvalidInputException>(() => ValueSurface.Of(CallOnMax, Market(), First, [0])).Field);
        Assert.Equal("spots", Assert.Throws<InvalidInputException>(() => ValueSurface.Of(CallOnMax, new([1, 1, 1], 0, [0.2, 0.2, 0.2], [0, 0, 0]), First, Second)).Field);
        Assert.Throws<ArgumentOutOfRangeException>(() => ValueSurface.Of(CallOnMax, Market(), First, Second)[0, Second.Length]);
    }

    private static void AssertMatches(ValueSurface surface, Contract contract, MultiAssetMarket market)
    {
        Assert.Equal(PriceStatus.Ok, surface.Status);
        for (int i = 0; i < First.Length; i++)
        {
            for (int j = 0; j < Second.Length; j++)
            {
                PriceResult formula = Pricer.Price(contract, market.WithSpots([First[i], Second[j]]), new() { Method = PricingMethod.Analytic, Tolerance = 1e-9 });
                Assert.Equal(formula.Value, surface[i, j], surface.Error + formula.Error);
            }
        }
    }
}
