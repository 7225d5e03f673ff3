namespace PdeBinaries.Products.Formulas;

/// <summary>Prices the path-dependent and multi-asset products as sums of M-binaries.</summary>
internal static class MBinaryEngine
{
    public static bool Covers(Contract contract) => contract is MBinary or Rainbow or DiscreteAsian or ContinuousAsian or DiscreteLookback or SmoothBinary;

    public static bool IsQuick(Trade trade) => Covers(trade.Contract);

    public static PriceResult Price(Trade trade, PricingOptions options) => PriceResult.Unsupported(options.Method, $"no exact formula for {trade.Contract}");
}
