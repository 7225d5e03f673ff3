using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>An input of a market of one asset, to be bumped.</summary>
/// <param name="Shift">The market with the input moved.</param>
/// <param name="Scale">The change over which a price bends. Its sign is the way in which to bump.</param>
internal readonly record struct MarketInput(Func<double, Market> Shift, double Scale)
{
    /// <summary>Stands for a volatility of zero, from which a price may rise like the volatility itself.</summary>
    private const double VolatilityScaleFromZero = 0.01;

    /// <summary>Without volatility, the move in the log of the forward over which a price is taken to bend.</summary>
    private const double ForwardScaleWithoutVolatility = 1e-3;

    /// <summary>A stretch of a curve is quiet if its forward variance is under this share of the mean.</summary>
    private const double QuietVariance = 0.25;

    private const double LeastQuietShare = 1e-3;

    private const double LeastLife = 1e-6;

    /// <summary>The volatility, the rate and the yield.</summary>
    /// <remarks>
    /// At a rate of zero a put's holder is indifferent deep in the money, and any positive rate tips that. The price
    /// then nears its slope only as fast as 1 / ln(rate) falls. So rates move the way in which waiting gains.
    /// </remarks>
    public static (MarketInput Volatility, MarketInput Rate, MarketInput Yield) Of(Contract contract, Market market)
    {
        double life = Math.Max(contract.Expiry, LeastLife);
        double deviation = PriceLevel.Deviation(market, life);
        double volatility = deviation / Math.Sqrt(life);

        // A large variance also moves the median price, by half of itself.
        double volatilityScale = volatility > 0 ? volatility / Math.Max(1, deviation) : VolatilityScaleFromZero;
        double forwardScale = deviation > 0 ? Math.Min(deviation, 1) : ForwardScaleWithoutVolatility;
        double rateScale = Math.Min(forwardScale / Math.Max(contract.YearsOfInterest, LeastLife), 1);
        (double rateSide, double yieldSide) = contract.WaysThatFavourWaiting;
        return (
            new(market.ShiftVolatility, volatilityScale * QuietShare(market, life)),
            new(market.ShiftRate, rateSide * rateScale),
            new(market.ShiftYield, yieldSide * rateScale)
        );
    }

    /// <summary>
    /// A shift adds about as much variance to every stretch, so the quietest bends the price soonest.
    /// </summary>
    private static double QuietShare(Market market, double life)
    {
        double quiet = QuietVariance * market.Variance.Integral(0, life) / life;
        return quiet > 0 ? Math.Clamp(market.Variance.Minimum(life) / quiet, LeastQuietShare, 1) : 1;
    }
}
