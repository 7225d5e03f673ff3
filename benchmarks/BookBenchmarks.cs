using BenchmarkDotNet.Attributes;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary>One price by PDE, from building the contract to the error bar.</summary>
[MemoryDiagnoser]
public class BookBenchmarks
{
    private PricingOptions plain = new();
    private PricingOptions withGreeks = new();

    public static IEnumerable<string> Names => Books.Names;

    [ParamsSource(nameof(Names))]
    public string Book { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        plain = Books.Pde(Book);
        withGreeks = plain with { Greeks = true };
    }

    [Benchmark(Baseline = true)]
    public PriceResult Price() => Pricer.Price(Books.Trade(Book), plain);

    [Benchmark]
    public PriceResult PriceAndGreeks() => Pricer.Price(Books.Trade(Book), withGreeks);
}
