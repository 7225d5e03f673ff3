using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// A market as the formulas see it: the price is a lognormal part plus any escrowed dividends, and a log-price is
/// the logarithm of that part over its value today.
/// </summary>
internal sealed class Underlying
{
    private readonly double horizon;

    /// <param name="market">The market.</param>
    /// <param name="horizon">The contract's last date, after which dividends have no effect.</param>
    public Underlying(Market market, double horizon)
    {
        (Market, this.horizon) = (market, horizon);
        Origin = market.Spot - Escrow(0);
    }

    public Market Market { get; }

    /// <summary>The lognormal part today.</summary>
    public double Origin { get; }

    /// <summary>The value of the escrowed dividends still to come after a time.</summary>
    public double Escrow(double time) => Market.DividendModel == DividendModel.Escrowed ? Market.DividendValue(time, horizon) : 0;

    public double LogPrice(double price, double time) => Step.LogRatio(price - Escrow(time), Origin);

    /// <summary>The log-prices between a claim's triggers.</summary>
    public Interval Corridor(Period period, double time) =>
        new(LogPrice(period.Lower?.Level ?? 0, time), LogPrice(period.Upper?.Level ?? double.PositiveInfinity, time));

    /// <summary>The end of the longest stage of a wait that the formulas can take in one step: images need constant coefficients.</summary>
    /// <exception cref="NoFormulaException">They can take none.</exception>
    public double StageEnd(Period period, double time)
    {
        string? obstacle = period.Exercise is not null ? "early exercise with a free boundary"
            : !Market.IsLognormal && (Market.LocalVolatility is not null || Market.Variance.Integral(0, horizon) > 0) ? "this contract under local volatility"
            : Market.DividendModel == DividendModel.Spot && !Market.DividendsUntil(period.Horizon).IsEmpty ? "a cash dividend in the spot model"
            : !period.IsFree && Escrow(time) > 0 ? "a continuously watched level with a cash dividend"
            : null;
        return obstacle is not null ? throw new NoFormulaException(obstacle)
            : period.IsFree ? period.Until : Math.Min(period.Until, Step.NextChange(Market, time));
    }
}
