using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>The American vanillas whose exercise dates are known in advance.</summary>
internal static class EarlyExercise
{
    /// <summary>A contract's claim, with continuous exercise replaced by its only possible dates where that is exact.</summary>
    public static Claim? ClaimOf(Contract contract, Market market)
    {
        if (contract is not Option { Exercise: ExerciseStyle.American, BinaryPayoff: null, Barrier: null or { KnocksIn: true } } option || !WaitingPays(option, market))
        {
            return contract.ClaimIn(market);
        }

        ReadOnlySpan<Dividend> dividends = market.DividendsUntil(option.Expiry);
        if (dividends.IsEmpty)
        {
            return option.European().Claim;
        }

        if (option is not { Type: OptionType.Call, Barrier: null } || market.DividendModel != DividendModel.Escrowed)
        {
            return option.Claim;
        }

        // Buchen (42), for any number of dividends: just before a drop the holder can still have the dividend.
        Claim rest = option.European().Claim;
        for (int i = dividends.Length - 1; i >= 0; i--)
        {
            rest = new Period(dividends[i].Date, new Choice(Payment.Gap(1, option.Strike - dividends[i].Amount), rest));
        }

        return rest;
    }

    /// <summary>Whether, between dividends, what the holder receives earns nothing and what is given up earns something (Merton 1973).</summary>
    private static bool WaitingPays(Option option, Market market)
    {
        (TermStructure received, TermStructure given) = option.Type == OptionType.Call ? (market.Yield, market.Rate) : (market.Rate, market.Yield);
        return market.IsLognormal && given.Minimum(option.Expiry) >= 0 && received.Map(value => -value).Minimum(option.Expiry) >= 0;
    }
}
