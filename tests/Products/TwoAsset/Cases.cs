using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.TwoAsset;

/// <summary>What the tests of the two-asset PDE engine share.</summary>
internal static class Cases
{
    public static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    public static readonly Rainbow CallOnMax = Rainbow.Create(RainbowPayoff.CallOnMax, 98, 1);

    /// <summary>Pays 1 in a year if the first asset is then above 98 and the second above 90.</summary>
    public static readonly MBinary BothAbove = MBinary.Create(
        [1, 2],
        [1, 1],
        [0, 0],
        [
            [1, 0],
            [0, 1],
        ],
        [98, 90],
        [Side.Above, Side.Above],
        1
    );

    public static readonly MultiAssetMarket ThreeAssets = new([1, 1, 1], 0, [0.2, 0.2, 0.2], [0, 0, 0]);

    public static MultiAssetMarket Market(
        double correlation = 0.4,
        double firstVolatility = 0.3,
        double secondVolatility = 0.2
    ) => new([100, 95], 0.05, [firstVolatility, secondVolatility], [correlation], [0.07, 0.02]);

    public static PriceResult ByFormula(Contract contract, MultiAssetMarket market) =>
        Pricer.Price(contract, market, new() { Method = PricingMethod.Analytic, Tolerance = 1e-9 });

    public static void AssertCovers(
        double expected,
        PriceResult result,
        double accuracy = 1e-11,
        PriceStatus status = PriceStatus.Ok
    )
    {
        Assert.Equal(status, result.Status);
        Assert.Equal(expected, result.Value, result.Error + accuracy);
    }
}
