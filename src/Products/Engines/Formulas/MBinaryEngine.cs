using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;

namespace PdeBinaries.Products.Formulas;

/// <summary>Prices the path-dependent and multi-asset products as sums of M-binaries.</summary>
internal static class MBinaryEngine
{
    /// <summary>Differences need this much accuracy, whatever the price itself is asked for.</summary>
    private const double LoosestToleranceForGreeks = 1e-6;

    /// <summary>Prices a trade by its contract's formula.</summary>
    public static PriceResult Price(LognormalFormula formula, Trade trade, PricingOptions options)
    {
        if (formula.Refusal is { } refusal)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, refusal);
        }

        if (trade.Market is { } market && WhyNotLognormal(market, formula, trade.Contract.Expiry) is { } reason)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, $"no exact formula {reason}; use method pde");
        }

        var models = new BumpedModels(trade);
        double tolerance = options.Greeks ? Math.Min(options.Tolerance, LoosestToleranceForGreeks) : options.Tolerance;
        var budget = new IntegrationBudget(trade.Size * tolerance);
        Estimate price = formula.Value(models.Unbumped, budget);
        Greeks? greeks = null;
        if (options.Greeks && double.IsFinite(price.Value))
        {
            greeks = new BumpedGreeks(formula, models, budget, price, trade.Size, GreekAim.Of(trade, options)).All();
        }

        // No product here can pay less than nothing.
        double value = Math.Max(price.Value, 0);
        return PriceResult.OfFormula(value, price.Error, ErrorGoal.Of(trade, options), isClosedForm: false, greeks);
    }

    /// <summary>Why the prices that a formula looks at are not lognormal; null if they are.</summary>
    private static string? WhyNotLognormal(Market market, LognormalFormula formula, double expiry)
    {
        (double firstObserved, double lastObserved) = formula.ObservedDates;
        if (!market.IsLognormal && lastObserved > 0)
        {
            return market.LocalVolatility is null ? "with cev_beta" : "under a local volatility";
        }

        ReadOnlySpan<Dividend> dividends = market.DividendsUntil(expiry);
        if (market.DividendModel == DividendModel.Escrowed && dividends is [.., var last] && last.Date > firstObserved)
        {
            return "when a price is observed before an escrowed dividend";
        }

        if (market.DividendModel == DividendModel.Spot && market.PaysCashUntil(lastObserved))
        {
            return "with cash dividends under dividend_model spot";
        }

        return formula.WhyNotExactIn(market);
    }
}
