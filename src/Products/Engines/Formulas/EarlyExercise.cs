using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>The American vanillas whose exercise dates are known in advance.</summary>
internal static class EarlyExercise
{
    /// <summary>An option's claim, with continuous exercise replaced by its only possible dates if exact.</summary>
    public static Claim WithKnownDates(Option option, Market market)
    {
        bool isAmericanVanilla = option is { Exercise: ExerciseStyle.American, BinaryPayoff: null };
        bool knocksOut = option.Barrier is { KnocksIn: false };
        if (!isAmericanVanilla || knocksOut || !WaitingPays(option, market))
        {
            return option.ClaimIn(market);
        }

        ReadOnlySpan<Dividend> dividends = market.DividendsUntil(option.Expiry);
        if (dividends.IsEmpty)
        {
            return option.European().Claim;
        }

        bool isPlainCall = option is { Type: OptionType.Call, Barrier: null };
        return isPlainCall && market.DividendModel == DividendModel.Escrowed
            ? ExercisableBeforeEach(dividends, option)
            : option.Claim;
    }

    /// <summary>
    /// Buchen (42), for any number of dividends. Just before a drop the holder can still have the dividend, so it
    /// comes off the strike.
    /// </summary>
    private static Claim ExercisableBeforeEach(ReadOnlySpan<Dividend> dividends, Option call)
    {
        Claim rest = call.European().Claim;
        for (int i = dividends.Length - 1; i >= 0; i--)
        {
            var exercise = Payment.Gap(sign: 1, call.Strike - dividends[i].Amount);
            rest = new Period(dividends[i].Date, new Choice(exercise, rest));
        }

        return rest;
    }

    /// <summary>
    /// Whether exercise between dividends never pays (Merton 1973): what the holder would receive earns nothing or
    /// less, and what the holder would give up earns nothing or more.
    /// </summary>
    private static bool WaitingPays(Option option, Market market)
    {
        bool isCall = option.Type == OptionType.Call;
        TermStructure onReceived = isCall ? market.Yield : market.Rate;
        TermStructure onGivenUp = isCall ? market.Rate : market.Yield;
        return market.IsLognormal && IsNeverNegative(onGivenUp) && IsNeverNegative(onReceived.Map(value => -value));

        bool IsNeverNegative(TermStructure curve) => curve.Minimum(option.Expiry) >= 0;
    }
}
