using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>Prices a trade by exact formulas, or says that none exists.</summary>
internal static class FormulaEngine
{
    /// <summary>
    /// Whether a formula, if there is one, is likely to beat the PDE: a closed form does, and so does a plain
    /// American's integral equation, but a quadrature for each date does not.
    /// </summary>
    public static bool IsQuick(Trade trade)
    {
        if (trade.Contract.FormulaOn(AssetCount(trade)) is { } formula)
        {
            return formula.IsQuick(trade);
        }

        Market market = trade.Market!;
        return trade.Contract.ClaimForFormulas(market) is { } claim && HasClosedForm(claim, market);
    }

    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        if (trade.Contract.FormulaOn(AssetCount(trade)) is { } formula)
        {
            return MBinaryEngine.Price(formula, trade, options);
        }

        try
        {
            Claim claim = trade.Contract.ClaimForFormulas(trade.Market!)
                ?? throw new NoFormulaException("this contract in this market");
            FormulaValue today = new TodaysClaim(trade, options).Of(claim);
            (double value, double error) = WithoutNegativeNoise(today.Price);
            return PriceResult.OfFormula(value, error, ErrorGoal.Of(trade, options), today.IsClosedForm, today.Greeks);
        }
        catch (NoFormulaException refusal)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, refusal.Message);
        }
    }

    private static int AssetCount(Trade trade) => trade.MultiAssetMarket?.Spots.Count ?? 1;

    /// <summary>A portfolio has one if all that it holds has.</summary>
    private static bool HasClosedForm(Claim claim, Market market) =>
        claim switch
        {
            Period period => IsOneClosedStep(period, market) || AmericanLeg.Of(period, market) is { IsQuick: true },
            Portfolio => claim
                .AllParts(within: part => part is Portfolio)
                .All(part => part is Portfolio || HasClosedForm(part, market)),
            _ => claim.Horizon == 0,
        };

    private static bool IsOneClosedStep(Period period, Market market)
    {
        bool hasOneDate = period.Horizon == period.Until;
        bool hasExercise =
            IsExercisable(period) || IsExercisable(period.Lower?.Delivers) || IsExercisable(period.Upper?.Delivers);
        if (!market.IsLognormal || !hasOneDate || hasExercise)
        {
            return false;
        }

        bool paysDividends = !market.DividendsUntil(period.Horizon).IsEmpty;
        if (period.IsFree)
        {
            return !market.PaysCashUntil(period.Horizon) || market.DividendModel == DividendModel.Escrowed;
        }

        bool isFlat = GaussianStep.NextCoefficientChange(market, 0) >= period.Until;
        return isFlat && !paysDividends;
    }

    private static bool IsExercisable(Claim? claim) => claim is Period { Exercise: not null };

    /// <summary>What is left when images cancel is noise, and must not show as a negative price.</summary>
    private static Estimate WithoutNegativeNoise(Estimate price)
    {
        bool isNegativeNoise = price.Value < 0 && -price.Value <= price.Error;
        return isNegativeNoise ? new(0, price.Error - price.Value) : price;
    }
}
