using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.TwoAsset.Cases;

namespace PdeBinaries.Tests.TwoAsset;

public class ValueSurfaceTests
{
    private static readonly double[] FirstSpots = [40, 80, 100, 130, 250];
    private static readonly double[] SecondSpots = [60, 95, 140];

    [Theory]
    [InlineData(0.4, 0.2)]
    [InlineData(0.99, 0.01)]
    [InlineData(1, 0.2)]
    public void Every_value_is_within_the_error_of_the_formula(double correlation, double volatility)
    {
        MultiAssetMarket market = Market(correlation, secondVolatility: volatility);
        Rainbow contract = CallOnMax.DownAndOut([70, 0], [0, 0.5]);
        AssertMatches(ValueSurface.Of(contract, market, FirstSpots, SecondSpots), contract, market);
    }

    [Fact]
    public void An_American_call_without_yields_has_the_European_surface()
    {
        var market = new MultiAssetMarket([100, 95], 0.05, [0.3, 0.2], [0.4]);
        var american = ValueSurface.Of(
            CallOnMax.American(),
            market,
            FirstSpots,
            SecondSpots,
            new() { Tolerance = 1e-4 }
        );
        AssertMatches(american, CallOnMax, market);
    }

    [Fact]
    public void Bad_input_names_its_field()
    {
        static string FieldRefused(MultiAssetMarket market, double[] secondSpots) =>
            Assert
                .Throws<InvalidInputException>(() => ValueSurface.Of(CallOnMax, market, FirstSpots, secondSpots))
                .Field;

        Assert.Equal("second_spots", FieldRefused(Market(), [0]));
        Assert.Equal("spots", FieldRefused(ThreeAssets, SecondSpots));

        var surface = ValueSurface.Of(CallOnMax, Market(), FirstSpots, SecondSpots);
        Assert.Throws<ArgumentOutOfRangeException>(() => surface[0, SecondSpots.Length]);
    }

    private static void AssertMatches(ValueSurface surface, Contract contract, MultiAssetMarket market)
    {
        Assert.Equal(PriceStatus.Ok, surface.Status);
        for (int i = 0; i < FirstSpots.Length; i++)
        {
            for (int j = 0; j < SecondSpots.Length; j++)
            {
                PriceResult formula = ByFormula(contract, market.WithSpots([FirstSpots[i], SecondSpots[j]]));
                Assert.Equal(formula.Value, surface[i, j], surface.Error + formula.Error);
            }
        }
    }
}
