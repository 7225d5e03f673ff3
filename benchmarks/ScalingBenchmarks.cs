using BenchmarkDotNet.Attributes;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary>Cost against the number of trades, threads and dates.</summary>
[MemoryDiagnoser]
public class ScalingBenchmarks
{
    private static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    private readonly Trade[] book = [.. Enumerable.Range(0, 10_000).Select(KnockOutCall)];

    [Benchmark]
    [Arguments(1_000, 1)]
    [Arguments(10_000, 1)]
    [Arguments(10_000, 2)]
    public IReadOnlyList<PriceResult> Book(int trades, int threads) =>
        Pricer.PriceBook(new ArraySegment<Trade>(book, 0, trades), Pde, threads);

    [Benchmark]
    [Arguments(25)]
    [Arguments(250)]
    public PriceResult MonitoredBarrier(int dates)
    {
        BarrierTerms barrier = BarrierTerms.At(BarrierType.UpOut, Books.Barrier).MonitoredAt(Books.Evenly(dates));
        return Pricer.Price(Vanilla.Call(Books.Strike, 1).WithBarrier(barrier), Books.Market, Pde);
    }

    /// <summary>Each trade of the book has its own strike, from 90 to 110.</summary>
    private static Trade KnockOutCall(int index) =>
        new(Vanilla.Call(90 + (index / 500.0), 1).UpAndOut(Books.Barrier), Books.Market);
}
