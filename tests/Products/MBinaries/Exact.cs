using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.MBinaries;

/// <summary>Prices by formula, and the textbook pieces that expected values are built from.</summary>
internal static class Exact
{
    public static PriceResult Price(Trade trade, double tolerance = 1e-10, bool greeks = false) =>
        Pricer.Price(
            trade,
            new PricingOptions
            {
                Method = PricingMethod.Analytic,
                Tolerance = tolerance,
                Greeks = greeks,
            }
        );

    public static double Value(Contract contract, Market market) => Ok(Price(new(contract, market))).Value;

    public static double Value(Contract contract, MultiAssetMarket market, double tolerance = 1e-10) =>
        Ok(Price(new(contract, market), tolerance)).Value;

    public static PriceResult Ok(PriceResult result)
    {
        Assert.True(result.Status == PriceStatus.Ok, result.ToString());
        return result;
    }

    public static double N(double x) => SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2;

    public static double Density(double x) => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi;

    /// <summary>Black's undiscounted call (+1) or put (-1).</summary>
    public static double Black(double sign, double forward, double strike, double variance)
    {
        double deviation = Math.Sqrt(variance);
        double d = (Math.Log(forward / strike) / deviation) + (deviation / 2);
        return sign * ((forward * N(sign * d)) - (strike * N(sign * (d - deviation))));
    }

    public static double[] Evenly(int count, double last) =>
        [.. Enumerable.Range(1, count).Select(i => last * ((double)i / count))];
}
