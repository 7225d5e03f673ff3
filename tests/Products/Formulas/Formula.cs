using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Formulas;

internal static class Formula
{
    private static readonly PricingOptions Options = new() { Method = PricingMethod.Analytic, Tolerance = 1e-9 };

    public static PriceResult Result(Contract contract, Market market, bool greeks = false) =>
        Pricer.Price(contract, market, Options with { Greeks = greeks });

    /// <summary>The price, which must be good to 1e-9 of the trade's size.</summary>
    public static double Price(Contract contract, Market market)
    {
        PriceResult result = Result(contract, market);
        Assert.True(result.Status == PriceStatus.Ok, result.ToString());
        return result.Value;
    }

    public static double[] Evenly(int count, double last) =>
        [.. Enumerable.Range(1, count).Select(i => i == count ? last : last * i / count)];
}
