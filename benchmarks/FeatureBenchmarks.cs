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
