using System.Diagnostics;
using System.Globalization;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary><c>frontier PICTURE</c>: draws error against time for our PDE beside the rivals' runs on standard input (see quantlib/ladder.py).</summary>
internal static class Frontier
{
    private static readonly double[] Tolerances = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

    public static int Run(string picture)
    {
        string[][] runs = [.. Console.In.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        Console.WriteLine("| trade | method | µs | error / spot |\n| --- | --- | ---: | ---: |");
        Figure.Join(Books.Names.Select(book => Compare(book, runs.Where(run => run[0] == book)))).Save(picture);
        return 0;
    }

    private static Figure Compare(string book, IEnumerable<string[]> rivals)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        Trade trade = Books.Trade(book);
        PriceResult formula = Pricer.Price(trade, new() { Method = PricingMethod.Analytic, Tolerance = 1e-10 });
        double exact = (formula.HasValue ? formula : Pricer.Price(trade, new() { Tolerance = 2e-10 })).Value, wanted = Books.Pde(book).Tolerance;
        double Error(double price) => Math.Abs(price - exact) / Books.Spot;
        (double, double) Ours(double tolerance)
        {
            PricingOptions options = Books.Pde(book) with { Tolerance = tolerance };
            return (Seconds(() => Pricer.Price(Books.Trade(book), options)), Error(Pricer.Price(trade, options).Value));
        }

        TimedSeries[] series =
        [
            new("PdeBinaries PDE", [.. Tolerances.Select(Ours)]),
            .. rivals.GroupBy(run => run[1]).Select(engine => new TimedSeries(engine.Key, [.. engine.Select(run => (Number(run[2]), Error(Number(run[3]))))])),
        ];
        foreach (TimedSeries method in series)
        {
            // We are held to the tolerance that we were asked for; a rival gets its cheapest run within it, with hindsight.
            (double seconds, double error) = method == series[0] ? method.Points[Array.IndexOf(Tolerances, wanted)]
                : method.Points.Where(point => point.Error <= wanted).DefaultIfEmpty(method.Points.MinBy(point => point.Error)).First();
            Console.WriteLine(FormattableString.Invariant($"| {book} | {method.Name} | {1e6 * seconds:N1} | {error:0e+0} |"));
        }

        return ConvergencePlots.ErrorAgainstTime(series, book, errorLabel: "error / spot");
    }

    /// <summary>The best of many runs over a second, by when the compiler has settled.</summary>
    private static double Seconds(Action price)
    {
        double best = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 1;)
        {
            long start = Stopwatch.GetTimestamp();
            price();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return best;
    }
}
