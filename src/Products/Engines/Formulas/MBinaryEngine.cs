using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;

namespace PdeBinaries.Products.Formulas;

/// <summary>Prices the path-dependent and multi-asset products as sums of M-binaries.</summary>
internal static class MBinaryEngine
{
    /// <summary>Differences need this much accuracy, whatever the price itself is asked for.</summary>
    private const double LoosestForGreeks = 1e-6;

    public static bool Covers(Contract contract) => contract is MBinary or Rainbow or DiscreteAsian or ContinuousAsian or DiscreteLookback or SmoothBinary;

    /// <summary>Whether the formula is likely to beat the PDE, which takes microseconds a date on one asset and milliseconds on two.</summary>
    public static bool IsQuick(Trade trade) => trade.Contract switch
    {
        DiscreteLookback lookback => lookback.Terms.Dates.Length == 1,
        MBinary binary => binary.Conditions.Length <= (trade.Market is null ? 6 : 2),
        Rainbow rainbow => !rainbow.IsAmerican && (rainbow.MonitoringDates.Length <= 1 || HasFewModes(rainbow, trade.MultiAssetMarket!)),
        _ => true,
    };

    public static PriceResult Price(Trade trade, PricingOptions options)
    {
        int assets = trade.MultiAssetMarket?.Spots.Count ?? 1;
        if (ContractObstacle(trade.Contract, assets) is { } obstacle)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, obstacle);
        }

        LognormalFormula formula = trade.Contract switch
        {
            MBinary binary => BinaryPortfolio.Of(binary),
            Rainbow rainbow => BinaryPortfolio.Of(rainbow, assets),
            DiscreteAsian asian => new DiscreteAsianFormula(asian.Terms),
            ContinuousAsian asian => new ContinuousAsianFormula(asian),
            DiscreteLookback lookback => new LookbackFormula(lookback),
            _ => new SmoothBinaryFormula((SmoothBinary)trade.Contract),
        };
        if (trade.Market is { } market && MarketObstacle(market, formula, trade.Contract.Expiry) is { } reason)
        {
            return PriceResult.Unsupported(PricingMethod.Analytic, $"no exact formula {reason}; use method pde");
        }

        var bumps = new Bumps(trade);
        var budget = new Budget(trade.Size * (options.Greeks ? Math.Min(options.Tolerance, LoosestForGreeks) : options.Tolerance));
        Estimate price = formula.Value(bumps.Unbumped, budget);
        Greeks? greeks = options.Greeks && double.IsFinite(price.Value) ? new BumpedGreeks(formula, bumps, budget, price, trade.Size).All() : null;

        // No product here can pay less than nothing.
        return PriceResult.OfFormula(Math.Max(price.Value, 0), price.Error, ErrorGoal.Of(trade, options), isClosedForm: false, greeks);
    }

    /// <summary>The barriers' Fourier series grows long as dates crowd together and as the assets move as one.</summary>
    private static bool HasFewModes(Rainbow rainbow, MultiAssetMarket market)
    {
        double[] dates = [.. rainbow.MonitoringDates.Append(rainbow.Expiry).Distinct()];
        double shortest = dates.Zip(dates.Skip(1), (earlier, later) => later - earlier).Min(), correlation = market.Correlation(0, 1);
        return shortest * (1 - (correlation * correlation)) > rainbow.Expiry / 40;
    }

    private static string? ContractObstacle(Contract contract, int assets) => contract switch
    {
        Rainbow { IsAmerican: true } => assets == 2
            ? "an American rainbow has no exact formula; use method pde"
            : "an American rainbow has no exact formula, and method pde takes two assets only",
        Rainbow rainbow when assets * (rainbow.MonitoringDates.Length + 1) is int size && MBinaryFormula.IsTooLarge(size, size, assets + 2) =>
            "monitoring_dates: too many for the formula; method pde takes them on two assets",
        MBinary binary when MBinaryFormula.IsTooLarge(binary.Conditions.Length, binary.Dates.Distinct().Count() * assets, 1) =>
            "conditions: too many for the formula; method pde takes those that each look at one date, on up to two assets",
        _ => null,
    };

    /// <summary>Why the prices that a formula looks at are not lognormal, if they are not.</summary>
    private static string? MarketObstacle(Market market, LognormalFormula formula, double expiry)
    {
        (double first, double last) = formula.Observed;
        if (!market.IsLognormal && last > 0)
        {
            return market.LocalVolatility is null ? "with cev_beta" : "under a local volatility";
        }

        return market.DividendsUntil(expiry) switch
        {
            [.., var final] when market.DividendModel == DividendModel.Escrowed && final.Date > first => "when a price is observed before an escrowed dividend",
            [var next, ..] when market.DividendModel == DividendModel.Spot && next.Date <= last => "with cash dividends under dividend_model spot",
            _ => null,
        };
    }
}
