using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Delta, gamma and theta are the formulas' own derivatives, so the spot is never moved across a level. Vega and the
/// rhos are differences.
/// </summary>
/// <param name="trade">The trade.</param>
/// <param name="claim">Its claim, or a part of it. A bump does not change how its early exercise was settled.</param>
/// <param name="aim">The error that a Greek may have.</param>
internal sealed class FormulaGreeks(Trade trade, Claim claim, GreekAim aim)
{
    /// <summary>
    /// Below this, rounding would swamp the differences unless a level is near enough for the volatility to matter.
    /// </summary>
    private const double FaintVolatility = 2e-5;

    /// <summary>
    /// Each derivative of the value's error is taken to be up to this many times the last, over its scale.
    /// </summary>
    private const double Sharpness = 10;

    /// <summary>A value far in a tail has a tiny error, but its derivatives are sums of larger terms.</summary>
    private const double LeastRelativeError = 1e-15;

    private readonly double life = trade.Contract.Expiry;

    /// <summary>The Greeks of a claim whose value today is known.</summary>
    public Greeks Of(ValueWithTheta today)
    {
        Market market = trade.Market!;
        double volatility = life > 0 ? Math.Sqrt(market.Variance.Integral(0, life) / life) : 0;
        bool isFaint = volatility is > 0 and < FaintVolatility && market.LocalVolatility is null;
        if (isFaint)
        {
            Market still = market.WithVolatility(0);
            ValueWithTheta limit = ValueIn(still);
            double smoothChange = volatility * volatility * life * trade.Size;
            bool isAtLimit = Math.Abs(limit.Jet.Value - today.Jet.Value) <= today.Jet.Error + smoothChange;
            if (isAtLimit)
            {
                // A closed form keeps its own derivatives at a faint volatility, but a table does not.
                return Around(still, limit, today.IsTabulated ? limit : today with { Scale = limit.Scale });
            }
        }

        return Around(market, today, today);
    }

    /// <summary>
    /// A contract that has no claim of its own, such as a savings plan, takes its amounts from the rates.
    /// </summary>
    private ValueWithTheta ValueIn(Market market)
    {
        Claim inMarket = trade.Contract.Claim is null ? trade.Contract.ClaimForFormulas(market)! : claim;
        return new ClaimValuation(inMarket, market, life, trade.Size).Today();
    }

    /// <summary>The Greeks by bumps from a market, in which the value is as given.</summary>
    private Greeks Around(Market market, ValueWithTheta unbumped, ValueWithTheta derivatives)
    {
        double size = Math.Max(trade.Size, Math.Abs(unbumped.Jet.Value));
        double error = unbumped.Jet.Error + (LeastRelativeError * size);
        double netSpot = new Underlying(market, life).NetSpot;
        Jet inLogs = derivatives.Jet;
        double rounding = Greek.ShareOfRounding(inLogs.Slope, size) * Math.Abs(inLogs.Slope);
        var slope = new Greek(inLogs.Slope, (error * Sharpness / derivatives.Scale) + rounding);
        var curvature = new Greek(inLogs.Curvature, slope.Error * Sharpness / derivatives.Scale);
        double rates = Math.Abs(market.Rate.Forward(0)) + Math.Abs(market.Yield.Forward(0));
        double thetaError =
            (rates * market.Spot / netSpot * slope.Error) + (market.LocalVariance(market.Spot, 0) * curvature.Error);

        var bump = new Bump(error, size);
        Greek Slope(MarketInput input) =>
            claim.Horizon == 0 && trade.Contract.YearsOfInterest == life
                ? default
                : bump.Slope(amount => ValueIn(input.Shift(amount)).Jet.Value - unbumped.Jet.Value, input.Scale, aim);

        (MarketInput volatility, MarketInput rate, MarketInput yield) = MarketInput.Of(trade.Contract, market);
        return new(
            delta: 1 / netSpot * slope,
            gamma: 1 / netSpot / netSpot * (curvature - slope),
            theta: new(derivatives.Theta, thetaError),
            vega: Slope(volatility),
            rho: Slope(rate),
            yieldRho: Slope(yield)
        );
    }
}
