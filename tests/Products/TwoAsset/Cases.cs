using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.TwoAsset;

internal static class Cases
{
    public static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    public static readonly Rainbow CallOnMax = Rainbow.Create(RainbowPayoff.CallOnMax, 98, 1);

    public static readonly MBinary BothAbove = MBinary.Create([1, 2], [1, 1], [0, 0], [[1, 0], [0, 1]], [98, 90], [Side.Above, Side.Above], 1);

    public static MultiAssetMarket Market(double correlation = 0.4, double first = 0.3, double second = 0.2) => new([100, 95], 0.05, [first, second], [correlation], [0.07, 0.02]);

    public static void AssertCovers(double expected, PriceResult result, double accuracy = 1e-11, PriceStatus status = PriceStatus.Ok)
    {
        Assert.Equal(status, result.Status);
        Assert.Equal(expected, result.Value, result.Error + accuracy);
    }
}
