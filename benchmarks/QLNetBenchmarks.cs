using BenchmarkDotNet.Attributes;
using PdeBinaries.Products;
using QL = QLNet;

namespace PdeBinaries.Benchmarks;

/// <summary>QLNet's finite differences beside ours, in one process. QLNet has no grid engine for the American knock-out binary or for two assets.</summary>
[MemoryDiagnoser]
public class QLNetBenchmarks
{
    private const int Nodes = 400, Steps = 400, DampingSteps = 2;

    [Params("european-binary", "up-out-call", "bermudan-put", "american-put")]
    public string Book { get; set; } = "";

    [GlobalSetup]
    public void ShowErrors()
    {
        double exact = Pricer.Price(Books.Trade(Book), new() { Tolerance = 1e-9 }).Value;
        Console.WriteLine(FormattableString.Invariant($"// error / spot, {Book}: QLNet {Math.Abs(QLNet() - exact) / Books.Spot:0.0e+0}, ours {Math.Abs(Ours() - exact) / Books.Spot:0.0e+0}"));
    }

    [Benchmark(Baseline = true)]
    public double Ours() => Pricer.Price(Books.Trade(Book), Books.Pde(Book)).Value;

    [Benchmark]
    public double QLNet()
    {
        var today = new QL.Date(1, 1, 2026);
        QL.Settings.setEvaluationDate(today);
        var days = new QL.Actual360();
        QL.Handle<QL.YieldTermStructure> Flat(double rate) => new(new QL.FlatForward(today, rate, days));
        var process = new QL.BlackScholesMertonProcess(
            new(new QL.SimpleQuote(Books.Spot)), Flat(Books.Yield), Flat(Books.Rate), new(new QL.BlackConstantVol(today, new QL.NullCalendar(), Books.Volatility, days)));
        var european = new QL.EuropeanExercise(today + 360);
        var put = new QL.PlainVanillaPayoff(QL.Option.Type.Put, Books.Strike);
        QL.OneAssetOption option = Book switch
        {
            "european-binary" => new QL.VanillaOption(new QL.CashOrNothingPayoff(QL.Option.Type.Call, Books.Strike, Books.Spot), european),
            "up-out-call" => new QL.BarrierOption(QL.Barrier.Type.UpOut, Books.Barrier, 0, new QL.PlainVanillaPayoff(QL.Option.Type.Call, Books.Strike), european),
            "bermudan-put" => new QL.VanillaOption(put, new QL.BermudanExercise([.. Enumerable.Range(1, 12).Select(month => today + (30 * month))])),
            _ => new QL.VanillaOption(put, new QL.AmericanExercise(today, today + 360)),
        };
        option.setPricingEngine(option is QL.BarrierOption
            ? new QL.FdBlackScholesBarrierEngine(process, Steps, Nodes, DampingSteps)
            : new QL.FdBlackScholesVanillaEngine(process, Steps, Nodes, DampingSteps));
        return option.NPV();
    }
}
