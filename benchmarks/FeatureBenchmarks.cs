using BenchmarkDotNet.Attributes;
using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary>The studies, the richer markets and the formulas.</summary>
[MemoryDiagnoser]
public class FeatureBenchmarks
{
    private static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };
    private static readonly PricingOptions Analytic = new() { Method = PricingMethod.Analytic };
    private static readonly double[] CurveDates = [0.25, 0.5, 1, 2];

    private readonly Trade knockOut = Books.Trade("american-knock-out-binary");

    private readonly Trade put = Books.Trade("american-put");

    private readonly Market equity = Books
        .Market.WithRateCurve(CurveDates, [0.04, 0.042, 0.045, 0.047])
        .WithYieldCurve(CurveDates, [0.004, 0.005, 0.005, 0.006])
        .WithVolatilityCurve(CurveDates, [0.33, 0.31, 0.3, 0.29])
        .WithDividends(Enumerable.Range(0, 8).Select(quarter => 0.15 + (quarter / 4.0)), Enumerable.Repeat(0.8, 8));

    private readonly Market smile = Books.Market.WithLocalVolatility(
        LocalVolatility.FromGrid(
            times: [0, 0.5, 1],
            spots: [60, 80, 100, 120, 150],
            [
                [0.42, 0.35, 0.3, 0.28, 0.29],
                [0.39, 0.34, 0.3, 0.28, 0.28],
                [0.37, 0.33, 0.3, 0.28, 0.28],
            ]
        )
    );

    private readonly Contract autocallable = ContractTerms.FromJson(
        """
        { "each": { "every": "6M", "until": "3Y" }, "last": { "pay": { "asset": 1 } },
          "do": { "if": "above", "level": 100, "then": { "first": 104, "step": 4 }, "else": "next" } }
        """
    );

    /// <summary>What the Asians are measured against.</summary>
    [Benchmark]
    public PriceResult AmericanPutByPde() => Pricer.Price(put, Pde);

    [Benchmark]
    [Arguments(12)]
    [Arguments(250)]
    public PriceResult ArithmeticAsian(int fixings) =>
        Pricer.Price(Asian.Arithmetic(OptionType.Call, Books.Strike, Books.Evenly(fixings), 1), Books.Market, Pde);

    [Benchmark]
    public PriceResult ContinuousLookback() =>
        Pricer.Price(Lookback.Continuous(OptionType.Put, strike: null, 1), Books.Market, Pde);

    [Benchmark]
    public PriceResult Autocallable() => Pricer.Price(autocallable, Books.Market, Pde);

    [Benchmark]
    [Arguments(2)]
    [Arguments(3)]
    [Arguments(10)]
    public PriceResult BasketByQuadrature(int assets)
    {
        var market = MultiAssetMarket.Of(
            Enumerable.Repeat(Books.Market, assets),
            Enumerable.Repeat(0.5, assets * (assets - 1) / 2)
        );
        var basket = Basket.Create(OptionType.Call, Enumerable.Repeat(1.0 / assets, assets), Books.Strike, 1);
        return Pricer.Price(new(basket, market), Analytic);
    }

    [Benchmark]
    public PremiumSplit PremiumSplitOfKnockOut() => PremiumSplit.Of(knockOut);

    [Benchmark]
    public PriceResult AmericanPutWithDividendsAndCurves() =>
        Pricer.Price(Vanilla.Put(Books.Strike, 2).American(), equity, Pde);

    [Benchmark]
    public PriceResult KnockOutUnderLocalVolatility() => Pricer.Price(knockOut.Contract, smile, Pde);

    [Benchmark]
    public PriceResult KnockOutByFormula() => Pricer.Price(knockOut, Analytic);

    [Benchmark]
    [Arguments(false)]
    [Arguments(true)]
    public PriceResult AmericanPutByIntegralEquation(bool greeks) =>
        Pricer.Price(put, Analytic with { Greeks = greeks });

    [Benchmark]
    [Arguments(12)]
    [Arguments(250)]
    public Estimate BinaryOfOrder(int order) =>
        Binaries.Bond(Books.Market, [.. Books.Evenly(order).Select(date => PriceCondition.Above(date, 90))]);
}
