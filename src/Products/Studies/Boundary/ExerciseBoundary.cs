using System.Globalization;
using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Products.Studies;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// The exercise region of an American or Bermudan trade through time, located between the nodes of a grid.
/// </summary>
public sealed class ExerciseBoundary
{
    private const int EvenTimes = 100;

    /// <summary>The least standard deviation of the log-price at which a grid can place a boundary.</summary>
    private const double LeastDeviation = 1e-4;

    /// <summary>More times, as fractions of the life, near expiry, where a boundary moves fastest.</summary>
    private static readonly double[] LateFractions = [0.995, 0.998, 0.999, 0.9999];

    private ExerciseBoundary(Contract contract, PriceStatus status, string? message, ExerciseRules? rules = null)
    {
        Status = status;
        Message = message;
        Expiry = contract.Expiry;
        Levels = Array.AsReadOnly(PriceLevel.Of(contract));
        IsContinuous = rules?.ExerciseDates is null;
    }

    /// <summary>Ok, or why there is no region to show.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; }

    /// <summary>The times looked at, in rising order.</summary>
    public IReadOnlyList<double> Times { get; private init; } = [];

    /// <summary>The ranges, by time and then by price. A time at which the holder exercises nowhere has none.</summary>
    public IReadOnlyList<ExerciseRange> Ranges { get; private init; } = [];

    /// <summary>The contract's strikes and barriers.</summary>
    public IReadOnlyList<PriceLevel> Levels { get; }

    /// <summary>The contract's last date.</summary>
    public double Expiry { get; }

    /// <summary>Whether the holder may exercise between <see cref="Times"/> too.</summary>
    public bool IsContinuous { get; }

    /// <summary>
    /// Finds the region. On an ex-date it includes the prices at which the holder exercises just before the drop.
    /// </summary>
    /// <param name="trade">
    /// An American or Bermudan option, or a contract built from parts with one right of early exercise at a time.
    /// </param>
    /// <param name="times">
    /// The times wanted; those at which the holder may not exercise have no range. By default a Bermudan's dates, or a
    /// hundred even times with more near expiry and at ex-dates.
    /// </param>
    /// <param name="options">The scheme, the obstacle solver, and a grid or else a tolerance that sets one.</param>
    /// <exception cref="InvalidInputException">A time is negative.</exception>
    public static ExerciseBoundary Of(Trade trade, IEnumerable<double>? times = null, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        double[]? asked = times is null ? null : Require.Each(times, "at", Require.Date);
        options ??= PricingOptions.Default;

        Contract contract = trade.Contract;
        if (trade.Market is { } market && contract.ExerciseRulesIn(market) is { } rules)
        {
            return FindOrFail(contract, rules, asked, options);
        }

        string reason = (contract.WithoutEarlyExercise, trade.Market) switch
        {
            (null, _) => "only an American or Bermudan trade has an exercise boundary",
            (_, null) => "with several assets the exercise region is not a range of one price; two have a map of it",
            _ => "it has several rights of early exercise at one time, and each has a boundary of its own",
        };
        return new(contract, PriceStatus.Unsupported, reason);
    }

    private static ExerciseBoundary FindOrFail(
        Contract contract,
        ExerciseRules rules,
        double[]? asked,
        PricingOptions options
    )
    {
        try
        {
            return Find(contract, rules, asked, options);
        }
        catch (InvalidInputException fault)
        {
            // A local volatility function shows a bad value only when the grid reaches it.
            return new(contract, PriceStatus.Failed, fault.Message, rules);
        }
    }

    private static ExerciseBoundary Find(
        Contract contract,
        ExerciseRules rules,
        double[]? asked,
        PricingOptions options
    )
    {
        if (!rules.IsRegionKnown && PriceLevel.Deviation(rules.Market, rules.Expiry) < LeastDeviation)
        {
            string reason = Invariant(
                $"a grid cannot place the boundary while vol * sqrt(expiry) is below {LeastDeviation}"
            );
            return new(contract, PriceStatus.Unsupported, reason, rules);
        }

        double[] times = [.. (asked ?? rules.ExerciseDates ?? DefaultTimes(rules)).Distinct().Order()];
        var search = new BoundarySearch(rules);
        if (search.Ranges(times, options) is not { } ranges)
        {
            return new(contract, PriceStatus.Failed, PdeEngine.GridBeyondWorkLimit, rules);
        }

        string? note = ForbiddenTimeNote(rules, times) ?? (ranges.Length == 0 ? NoExerciseNote(search) : rules.Note);
        string[] notes = [.. new[] { note, StalledNote(search.StalledSteps) }.OfType<string>()];
        return new(contract, PriceStatus.Ok, notes is [] ? null : string.Join("; ", notes), rules)
        {
            Times = Array.AsReadOnly(times),
            Ranges = Array.AsReadOnly(ranges),
        };
    }

    private static double[] DefaultTimes(ExerciseRules rules)
    {
        // Rounding to 14 digits makes a time print as 0.21, not as 0.21000000000000002.
        static double Rounded(double time) => double.Parse(Invariant($"{time:G14}"), CultureInfo.InvariantCulture);

        IEnumerable<double> fractions = Enumerable
            .Range(0, EvenTimes)
            .Select(i => (double)i / EvenTimes)
            .Concat(LateFractions);
        double start = rules.ExerciseStart;
        double TimeAt(double fraction) =>
            Math.Clamp(Rounded(start + (fraction * (rules.ExerciseEnd - start))), start, rules.ExerciseEnd);

        return [.. fractions.Select(TimeAt).Concat(rules.Dynamics.JumpDates).Where(rules.AllowsExercise)];
    }

    /// <summary>Names the first time at which the holder may not exercise; null if there is none.</summary>
    private static string? ForbiddenTimeNote(ExerciseRules rules, double[] times)
    {
        int first = Array.FindIndex(times, time => !rules.AllowsExercise(time));
        if (first < 0)
        {
            return null;
        }

        string early = times[first] < rules.ExerciseStart ? "before exercise starts" : "not one of the exercise dates";
        string fault = times[first] > rules.Expiry ? "after expiry" : early;
        return Invariant($"{times[first]} is {fault}, so it has no range");
    }

    private static string? StalledNote(int steps) =>
        steps == 0 ? null : Invariant($"psor stalled on {steps} of its solves, which the direct solver finished");

    private static string NoExerciseNote(BoundarySearch search) =>
        "at these times the holder exercises at no price "
        + Invariant($"from {search.LowestPrice:G4} to {search.HighestPrice:G4}");
}
