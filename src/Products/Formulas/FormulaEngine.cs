namespace PdeBinaries.Products.Formulas;

/// <summary>Prices a trade by exact formulas, or says that none exists.</summary>
internal static class FormulaEngine
{
    /// <summary>Whether a formula, if there is one, is likely to beat the PDE.</summary>
    public static bool IsQuick(Trade trade) => MBinaryEngine.Covers(trade.Contract) ? MBinaryEngine.IsQuick(trade) : true;

    public static PriceResult Price(Trade trade, PricingOptions options) => MBinaryEngine.Covers(trade.Contract)
        ? MBinaryEngine.Price(trade, options)
        : PriceResult.Unsupported(PricingMethod.Analytic, "no exact formula; use method pde");
}
