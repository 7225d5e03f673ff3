using System.Globalization;
using PdeBinaries.Tests.Accuracy;
using static System.FormattableString;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// The long sweep: <c>sweep [TRADES] [TOLERANCE] [SEED] [FAMILY,FAMILY|all] [GREEKS_EVERY]</c>. Prints a table of the
/// prices and one of the Greeks, then the worst trades as flags for the tool.
/// </summary>
internal static class SweepReport
{
    private const int MostTradesListed = 40;

    // A sweep passes with these shares of its bars holding, and no ok price off by more than so many tolerances.
    private const double PricesCovered = 0.99995;
    private const double GreeksCovered = 0.999;
    private const double WorstOkError = 2;

    public static int Run(string[] args)
    {
        double Number(int index, double otherwise) =>
            index < args.Length ? double.Parse(args[index], CultureInfo.InvariantCulture) : otherwise;

        SweepOutcome[] outcomes = ErrorBarSweep.Run(
            trades: (int)Number(0, otherwise: 100_000),
            tolerance: Number(1, otherwise: 1e-6),
            seed: (int)Number(2, otherwise: 1),
            families: args.Length > 3 && args[3] != "all" ? args[3].Split(',') : null,
            greeksEvery: (int)Number(4, otherwise: 10)
        );
        Comparison[] greeks = [.. outcomes.SelectMany(outcome => outcome.Greeks)];
        Comparison[] byIntegral = [.. outcomes.Select(outcome => outcome.IntegralEquation).OfType<Comparison>()];
        PrintFamilies(outcomes);
        PrintComparisons([
            .. greeks.GroupBy(greek => greek.Name, (name, each) => (name, each.ToArray())),
            ("all Greeks", greeks),
            ("price by the integral equation", byIntegral),
        ]);
        PrintTrades("Not covered", outcomes, outcome => [outcome.Price], price => !price.IsCovered);
        PrintTrades("Not ok", outcomes.Where(outcome => !outcome.IsOk), outcome => [outcome.Price], _ => true);
        PrintTrades("Not covered", outcomes, outcome => outcome.Greeks, greek => !greek.IsCovered);
        PrintTrades(
            "Integral equation not covered",
            outcomes,
            outcome => outcome.IntegralEquation is { } own ? [own] : [],
            price => !price.IsCovered
        );

        bool pricesHold = outcomes.Count(outcome => outcome.Price.IsCovered) >= PricesCovered * outcomes.Length;
        bool greeksHold = greeks.Count(greek => greek.IsCovered) >= GreeksCovered * greeks.Length;
        bool okPricesAreClose = outcomes.Where(outcome => outcome.IsOk).All(ok => ok.Price.LeastError <= WorstOkError);
        return pricesHold && greeksHold && okPricesAreClose ? 0 : 1;
    }

    private static void PrintFamilies(SweepOutcome[] outcomes)
    {
        Console.WriteLine(
            "| family | trades | by formula | unjudged | not ok | not covered | worst ok error / tolerance "
                + "| Greeks | above aim | not covered | median µs | mean µs |"
        );
        Console.WriteLine("| --- |" + string.Concat(Enumerable.Repeat(" ---: |", 11)));
        foreach (IGrouping<string, SweepOutcome> family in outcomes.GroupBy(outcome => outcome.Family))
        {
            PrintFamily(family.Key, [.. family]);
        }

        PrintFamily("all", outcomes);
    }

    private static void PrintFamily(string name, SweepOutcome[] outcomes)
    {
        Comparison[] greeks = [.. outcomes.SelectMany(outcome => outcome.Greeks)];
        double[] microseconds = [.. outcomes.Select(outcome => 1e6 * outcome.Seconds).Order()];
        PrintRow(
            name,
            outcomes.Length,
            outcomes.Count(outcome => outcome.ByFormula),
            outcomes.Count(outcome => !outcome.Price.IsJudged),
            outcomes.Count(outcome => !outcome.IsOk),
            outcomes.Count(outcome => !outcome.Price.IsCovered),
            Math.Round(outcomes.Max(outcome => outcome.IsOk ? outcome.Price.LeastError : 0), digits: 2),
            greeks.Length,
            greeks.Count(greek => !greek.MeetsAim),
            greeks.Count(greek => !greek.IsCovered),
            Math.Round(microseconds[microseconds.Length / 2]),
            Math.Round(microseconds.Average())
        );
    }

    private static void PrintComparisons((string Name, Comparison[] All)[] rows)
    {
        Console.WriteLine();
        Console.WriteLine("| number | compared | unjudged | above aim | not covered |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: |");
        foreach ((string name, Comparison[] all) in rows)
        {
            PrintRow(
                name,
                all.Length,
                all.Count(one => !one.IsJudged),
                all.Count(one => !one.MeetsAim),
                all.Count(one => !one.IsCovered)
            );
        }
    }

    private static void PrintRow(string name, params double[] numbers) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", numbers.Select(number => Invariant($"{number}")))} |");

    /// <summary>Lists the numbers that have a fault, those furthest from their references first.</summary>
    private static void PrintTrades(
        string title,
        IEnumerable<SweepOutcome> outcomes,
        Func<SweepOutcome, Comparison[]> numbersOf,
        Func<Comparison, bool> hasFault
    )
    {
        IEnumerable<(SweepOutcome, Comparison)> faults =
            from outcome in outcomes
            from number in numbersOf(outcome)
            where hasFault(number)
            orderby number.LeastError descending
            select (outcome, number);
        foreach ((SweepOutcome outcome, Comparison number) in faults.Take(MostTradesListed))
        {
            string claimed = Invariant($"{number.Name} claimed {number.ClaimedError:G2}");
            string measured = Invariant($"off by {number.Distance:G2} ± {number.ReferenceError:G2}");
            Console.WriteLine($"{title}: {outcome.Status}, {claimed}, {measured}: {outcome.Flags}");
        }
    }
}
