using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Delta, gamma and theta are the formulas' own derivatives, so the spot is never moved across a level. Vega and rho are
/// second-order differences, taken upwards because a volatility or a rate of zero is where formulas end.
/// </summary>
internal static class FormulaGreeks
{
    /// <summary>A bump, as a fraction of the change over which the price bends.</summary>
    private const double Bump = 1e-4;

    /// <summary>Below this, rounding would swamp the differences unless a level is near enough for the volatility to matter.</summary>
    private const double FaintVolatility = 2e-5;

    /// <summary>The Greeks of a trade whose worth is known.</summary>
    public static Greeks Of(Trade trade, Worth worth)
    {
        Market market = trade.Market!;
        double life = trade.Contract.Expiry, volatility = life > 0 ? Math.Sqrt(market.Variance.Integral(0, life) / life) : 0, value = worth.Jet.Value;
        if (volatility is > 0 and < FaintVolatility && market.LocalVolatility is null)
        {
            Market still = market.WithVolatility(0);
            Worth limit = FormulaEngine.Value(trade, still);
            if (Math.Abs(limit.Jet.Value - value) <= worth.Jet.Error + (volatility * volatility * life * trade.Size))
            {
                (market, volatility, value, worth) = (still, 0, limit.Jet.Value, worth.IsTabulated ? limit : worth);
            }
        }

        double origin = new Underlying(market, life).Origin, horizon = Math.Max(1, life);
        double volatilityBump = volatility > 0 ? Bump * volatility : 1e-6;
        double rateBump = Bump * Math.Min(1 / horizon, volatility > 0 ? volatility / Math.Sqrt(horizon) : 1e-3 / horizon);
        return new(
            worth.Jet.Slope / origin,
            (worth.Jet.Curvature - worth.Jet.Slope) / origin / origin,
            worth.Theta,
            Slope(market.ShiftVolatility, volatilityBump),
            Slope(market.ShiftRate, rateBump));

        double Slope(Func<double, Market> shift, double bump) => ((4 * Rise(shift(bump))) - Rise(shift(2 * bump))) / (2 * bump);

        double Rise(Market shifted) => FormulaEngine.Value(trade, shifted).Jet.Value - value;
    }
}
