using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// A geometric Asian in one variable: the average as it would end if the price stood still (O and Choe, section 3).
/// Its log moves by w(t) times the log-price, where w is the weight of the fixings still to come. For a floating strike
/// the variable is that over the price, with the share as the unit. Nothing happens before the last fixing, so a change
/// of clock makes the coefficients constant.
/// </summary>
internal static class GeometricReduction
{
    public static Reduction Of(FixingTerms terms, Market market)
    {
        double count = terms.Past.Length + terms.Dates.Length;
        double WeightBefore(double time) => (terms.Dates.Length - FixedBefore(terms.Dates, time)) / count;

        var average = new Average(
            terms.Dates,
            LogOverSpot: terms.Past.Sum(fixing => Math.Log(fixing / market.Spot)) / count,
            WeightOfSpot: terms.Dates.Length / count,
            Weights: (_, to) => (WeightBefore(to), WeightBefore(to))
        );
        Reduction reduction = Reduce(terms.Type, terms.Strike, terms.Expiry, average, market);
        return terms.Dates[0] == 0 ? WithFixingToday(reduction, weight: 1 / count) : reduction;
    }

    /// <summary>A forward start has a floating strike, which is the average of one fixing.</summary>
    public static Reduction Of(ForwardStartOption option, Market market)
    {
        var strike = new Average(
            [option.Start, option.Expiry],
            LogOverSpot: Math.Log(option.StrikeRatio),
            WeightOfSpot: 1,
            Weights: (_, to) => to <= option.Start ? (1, 1) : (0, 0)
        );
        Reduction reduction = Reduce(option.Type, strike: null, option.Expiry, strike, market);
        return option.Start == 0 ? WithFixingToday(reduction, weight: 1) : reduction;
    }

    public static Reduction Of(ContinuousAsian asian, Market market)
    {
        double life = asian.Elapsed + asian.Expiry;
        var average = new Average(
            [asian.Expiry],
            LogOverSpot: asian.Elapsed == 0 ? 0 : asian.Elapsed / life * Math.Log(asian.RunningAverage / market.Spot),
            WeightOfSpot: life == 0 ? 1 : asian.Expiry / life,
            Weights: (from, to) => ((asian.Expiry - from) / life, (asian.Expiry - to) / life)
        );
        return Reduce(asian.Type, asian.Strike, asian.Expiry, average, market);
    }

    private static int FixedBefore(double[] dates, double time) =>
        Array.BinarySearch(dates, time) is var found && found >= 0 ? found : ~found;

    private static Reduction WithFixingToday(Reduction reduction, double weight)
    {
        SpotDependence onSpot = reduction.OnSpot!.Value;
        return reduction with { OnceFixed = onSpot with { Slope = onSpot.Slope - weight } };
    }

    private static Reduction Reduce(OptionType type, double? strike, double expiry, Average average, Market market)
    {
        // The power of the price that is the unit of account.
        double unitPower = strike is null ? 1 : 0;
        (double mean, double variance) = LogMoments(average, unitPower, market);

        // On the new clock the whole life takes one year.
        var clock = new Market(
            Math.Exp(average.LogOverSpot),
            rate: 0,
            Math.Sqrt(variance),
            yield: -mean - (variance / 2)
        );
        OptionType opposite = type == OptionType.Call ? OptionType.Put : OptionType.Call;
        Option option = strike is { } level
            ? Vanilla.Create(type, level / market.Spot, expiry: 1)
            : Vanilla.Create(opposite, strike: 1, expiry: 1);
        double lastFixing = average.Dates[^1];
        double discounting = market.Rate.Integral(0, expiry) - (unitPower * market.LogGrowth(0, lastFixing));
        return new(new ClaimProblem(option.Claim, clock), Scale: market.Spot * Math.Exp(-discounting))
        {
            OnSpot = new(PowerOfScale: unitPower, Slope: average.WeightOfSpot - unitPower),
        };
    }

    /// <summary>The mean and variance of the change in the variable's log, up to the last fixing.</summary>
    private static (double Mean, double Variance) LogMoments(Average average, double unitPower, Market market)
    {
        double[] cuts = [.. average.Dates, .. market.ChangesUntil(average.Dates[^1])];
        double mean = 0;
        double variance = 0;
        double from = 0;
        foreach (double to in cuts.Where(cut => cut > 0).Distinct().Order())
        {
            // The weight is linear between cuts, so its ends give both integrals exactly.
            (double first, double last) = average.Weights(from, to);
            double early = first - unitPower;
            double late = last - unitPower;
            double noise = market.Variance.Integral(from, to);
            double drift = market.LogGrowth(from, to) + ((unitPower - 0.5) * noise);
            mean += (early + late) / 2 * drift;
            variance += ((early * early) + (early * late) + (late * late)) / 3 * noise;
            from = to;
        }

        return (mean, variance);
    }

    /// <param name="Dates">The dates at which the weight w jumps or ends.</param>
    /// <param name="LogOverSpot">The log of the variable today, over the spot.</param>
    /// <param name="WeightOfSpot">The power of today's spot in the variable.</param>
    /// <param name="Weights">The weight at each end of an interval with no date inside it.</param>
    private sealed record Average(
        double[] Dates,
        double LogOverSpot,
        double WeightOfSpot,
        Func<double, double, (double First, double Last)> Weights
    );
}
