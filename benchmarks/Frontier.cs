using System.Diagnostics;
using System.Globalization;
using PdeBinaries.Plotting;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// <c>frontier PICTURE</c>: draws error against time for our PDE beside the rivals' runs on standard input (see
/// quantlib/ladder.py).
/// </summary>
internal static class Frontier
{
    private static readonly double[] Tolerances = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

    public static int Run(string picture)
    {
        string[] lines = Console.In.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        ILookup<string, RivalRun> rivals = lines.Select(RivalRun.Parse).ToLookup(run => run.Book);

        Console.WriteLine("| trade | method | µs | error / spot |");
        Console.WriteLine("| --- | --- | ---: | ---: |");
        Figure.Join(Books.Names.Select(book => Compare(book, rivals[book]))).Save(picture);
        return 0;
    }

    /// <summary>Prints a row for each method, and returns the book's figure.</summary>
    private static Figure Compare(string book, IEnumerable<RivalRun> rivalRuns)
    {
        double exact = ExactPrice(Books.Trade(book));
        double Error(double price) => Math.Abs(price - exact) / Books.Spot;

        (double Seconds, double Error) OurRun(double tolerance)
        {
            PricingOptions options = Books.Pde(book) with { Tolerance = tolerance };
            PriceResult Price() => Pricer.Price(Books.Trade(book), options);
            return (BestSeconds(Price), Error(Price().Value));
        }

        TimedSeries SeriesOf(IGrouping<string, RivalRun> engine) =>
            new(engine.Key, [.. engine.Select(run => (run.Seconds, Error(run.Price)))]);

        var ours = new TimedSeries("PdeBinaries PDE", [.. Tolerances.Select(OurRun)]);
        TimedSeries[] rivals = [.. rivalRuns.GroupBy(run => run.Engine).Select(SeriesOf)];

        // We are held to the tolerance that we were asked for; a rival gets its cheapest run within it, with hindsight.
        double wanted = Books.Pde(book).Tolerance;
        PrintRow(book, ours.Name, ours.Points[Array.IndexOf(Tolerances, wanted)]);
        foreach (TimedSeries rival in rivals)
        {
            PrintRow(book, rival.Name, CheapestWithin(wanted, rival));
        }

        return ConvergencePlots.ErrorAgainstTime([ours, .. rivals], book, errorLabel: "error / spot");
    }

    private static double ExactPrice(Trade trade)
    {
        PriceResult formula = Pricer.Price(trade, new() { Method = PricingMethod.Analytic, Tolerance = 1e-10 });
        return formula.HasValue ? formula.Value : Pricer.Price(trade, new() { Tolerance = 2e-10 }).Value;
    }

    /// <summary>A ladder's first run within a tolerance or, if there is none, its most accurate.</summary>
    private static (double Seconds, double Error) CheapestWithin(double tolerance, TimedSeries ladder) =>
        ladder.Points.FirstOrDefault(point => point.Error <= tolerance, ladder.Points.MinBy(point => point.Error));

    private static void PrintRow(string book, string method, (double Seconds, double Error) run) =>
        Console.WriteLine(Invariant($"| {book} | {method} | {1e6 * run.Seconds:N1} | {run.Error:0e+0} |"));

    /// <summary>The best of many runs over a second, by when the compiler has settled.</summary>
    private static double BestSeconds(Func<PriceResult> price)
    {
        double best = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < 1)
        {
            long start = Stopwatch.GetTimestamp();
            price();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return best;
    }

    /// <summary>One line of the input.</summary>
    private sealed record RivalRun(string Book, string Engine, double Seconds, double Price)
    {
        public static RivalRun Parse(string line)
        {
            string[] cells = line.Split(',');
            double Number(int column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
            return new(Book: cells[0], Engine: cells[1], Seconds: Number(2), Price: Number(3));
        }
    }
}
