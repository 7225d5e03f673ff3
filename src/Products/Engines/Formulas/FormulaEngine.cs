using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>Prices a trade by exact formulas, or says that none exists.</summary>
internal static class FormulaEngine
{
    /// <summary>Whether a formula, if there is one, is likely to beat the PDE: a closed form does, a quadrature for each date does not.</summary>
    public static bool IsQuick(Trade trade)
    {
        if (MBinaryEngine.Covers(trade.Contract))
        {
            return MBinaryEngine.IsQuick(trade);
        }

        Market market = trade.Market!;
        Claim? claim = EarlyExercise.ClaimOf(trade.Contract, market);
        if (claim is not Period period)
        {
            return claim is { Horizon: 0 };
        }

        bool paysDividends = !market.DividendsUntil(period.Horizon).IsEmpty;
        return market.IsLognormal && period.Horizon == period.Until && !IsExercisable(period) && !IsExercisable(period.Lower?.Delivers) && !IsExercisable(period.Upper?.Delivers)
            && (period.IsFree ? !paysDividends || market.DividendModel == DividendModel.Escrowed : !paysDividends && Step.NextChange(market, 0) >= period.Until);
    }

    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (MBinaryEngine.Covers(trade.Contract))
        {
            return MBinaryEngine.Price(trade, options);
        }

        try
        {
            Worth worth = Value(trade, trade.Market!);
            Greeks? greeks = options.Greeks ? FormulaGreeks.Of(trade, worth) : null;
            (double value, double error) = worth.Jet.Estimate;

            // What is left when images cancel is noise, and must not show as a negative price.
            (value, error) = value < 0 && -value <= error ? (0, error - value) : (value, error);
            return PriceResult.OfFormula(value, error, ErrorGoal.Of(trade, options), isClosedForm: !worth.IsTabulated, greeks);
        }
        catch (NoFormulaException gap)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, gap.Message);
        }
    }

    /// <summary>The trade's contract in its own market or a shifted one.</summary>
    /// <exception cref="NoFormulaException">No formula is exact.</exception>
    public static Worth Value(Trade trade, Market market)
    {
        Claim claim = EarlyExercise.ClaimOf(trade.Contract, market) ?? throw new NoFormulaException("this contract in this market");
        return new Valuation(claim, market, trade.Contract.Expiry, trade.Size).Today();
    }

    private static bool IsExercisable(Claim? claim) => claim is Period { Exercise: not null };
}
