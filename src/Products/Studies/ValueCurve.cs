using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// Today's value as a function of spot (of the first asset, if there are several). One PDE solve serves the whole range
/// where the grid is in the asset's own price; Greeks, formulas and other products are priced spot by spot.
/// </summary>
public sealed class ValueCurve
{
    /// <summary>A solve's error is made for its nodes, and counts this many times between them.</summary>
    private const double Caution = 2;

    private readonly Trade trade;
    private readonly PricingOptions options;
    private readonly OneFactorSolution? solution;
    private readonly Claim? claim;

    private ValueCurve(Trade trade, double? lowest, double? highest, PricingOptions options)
    {
        (this.trade, this.options) = (trade, options);
        Levels = Array.AsReadOnly(PriceLevel.Of(trade.Contract));
        (double low, double high) = UsualRange();
        Lowest = Require.Positive(lowest ?? Math.Min(low, (highest ?? high) * 0.8), highest <= 0 ? "to" : "from");
        Highest = Require.Positive(highest ?? Math.Max(high, Lowest * 1.25), "to");
        (solution, claim) = Lowest < Highest ? Solve() : throw new InvalidInputException("to", Invariant($"must be above from ({Lowest}), but is {Highest}"));
    }

    /// <summary>The lowest spot of the range.</summary>
    public double Lowest { get; }

    /// <summary>The highest spot of the range.</summary>
    public double Highest { get; }

    /// <summary>The contract's strikes and barriers, at which the curve may bend or jump.</summary>
    public IReadOnlyList<PriceLevel> Levels { get; }

    private double Spot => trade.Market?.Spot ?? trade.MultiAssetMarket!.Spots[0];

    /// <summary>The distance in log-price, a few cells, over which a reading is judged.</summary>
    private double Surroundings => 0.12 * Math.Min(PriceLevel.Deviation(trade.Market!, trade.Contract.Expiry), 1);

    /// <summary>Solves a trade over a range of spots.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot; by default somewhat above them.</param>
    /// <param name="options">How to price. The tolerance is a fraction of the size at each spot.</param>
    /// <exception cref="InvalidInputException">The range is empty, or the trade is invalid at one of its ends.</exception>
    public static ValueCurve Of(Trade trade, double? lowest = null, double? highest = null, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        return new(trade, lowest, highest, options ?? PricingOptions.Default);
    }

    /// <summary>The price at a spot, with its error. A spot outside the range, or beside the exercise boundary, is priced on its own.</summary>
    /// <exception cref="InvalidInputException">The trade is invalid at this spot.</exception>
    public PriceResult At(double spot)
    {
        Trade moved = Moved(spot);
        if (solution is null || spot < Lowest || spot > Highest)
        {
            return Pricer.Price(moved, options);
        }

        double allowed = options.Tolerance * moved.Size;
        return Read(solution, Math.Log(spot / Spot), allowed) is { Status: PriceStatus.Ok } read ? read : Pricer.Price(moved, options);
    }

    /// <summary>
    /// Between their nodes grids can agree by luck at one point, so the error is the worst around it. Null beside today's
    /// exercise boundary, where the curvature jumps and no interpolation can be trusted.
    /// </summary>
    private PriceResult? Read(OneFactorSolution solved, double x, double allowed)
    {
        const int Reach = 6;
        (double X, LocalValue LocalValue)[] around = [.. Enumerable.Range(-Reach, (2 * Reach) + 1).Select(i => x + (i * Surroundings / Reach)).Select(at => (at, solved.At(at)))];
        bool? IsExercised(double price, double value) => claim!.SettledAt(price) switch
        {
            Period { Exercise: { } exercise } => exercise.SettledAt(price) is Payment payment ? payment.Terms.Length > 0 && value <= payment.At(price) + allowed : null,
            var other => other is Period || !other.Summary.NeedsSteps ? false : null,
        };
        double value = around[Reach].LocalValue.Value, error = (Caution * around.Max(near => near.LocalValue.Error)) + (1e-15 * Math.Abs(value));
        return around.Select(near => IsExercised(Spot * Math.Exp(near.X), near.LocalValue.Value)).Distinct().ToArray() is [not null] ? PriceResult.Of(PricingMethod.Pde, value, error, allowed) : null;
    }

    private Trade Moved(double spot) => trade.Market is { } market
        ? new(trade.Contract, market.WithSpot(spot))
        : new(trade.Contract, trade.MultiAssetMarket!.WithSpots([spot, .. trade.MultiAssetMarket.Spots.Skip(1)]));

    private (double Low, double High) UsualRange()
    {
        double expiry = trade.Contract.Expiry;
        double deviation = trade.Market is { } market ? PriceLevel.Deviation(market, expiry) : trade.MultiAssetMarket!.Volatilities[0] * Math.Sqrt(expiry);
        double margin = Math.Clamp(1.5 * deviation, 0.02, 0.5), reach = Math.Max(8 * deviation, 0.5);
        double[] near = [Spot, .. Levels.Select(level => level.Price).Where(price => Math.Abs(Math.Log(price / Spot)) <= reach)];

        // Little happens beyond a barrier, so it needs less room than a strike.
        double Room(double price) => Math.Exp(Levels.Contains(new("barrier", price)) ? margin / 3 : margin);
        double escrow = trade.Market is { DividendModel: DividendModel.Escrowed } paying ? paying.DividendValue(0, expiry) : 0;
        return (Math.Max(near.Min(price => price / Room(price)), escrow + (0.1 * (Spot - escrow))), near.Max(price => price * Room(price)));
    }

    private (OneFactorSolution?, Claim?) Solve()
    {
        double allowed = options.Tolerance * Math.Min(Moved(Lowest).Size, Moved(Highest).Size);
        if (trade.Market is not { } market || options is { Method: PricingMethod.Analytic } or { Greeks: true } or { Grid: not null }
            || !Pricer.Price(Moved(Lowest), options with { Method = PricingMethod.Pde, Tolerance = 1e-3 }).HasValue)
        {
            return default;
        }

        Reduction reduction = PdeEngine.Reduce(trade.Contract, market, options);
        double low = Math.Log(Lowest / Spot) - Surroundings, high = Math.Log(Highest / Spot) + Surroundings;
        return reduction.IsInSpot && Math.Exp(low) > reduction.Problem.Dynamics.Escrow(0)
            ? (new OneFactorSolver(reduction.Problem, new(allowed / (2 * Caution), options.Scheme, options.Obstacle, low, high)).Solve(), reduction.Problem.Claim)
            : default;
    }
}
