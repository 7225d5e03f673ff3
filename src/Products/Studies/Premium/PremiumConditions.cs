using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products.Studies;

/// <summary>Which way of splitting the premium an option takes, if any.</summary>
internal static class PremiumConditions
{
    /// <summary>The least standard deviation of the log-price that counts as a diffusion.</summary>
    private const double LeastDeviation = 1e-5;

    /// <summary>
    /// Whether exercise can add nothing: it starts at expiry, or the option is knocked out or is best held.
    /// </summary>
    public static bool HasNoPremium(Option option, Market market)
    {
        bool isOver =
            option.ExerciseStart == option.Expiry
            || (option.Barrier is { } barrier && KnocksOutToday(barrier, market.Spot));
        return isOver || (option.WaitsBetweenDividends(market) && market.DividendsUntil(option.Expiry).IsEmpty);
    }

    /// <summary>Why no split applies; null if one does.</summary>
    public static string? Obstruction(Option option, Market market) =>
        PriceLevel.Deviation(market, option.Expiry) < LeastDeviation
            ? Invariant($"it needs a diffusion, and vol * sqrt(expiry) is below {LeastDeviation}")
            : null;

    /// <summary>
    /// Whether it is the case of Gao and Wei's theorems: a binary in a flat market, exercised at its strike, with at
    /// most one knock-out, which is out of the money and watched throughout.
    /// </summary>
    public static bool IsGaoAndWeis(Option option, Market market)
    {
        bool isFlat = market.HasFlatCurves && market.IsLognormal && market.DividendsUntil(option.Expiry).IsEmpty;
        bool hasTheirTerms = option.ExerciseStart == 0 && (option.Barrier is null || HasTheirBarrier(option));
        return isFlat && hasTheirTerms && option.ExercisesAtStrike(market);
    }

    private static bool HasTheirBarrier(Option option)
    {
        BarrierTerms barrier = option.Barrier!;
        bool isPartial = barrier.Start > 0 || barrier.End < option.Expiry || barrier.MonitoringDates.Count > 0;
        bool isOutOfTheMoney =
            option.Type == OptionType.Call
                ? barrier.Type == BarrierType.DownOut && barrier.Lower < option.Strike
                : barrier.Type == BarrierType.UpOut && barrier.Upper > option.Strike;
        return isOutOfTheMoney && !isPartial && barrier.RebatePaid == PaymentTime.AtHit;
    }

    private static bool KnocksOutToday(BarrierTerms barrier, double spot)
    {
        bool isKnockOut = !barrier.KnocksIn && barrier.Type != BarrierType.CrossOut;
        bool isWatchedToday = barrier.Start == 0 && barrier.MonitoringDates.Count == 0;
        return isKnockOut && isWatchedToday && (spot <= barrier.Lower || spot >= barrier.Upper);
    }
}
