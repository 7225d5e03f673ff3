using BenchmarkDotNet.Attributes;
using PdeBinaries.Products;
using static System.FormattableString;
using QL = QLNet;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// QLNet's finite differences beside ours, in one process. QLNet has no grid engine for the American knock-out binary
/// or for two assets.
/// </summary>
[MemoryDiagnoser]
public class QLNetBenchmarks
{
    private const int Nodes = 400;
    private const int Steps = 400;
    private const int DampingSteps = 2;

    // Under Actual/360, these make the expiry exactly a year and each month exactly a twelfth.
    private const int DaysInYear = 360;
    private const int DaysInMonth = 30;

    [Params("european-binary", "up-out-call", "bermudan-put", "american-put")]
    public string Book { get; set; } = "";

    [GlobalSetup]
    public void ShowErrors()
    {
        double exact = Pricer.Price(Books.Trade(Book), new() { Tolerance = 1e-9 }).Value;
        double theirError = Math.Abs(QLNet() - exact) / Books.Spot;
        double ourError = Math.Abs(Ours() - exact) / Books.Spot;
        Console.WriteLine(Invariant($"// error / spot, {Book}: QLNet {theirError:0.0e+0}, ours {ourError:0.0e+0}"));
    }

    [Benchmark(Baseline = true)]
    public double Ours() => Pricer.Price(Books.Trade(Book), Books.Pde(Book)).Value;

    [Benchmark]
    public double QLNet()
    {
        var today = new QL.Date(1, 1, 2026);
        QL.Settings.setEvaluationDate(today);
        QL.BlackScholesMertonProcess process = Process(today);
        QL.OneAssetOption option = Instrument(today);
        option.setPricingEngine(
            option is QL.BarrierOption
                ? new QL.FdBlackScholesBarrierEngine(process, Steps, Nodes, DampingSteps)
                : new QL.FdBlackScholesVanillaEngine(process, Steps, Nodes, DampingSteps)
        );
        return option.NPV();
    }

    private static QL.BlackScholesMertonProcess Process(QL.Date today)
    {
        var dayCount = new QL.Actual360();
        QL.Handle<QL.YieldTermStructure> Flat(double rate) => new(new QL.FlatForward(today, rate, dayCount));

        var spot = new QL.SimpleQuote(Books.Spot);
        var volatility = new QL.BlackConstantVol(today, new QL.NullCalendar(), Books.Volatility, dayCount);
        return new(new(spot), Flat(Books.Yield), Flat(Books.Rate), new(volatility));
    }

    private static QL.BermudanExercise Monthly(QL.Date today) =>
        new([.. Enumerable.Range(1, 12).Select(month => today + (DaysInMonth * month))]);

    private QL.OneAssetOption Instrument(QL.Date today)
    {
        static QL.PlainVanillaPayoff Call() => new(QL.Option.Type.Call, Books.Strike);
        static QL.CashOrNothingPayoff CashCall() => new(QL.Option.Type.Call, Books.Strike, Books.Spot);

        var european = new QL.EuropeanExercise(today + DaysInYear);
        var put = new QL.PlainVanillaPayoff(QL.Option.Type.Put, Books.Strike);
        return Book switch
        {
            "european-binary" => new QL.VanillaOption(CashCall(), european),
            "up-out-call" => new QL.BarrierOption(QL.Barrier.Type.UpOut, Books.Barrier, 0, Call(), european),
            "bermudan-put" => new QL.VanillaOption(put, Monthly(today)),
            _ => new QL.VanillaOption(put, new QL.AmericanExercise(today, today + DaysInYear)),
        };
    }
}
