namespace PdeBinaries.Products.TwoAsset;

/// <summary>Prices a trade on two assets by finite differences.</summary>
internal static class TwoAssetEngine
{
    public static PriceResult Price(Trade trade, PricingOptions options) => PriceResult.Unsupported(options.Method, $"no grid for {trade.Contract}");
}
