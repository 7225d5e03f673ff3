using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// Delta, gamma and theta from the grid; vega and rho by bumps on the same grid, whose error cancels.
/// </summary>
internal sealed class PdeGreeks(Trade trade, PricingOptions options, Reduction reduction, OneFactorSolution solution)
{
    // Bumps, as shares of the input's scale: on the same grids, and between converged prices.
    private const double SmallBump = 2e-5;
    private const double WideBump = 2e-3;
    private const double ToleranceOfWideBump = 1e-7;

    private const double LeastVolatility = 0.01;
    private const double LeastLife = 1e-6;

    /// <summary>A curvature is noise within this many tolerances over the variance.</summary>
    private const double NoiseTolerances = 100;

    private readonly Contract contract = trade.Contract;
    private readonly Market market = trade.Market!;
    private readonly LocalValue unit = solution.At(0);

    public Greeks All()
    {
        double spot = market.Spot;
        double life = Math.Max(contract.Expiry, LeastLife);
        Coefficients today = new Dynamics(market, contract.Expiry).At(0, 0, 0);
        double volatility = market.LocalVolatility is null
            ? Math.Sqrt(market.Variance.Integral(0, life) / life)
            : today.Deviation(1);
        double volatilityScale = Math.Max(volatility, LeastVolatility);
        double vega = Derivative(market.ShiftVolatility, volatilityScale);
        double rho = Derivative(market.ShiftRate, Math.Min(1, volatilityScale / Math.Sqrt(life)));

        LocalValue price = InLogSpot(today);
        double cashGamma = price.Curvature - price.Slope;
        double noise = NoiseTolerances * options.Tolerance * spot / (volatility * volatility * life);
        bool isNoiseBelowZero = contract.IsConvex && cashGamma < 0 && -cashGamma < noise;
        double gamma = isNoiseBelowZero ? 0 : cashGamma / (spot * spot);
        return new(price.Slope / spot, gamma, price.Theta, vega, rho);
    }

    /// <summary>The price's derivatives in the log of the spot, from those in the problem's own variable.</summary>
    private LocalValue InLogSpot(Coefficients today)
    {
        LocalValue scaled = reduction.Scale * unit;
        if (reduction.Powers is not (double ofScale, double ofVariable))
        {
            return scaled;
        }

        var byChainRule = new LocalValue(
            scaled.Value,
            ofVariable * scaled.Slope,
            ofVariable * ofVariable * scaled.Curvature
        );
        LocalValue price = byChainRule.TimesPowerOfPrice(ofScale) with { Value = reduction.PriceOf(unit.Value) };
        return price with { Theta = contract.Expiry == 0 ? 0 : today.Theta(price.Value, price.Slope, price.Curvature) };
    }

    private double Derivative(Func<double, Market> shift, double scale)
    {
        if (ChangeOnSameGrids(shift(SmallBump * scale)) is { } change)
        {
            return Bump.Forward(_ => change, SmallBump * scale);
        }

        // The bump made or removed a kink, so only converged prices can be compared, and over a wider bump.
        double unbumped = ConvergedPrice(shift(0));
        return Bump.ForwardTwice(size => ConvergedPrice(shift(size)) - unbumped, WideBump * scale);
    }

    private double? ChangeOnSameGrids(Market bumped)
    {
        Reduction other = PdeEngine.Reduce(contract, bumped, options.Choice, unbumped: market);
        double ofOffsetAndScale = other.Offset - reduction.Offset + ((other.Scale - reduction.Scale) * unit.Value);
        return ofOffsetAndScale + (other.Scale * solution.Change(other.Problem, 0));
    }

    /// <summary>Not a number if there is none, which fails the trade.</summary>
    private double ConvergedPrice(Market bumped)
    {
        PricingOptions tighter = options with
        {
            Greeks = false,
            Tolerance = Math.Min(options.Tolerance, ToleranceOfWideBump),
        };
        PriceResult result = PdeEngine.Price(new(contract, bumped), tighter);
        return result.HasValue ? result.Value : double.NaN;
    }
}
