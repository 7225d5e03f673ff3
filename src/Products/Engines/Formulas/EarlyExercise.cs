using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>The American vanillas whose exercise dates are known in advance.</summary>
internal static class EarlyExercise
{
    /// <summary>An option's claim, with continuous exercise replaced by its only possible dates if exact.</summary>
    public static Claim WithKnownDates(Option option, Market market)
    {
        ReadOnlySpan<Dividend> dividends = market.DividendsUntil(option.Expiry);
        bool isPlainCall = option is { Type: OptionType.Call, Barrier: null };
        bool hasEscrow = !dividends.IsEmpty && market.DividendModel == DividendModel.Escrowed;
        return isPlainCall && hasEscrow && option.WaitsBetweenDividends(market)
            ? ExercisableBeforeEach(dividends, option)
            : option.ClaimIn(market);
    }

    /// <summary>
    /// Buchen (42), for any number of dividends. Just before a drop the holder can still have the dividend, so it
    /// comes off the strike.
    /// </summary>
    private static Claim ExercisableBeforeEach(ReadOnlySpan<Dividend> dividends, Option call)
    {
        Claim rest = call.European().Claim;
        for (int i = dividends.Length - 1; i >= 0 && dividends[i].Date > call.ExerciseStart; i--)
        {
            var exercise = Payment.Gap(sign: 1, call.Strike - dividends[i].Amount);
            rest = new Period(dividends[i].Date, new Choice(exercise, rest));
        }

        return rest;
    }
}
