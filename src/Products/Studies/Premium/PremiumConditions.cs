using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products.Studies;

/// <summary>The conditions under which an option's price is European + carry + local time.</summary>
internal static class PremiumConditions
{
    /// <summary>The least standard deviation of the log-price that counts as a diffusion.</summary>
    private const double LeastDeviation = 1e-5;

    /// <summary>Whether nothing is left to decide: the option has expired or is knocked out.</summary>
    public static bool IsOver(Option option, Market market) =>
        option.Expiry == 0 || (option.Barrier is { } barrier && KnocksOutToday(barrier, market.Spot));

    /// <summary>Why the representation does not apply; null if it does.</summary>
    public static string? Obstruction(Option option, Market market) =>
        TermsObstruction(option)
        ?? MarketObstruction(market, option.Expiry)
        ?? BarrierLevelObstruction(option)
        ?? WaitingBinaryObstruction(option, market);

    private static bool KnocksOutToday(BarrierTerms barrier, double spot)
    {
        bool isKnockOut = !barrier.KnocksIn && barrier.Type != BarrierType.CrossOut;
        bool isWatchedToday = barrier.Start == 0 && barrier.MonitoringDates.Count == 0;
        return isKnockOut && isWatchedToday && (spot <= barrier.Lower || spot >= barrier.Upper);
    }

    private static string? TermsObstruction(Option option)
    {
        if (option.Exercise == ExerciseStyle.Bermudan)
        {
            return "a Bermudan holder exercises on dates, so nothing accrues through time";
        }

        if (option.Barrier is not { } barrier)
        {
            return null;
        }

        if (barrier.KnocksIn)
        {
            return "a knock-in cannot be exercised until it knocks in";
        }

        bool isPartial = barrier.Start > 0 || barrier.End < option.Expiry;
        bool isDiscrete = barrier.MonitoringDates.Count > 0;
        bool hasTwoSides = barrier is { Lower: not null, Upper: not null };
        return isPartial || isDiscrete || hasTwoSides
            ? "it needs a single barrier that is watched throughout the option's life"
            : null;
    }

    private static string? MarketObstruction(Market market, double expiry)
    {
        bool isFlat = market.HasFlatCurves && market.IsLognormal && market.DividendsUntil(expiry).IsEmpty;
        if (!isFlat)
        {
            return "it needs a flat market, without curves, cash dividends or a local volatility";
        }

        return PriceLevel.Deviation(market, expiry) < LeastDeviation
            ? Invariant($"it needs a diffusion, and vol * sqrt(expiry) is below {LeastDeviation}")
            : null;
    }

    private static string? BarrierLevelObstruction(Option option)
    {
        if (option.Barrier is not { } barrier)
        {
            return null;
        }

        bool isBinary = option.BinaryPayoff is not null;
        double level = barrier.Lower ?? barrier.Upper!.Value;
        double moneyness = option.Type.Sign() * (level - option.Strike);
        bool exercisesAtBarrier = isBinary ? moneyness >= 0 : moneyness > barrier.Rebate;
        if (exercisesAtBarrier)
        {
            return "the barrier is in the money, "
                + "so the holder also gains by exercising an instant before the knock-out";
        }

        bool blocksTheMoney = option.Type == OptionType.Call ? barrier.Upper is not null : barrier.Upper is null;
        return isBinary && blocksTheMoney ? "the barrier knocks the option out before it can get into the money" : null;
    }

    private static string? WaitingBinaryObstruction(Option option, Market market) =>
        option.BinaryPayoff is not null && !option.ExercisesAtStrike(market)
            ? "with a negative rate (cash) or yield (asset), or a rebate above the payoff, "
                + "the holder does not exercise as soon as the option is in the money"
            : null;
}
