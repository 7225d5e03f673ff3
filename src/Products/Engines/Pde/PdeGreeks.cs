using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// Says how to read each Greek from one grid: delta, gamma and theta from the nodes around the spot, and vega and the
/// rhos by bumps on the same grid, whose error cancels. The solution then refines each and judges its error.
/// </summary>
internal sealed class PdeGreeks(Trade trade, PricingOptions options, Reduction reduction, OneFactorSolution solution)
{
    /// <summary>A margin stops this short of the aim, which leaves room for the last rounding.</summary>
    private const double ShareOfAim = 0.99;

    /// <summary>The bump between converged prices, as a share of the input's scale.</summary>
    private const double WideBump = 4e-3;

    /// <summary>Converged prices are asked for no less than this tolerance.</summary>
    private const double TightestTolerance = 1e-11;

    /// <summary>Their errors count this many times in a difference.</summary>
    private const double GainOfWideBump = 16;

    private readonly Contract contract = trade.Contract;
    private readonly Market market = trade.Market!;
    private readonly GreekAim aim = GreekAim.Of(trade, options);
    private readonly Coefficients today = new Dynamics(trade.Market!, trade.Contract.Expiry).At(0, 0, 0);

    public Greeks All()
    {
        double spot = market.Spot;

        // Gamma needs the finest grid, which then serves the others.
        Greek cashGamma = OfSpot(price => price.Curvature - price.Slope, weights: new(0, 1, 1), reduction.OnSpot);
        Greek theta = OfSpot(
            price => price.Theta,
            weights: new(today.Rate, today.Drift, today.Diffusion),
            reduction.OnceFixed ?? reduction.OnSpot
        );
        Greek cashDelta = OfSpot(price => price.Slope, weights: new(0, 1, 0), reduction.OnSpot);
        bool isNoiseBelowZero = contract.IsConvex && cashGamma.Value < 0 && -cashGamma.Value <= cashGamma.Error;

        (MarketInput volatility, MarketInput rate, MarketInput yield) = MarketInput.Of(contract, market);
        return new(
            delta: 1 / spot * cashDelta,
            gamma: 1 / spot / spot * (isNoiseBelowZero ? cashGamma with { Value = 0 } : cashGamma),
            theta,
            vega: OfInput(volatility),
            rho: OfInput(rate),
            yieldRho: OfInput(yield)
        );
    }

    /// <param name="read">The Greek, from the price's derivatives in the log of the spot.</param>
    /// <param name="weights">The weight in it of the price, its slope and its curvature.</param>
    /// <param name="onSpot">How the problem goes with the spot.</param>
    private Greek OfSpot(Func<LocalValue, double> read, LocalValue weights, SpotDependence? onSpot)
    {
        double ErrorOf(LocalValue price) =>
            (Math.Abs(weights.Value) * price.Error)
            + (Math.Abs(weights.Slope) * price.SlopeError)
            + (weights.Curvature * price.CurvatureError);

        double Gain(double distance)
        {
            double perDerivative = ErrorConstants.Sharpness / distance;
            return ErrorOf(
                InLogSpot(
                    new(0, Error: 1, SlopeError: perDerivative, CurvatureError: perDerivative * perDerivative),
                    onSpot
                )
            );
        }

        (double, double) Read(GridAtSpot grid)
        {
            LocalValue price = InLogSpot(grid.Local, onSpot);
            double value = read(price);
            double rounding = ErrorConstants.Rounding + Greek.ShareOfRounding(price.Slope, trade.Size);
            return (value, ErrorOf(price) + (rounding * Math.Abs(value)));
        }

        return Measure(new(Read, aim.Allowed, Gain));
    }

