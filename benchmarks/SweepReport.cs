using System.Globalization;
using PdeBinaries.Tests.Accuracy;
using static System.FormattableString;

namespace PdeBinaries.Benchmarks;

/// <summary>The long sweep: <c>sweep [TRADES] [TOLERANCE] [SEED] [FAMILY,FAMILY]</c>. Prints a table, then the worst trades as flags for the tool.</summary>
internal static class SweepReport
{
    public static int Run(string[] args)
    {
        double Number(int index, double usual) => index < args.Length ? double.Parse(args[index], CultureInfo.InvariantCulture) : usual;
        SweepOutcome[] all = ErrorBarSweep.Run((int)Number(0, 100_000), Number(1, 1e-6), (int)Number(2, 1), args.Length > 3 ? args[3].Split(',') : null);
        Console.WriteLine("| family | trades | by formula | unjudged | not ok | not covered | worst ok error / tolerance | median µs | mean µs |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach (IGrouping<string, SweepOutcome> family in all.GroupBy(outcome => outcome.Family))
        {
            Row(family.Key, [.. family]);
        }

        Row("all", all);
        List("Not covered", all.Where(outcome => !outcome.IsCovered).OrderByDescending(outcome => outcome.Miss));
        List("Not ok", all.Where(outcome => !outcome.IsOk).OrderByDescending(outcome => outcome.Claimed));
        bool holds = all.Count(outcome => !outcome.IsOk) <= all.Length / 1000 && all.Count(outcome => !outcome.IsCovered) <= all.Length / 1000;
        return holds && all.All(outcome => !outcome.IsOk || outcome.Miss <= 2) ? 0 : 1;
    }

    private static void Row(string name, SweepOutcome[] outcomes)
    {
        double worst = outcomes.Max(outcome => outcome.IsOk ? outcome.Miss : 0), median = outcomes.Select(outcome => outcome.Seconds).Order().ElementAt(outcomes.Length / 2);
        int[] counts = [outcomes.Length, outcomes.Count(one => one.ByFormula), outcomes.Count(one => one.IsUnjudged), outcomes.Count(one => !one.IsOk), outcomes.Count(one => !one.IsCovered)];
        Console.WriteLine(Invariant($"| {name} | {string.Join(" | ", counts)} | {worst:F2} | {1e6 * median:F0} | {1e6 * outcomes.Average(outcome => outcome.Seconds):F0} |"));
    }

    private static void List(string title, IEnumerable<SweepOutcome> outcomes)
    {
        foreach (SweepOutcome outcome in outcomes.Take(40))
        {
            Console.WriteLine(Invariant($"{title}: {outcome.Status}, claimed {outcome.Claimed:G2}, off by {outcome.Distance:G2} ± {outcome.Doubt:G2}: {outcome.Flags}"));
        }
    }
}
