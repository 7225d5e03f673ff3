using PdeBinaries.Products.TwoAsset;

namespace PdeBinaries.Products.Pde;

/// <summary>Prices a trade by finite differences.</summary>
internal static class PdeEngine
{
    public static PriceResult Price(Trade trade, PricingOptions options) => trade.MultiAssetMarket is not null
        ? TwoAssetEngine.Price(trade, options)
        : PriceResult.Unsupported(PricingMethod.Pde, "no grid for this trade");
}