    /// <summary>The price's derivatives in the log of the spot, from those in the problem's own variable.</summary>
    private LocalValue InLogSpot(LocalValue unit, SpotDependence? onSpot)
    {
        LocalValue scaled = reduction.Scale * unit;
        if (onSpot is not (double ofScale, double slope, double curvature))
        {
            return scaled;
        }

        LocalValue byChainRule = scaled.Through(slope, curvature).TimesPowerOfPrice(ofScale);
        LocalValue price = byChainRule with { Value = reduction.PriceOf(unit.Value) };
        return price with { Theta = contract.Expiry == 0 ? 0 : today.Theta(price.Value, price.Slope, price.Curvature) };
    }

    private Greek OfInput(MarketInput input)
    {
        if (contract.Expiry == 0 && contract.YearsOfInterest == 0)
        {
            return default;
        }

        Dictionary<double, Reduction> bumped = [];
        double ChangeOn(GridAtSpot grid, double amount)
        {
            if (!bumped.TryGetValue(amount, out Reduction other))
            {
                other = PdeEngine.Reduce(contract, input.Shift(amount), options.Choice, unbumped: market);
                bumped[amount] = other;
            }

            double ofOffsetAndScale =
                other.Offset - reduction.Offset + ((other.Scale - reduction.Scale) * grid.Local.Value);
            return ofOffsetAndScale + (other.Scale * grid.Change(other.Problem));
        }

        (double, double) Read(GridAtSpot grid)
        {
            var bump = new Bump(
                reduction.Scale * grid.Noise,
                (reduction.Scale * grid.Size) + Math.Abs(reduction.Offset)
            );
            (double slope, double ofBump) = bump.Slope(amount => ChangeOn(grid, amount), input.Scale, aim);
            return (slope, ofBump);
        }

        double gain = reduction.Scale * ErrorConstants.Sharpness / Math.Abs(input.Scale);
        Greek onSameGrids = Measure(new(Read, aim.Allowed, _ => gain) { NeedsSolves = true });
        return double.IsNaN(onSameGrids.Value) ? BetweenConvergedPrices(input) : onSameGrids;
    }

    private Greek Measure(Quantity<GridAtSpot> quantity)
    {
        (double value, double error) = solution.Measure(quantity);
        return new(value, Refiner.WithMargin(error, ShareOfAim * aim.Allowed(value)));
    }

    /// <summary>
    /// Where a bump makes or removes a kink, only converged prices can be compared, over a wider bump.
    /// </summary>
    private Greek BetweenConvergedPrices(MarketInput input)
    {
        // A price that is already at the work limit, and so far from converged, can tell nothing of a slope.
        LocalValue solved = reduction.Scale * solution.At(0);
        double size = Math.Max(trade.Size, Math.Abs(solved.Value));
        bool fellShort = solved.Error > options.Tolerance * trade.Size;
        bool hidesTheBump = GainOfWideBump * solved.Error > WideBump * size;
        return fellShort && hidesTheBump
            ? new(0, ErrorConstants.Sharpness * (size + solved.Error) / Math.Abs(input.Scale))
            : ByTighterPrices(input);
    }

    private Greek ByTighterPrices(MarketInput input)
    {
        double allowed = aim.Amount * WideBump * Math.Abs(input.Scale) / GainOfWideBump;
        PricingOptions tighter = options with
        {
            Greeks = false,
            Tolerance = Math.Max(allowed / trade.Size, TightestTolerance),
        };
        double worstError = 0;
        double Price(double amount)
        {
            PriceResult result = PdeEngine.Price(new(contract, input.Shift(amount)), tighter);
            worstError = Math.Max(worstError, result.HasValue ? result.Error : 0);

            // Not a number fails the trade.
            return result.HasValue ? result.Value : double.NaN;
        }

        double unbumped = Price(0);
        double noise = tighter.Tolerance * trade.Size;
        Greek slope = new Bump(noise, trade.Size).Slope(amount => Price(amount) - unbumped, input.Scale, aim, WideBump);
        double ofInexactPrices = Math.Max(worstError - noise, 0);
        return slope.WithMoreError(GainOfWideBump * ofInexactPrices / (WideBump * Math.Abs(input.Scale)));
    }
}
