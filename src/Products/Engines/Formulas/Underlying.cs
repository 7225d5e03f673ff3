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
        this.horizon = horizon;
        Market = market;
        NetSpot = market.Spot - Escrow(0);
    }

    public Market Market { get; }

    /// <summary>The lognormal part today: the spot net of escrowed dividends.</summary>
    public double NetSpot { get; }

    /// <summary>A CEV market without variance has no volatility to depend on the price.</summary>
    private bool VolatilityDependsOnPrice =>
        !Market.IsLognormal && (Market.LocalVolatility is not null || Market.Variance.Integral(0, horizon) > 0);

    /// <summary>The value of the escrowed dividends still to come after a time.</summary>
    public double Escrow(double time) =>
        Market.DividendModel == DividendModel.Escrowed ? Market.DividendValue(time, horizon) : 0;

    public double LogPrice(double price, double time) => Logarithm.OfRatio(price - Escrow(time), NetSpot);

    /// <summary>The log-prices between a period's barriers.</summary>
    public Interval Corridor(Period period, double time)
    {
        double lower = period.Lower?.Level ?? 0;
        double upper = period.Upper?.Level ?? double.PositiveInfinity;
        return new(LogPrice(lower, time), LogPrice(upper, time));
    }

    /// <summary>
    /// The end of the longest step from a time within a period that one formula can take. Images need constant
    /// coefficients.
    /// </summary>
    /// <exception cref="NoFormulaException">No formula can take a step.</exception>
    public double StepEnd(Period period, double time)
    {
        RequireFormula(period, time);
        if (period.IsFree)
        {
            return period.Until;
        }

        double end = Math.Min(period.Until, GaussianStep.NextCoefficientChange(Market, time));
        foreach (Dividend dividend in Market.DividendsUntil(end))
        {
            if (dividend.Date > time)
            {
                return dividend.Date;
            }
        }

        return end;
    }

    /// <summary>
    /// A step within a period. Images need it to stop short of the proportional dividend that ends it.
    /// </summary>
    public GaussianStep Step(Period period, double from, double to) =>
        GaussianStep.Between(Market, from, to, beforeDrop: period.HasBarrier);

    /// <summary>The log of the share of the price that is left by a dividend which a step stops short of.</summary>
    public double DropAfterStep(Period period, double to) =>
        period.HasBarrier ? Market.LogKept(Math.BitDecrement(to), to) : 0;

    /// <exception cref="NoFormulaException">The period has no formula from this time on.</exception>
    public void RequireFormula(Period period, double time)
    {
        if (period.Exercise is not null)
        {
            throw new NoFormulaException("early exercise, other than of a call or put in a flat market,");
        }

        if (VolatilityDependsOnPrice)
        {
            throw new NoFormulaException("this contract under local volatility");
        }

        if (Market.DividendModel == DividendModel.Spot && Market.PaysCashUntil(period.Horizon))
        {
            throw new NoFormulaException("a cash dividend in the spot model");
        }

        if (period.HasBarrier && Escrow(time) > 0)
        {
            throw new NoFormulaException("a continuously watched level with a cash dividend");
        }
    }
}
