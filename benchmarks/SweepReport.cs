using System.Globalization;
using PdeBinaries.Tests.Accuracy;
using static System.FormattableString;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// The long sweep: <c>sweep [TRADES] [TOLERANCE] [SEED] [FAMILY,FAMILY]</c>. Prints a table, then the worst trades as
/// flags for the tool.
/// </summary>
internal static class SweepReport
{
    private const int MostTradesListed = 40;

    /// <summary>A sweep passes with one trade in so many not ok, and as many not covered.</summary>
    private const int TradesForEachFault = 1000;

    /// <summary>A sweep fails if any ok price is off by more than so many tolerances.</summary>
    private const double WorstOkError = 2;

    public static int Run(string[] args)
    {
        double Number(int index, double otherwise) =>
            index < args.Length ? double.Parse(args[index], CultureInfo.InvariantCulture) : otherwise;

        SweepOutcome[] outcomes = ErrorBarSweep.Run(
            trades: (int)Number(0, otherwise: 100_000),
            tolerance: Number(1, otherwise: 1e-6),
            seed: (int)Number(2, otherwise: 1),
            families: args.Length > 3 ? args[3].Split(',') : null
        );
        SweepOutcome[] notCovered = [.. outcomes.Where(outcome => !outcome.IsCovered)];
        SweepOutcome[] notOk = [.. outcomes.Where(outcome => !outcome.IsOk)];

        PrintTable(outcomes);
        PrintTrades("Not covered", notCovered.OrderByDescending(outcome => outcome.LeastError));
        PrintTrades("Not ok", notOk.OrderByDescending(outcome => outcome.ClaimedError));

        int mostFaults = outcomes.Length / TradesForEachFault;
        bool faultsAreRare = notOk.Length <= mostFaults && notCovered.Length <= mostFaults;
        bool okPricesAreClose = outcomes.Where(outcome => outcome.IsOk).All(ok => ok.LeastError <= WorstOkError);
        return faultsAreRare && okPricesAreClose ? 0 : 1;
    }

    private static void PrintTable(SweepOutcome[] outcomes)
    {
        Console.WriteLine(
            "| family | trades | by formula | unjudged | not ok | not covered "
                + "| worst ok error / tolerance | median µs | mean µs |"
        );
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach (IGrouping<string, SweepOutcome> family in outcomes.GroupBy(outcome => outcome.Family))
        {
            PrintRow(family.Key, [.. family]);
        }

        PrintRow("all", outcomes);
    }

    private static void PrintRow(string name, SweepOutcome[] outcomes)
    {
        int[] counts =
        [
            outcomes.Length,
            outcomes.Count(outcome => outcome.ByFormula),
            outcomes.Count(outcome => !outcome.IsJudged),
            outcomes.Count(outcome => !outcome.IsOk),
            outcomes.Count(outcome => !outcome.IsCovered),
        ];
        double worst = outcomes.Max(outcome => outcome.IsOk ? outcome.LeastError : 0);
        double[] microseconds = [.. outcomes.Select(outcome => 1e6 * outcome.Seconds).Order()];
        double median = microseconds[microseconds.Length / 2];
        double mean = microseconds.Average();
        Console.WriteLine(
            Invariant($"| {name} | {string.Join(" | ", counts)} | {worst:F2} | {median:F0} | {mean:F0} |")
        );
    }

    private static void PrintTrades(string title, IEnumerable<SweepOutcome> outcomes)
    {
        foreach (SweepOutcome outcome in outcomes.Take(MostTradesListed))
        {
            string claimed = Invariant($"claimed {outcome.ClaimedError:G2}");
            string measured = Invariant($"off by {outcome.Distance:G2} ± {outcome.ReferenceError:G2}");
            Console.WriteLine($"{title}: {outcome.Status}, {claimed}, {measured}: {outcome.Flags}");
        }
    }
}
