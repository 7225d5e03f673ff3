using PdeBinaries.Analytic;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Delta, gamma and theta are the formulas' own derivatives, so the spot is never moved across a level. Vega and rho
/// are second-order differences, taken upwards because a volatility or a rate of zero is where formulas end.
/// </summary>
internal static class FormulaGreeks
{
    /// <summary>A bump, as a fraction of the change over which the price bends.</summary>
    private const double BumpFraction = 1e-4;

    /// <summary>
    /// Below this, rounding would swamp the differences unless a level is near enough for the volatility to matter.
    /// </summary>
    private const double FaintVolatility = 2e-5;

    private const double VolatilityBumpFromZero = 1e-6;

    /// <summary>Without volatility, the move in the log of the forward over which the price is taken to bend.</summary>
    private const double ForwardScaleWithoutVolatility = 1e-3;

    /// <summary>The Greeks of a trade whose value today is known.</summary>
    public static Greeks Of(Trade trade, ValueWithTheta today)
    {
        Market market = trade.Market!;
        double life = trade.Contract.Expiry;
        double volatility = life > 0 ? Math.Sqrt(market.Variance.Integral(0, life) / life) : 0;
        bool isFaint = volatility is > 0 and < FaintVolatility && market.LocalVolatility is null;
        if (isFaint)
        {
            Market still = market.WithVolatility(0);
            ValueWithTheta limit = FormulaEngine.Value(trade, still);
            double smoothChange = volatility * volatility * life * trade.Size;
            bool isAtLimit = Math.Abs(limit.Jet.Value - today.Jet.Value) <= today.Jet.Error + smoothChange;
            if (isAtLimit)
            {
                // A closed form keeps its own derivatives at a faint volatility, but a table does not.
                ValueWithTheta derivatives = today.IsTabulated ? limit : today;
                return Around(trade, still, volatility: 0, limit.Jet.Value, derivatives);
            }
        }

        return Around(trade, market, volatility, today.Jet.Value, today);
    }

    /// <summary>The Greeks by bumps from a market, in which the volatility and the value are as given.</summary>
    private static Greeks Around(
        Trade trade,
        Market market,
        double volatility,
        double value,
        ValueWithTheta derivatives
    )
    {
        double life = trade.Contract.Expiry;
        double netSpot = new Underlying(market, life).NetSpot;
        Jet inLogs = derivatives.Jet;
        double delta = inLogs.Slope / netSpot;
        double gamma = (inLogs.Curvature - inLogs.Slope) / netSpot / netSpot;
        double vega = Slope(market.ShiftVolatility, VolatilityBump(volatility));
        double rho = Slope(market.ShiftRate, RateBump(volatility, life));
        return new(delta, gamma, derivatives.Theta, vega, rho);

        double Slope(Func<double, Market> shift, double bump) =>
            Bump.ForwardTwice(size => FormulaEngine.Value(trade, shift(size)).Jet.Value - value, bump);
    }

    private static double VolatilityBump(double volatility) =>
        volatility > 0 ? BumpFraction * volatility : VolatilityBumpFromZero;

    /// <summary>The price bends as the rate moves the discount, and as it moves the forward by a deviation.</summary>
    private static double RateBump(double volatility, double life)
    {
        double years = Math.Max(1, life);
        double forwardScale = volatility > 0 ? volatility / Math.Sqrt(years) : ForwardScaleWithoutVolatility / years;
        return BumpFraction * Math.Min(1 / years, forwardScale);
    }
}
