using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// Today's value as a function of spot (of the first asset, if there are several). One PDE solve serves the whole range
/// where the grid is in the asset's own price; Greeks, formulas and other products are priced spot by spot.
/// </summary>
public sealed class ValueCurve
{
    /// <summary>An end that is left to its default lies at least this factor from the other end.</summary>
    private const double LeastSpan = 1.25;

    /// <summary>The tolerance of the trial price that shows whether the PDE can price the trade at all.</summary>
    private const double TrialTolerance = 1e-3;

    private readonly Trade trade;
    private readonly PricingOptions options;

    /// <summary>Null if each spot is priced on its own.</summary>
    private readonly SolvedCurve? solved;

    private ValueCurve(Trade trade, double? lowest, double? highest, PricingOptions options)
    {
        this.trade = trade;
        this.options = options;
        Levels = Array.AsReadOnly(PriceLevel.Of(trade.Contract));

        (double defaultLowest, double defaultHighest) = DefaultRange();
        double highestSoFar = Require.Positive(highest ?? defaultHighest, "to");
        Lowest = Require.Positive(lowest ?? Math.Min(defaultLowest, highestSoFar * (1 / LeastSpan)), "from");
        Highest = Require.Positive(highest ?? Math.Max(defaultHighest, Lowest * LeastSpan), "to");
        if (Highest <= Lowest)
        {
            throw new InvalidInputException("to", Invariant($"must be above from ({Lowest}), but is {Highest}"));
        }

        solved = Solve();
    }

    /// <summary>The lowest spot of the range.</summary>
    public double Lowest { get; }

    /// <summary>The highest spot of the range.</summary>
    public double Highest { get; }

    /// <summary>The contract's strikes and barriers, at which the curve may bend or jump.</summary>
    public IReadOnlyList<PriceLevel> Levels { get; }

    private double Spot => trade.Market?.Spot ?? trade.MultiAssetMarket!.Spots[0];

    /// <summary>Solves a trade over a range of spots.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot; by default somewhat above them.</param>
    /// <param name="options">How to price. The tolerance is a fraction of the size at each spot.</param>
    /// <exception cref="InvalidInputException">
    /// The range is empty, or the trade is invalid at one of its ends.
    /// </exception>
    public static ValueCurve Of(
        Trade trade,
        double? lowest = null,
        double? highest = null,
        PricingOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(trade);
        return new(trade, lowest, highest, options ?? PricingOptions.Default);
    }

    /// <summary>
    /// The price at a spot, with its error. A spot outside the range, or beside the exercise boundary, is priced on its
    /// own.
    /// </summary>
    /// <exception cref="InvalidInputException">The trade is invalid at this spot.</exception>
    public PriceResult At(double spot)
    {
        Trade moved = TradeAt(spot);
        bool isInRange = spot >= Lowest && spot <= Highest;
        PriceResult? read = isInRange ? solved?.Read(spot, options.Tolerance * moved.Size) : null;
        return read is { Status: PriceStatus.Ok } ? read : Pricer.Price(moved, options);
    }

    private Trade TradeAt(double spot)
    {
        if (trade.MultiAssetMarket is { } several)
        {
            return new(trade.Contract, several.WithSpots([spot, .. several.Spots.Skip(1)]));
        }

        return new(trade.Contract, trade.Market!.WithSpot(spot));
    }

    /// <summary>The spot and the levels within its reach, with a margin around each.</summary>
    private (double Lowest, double Highest) DefaultRange()
    {
        // The reach and the margin are distances in log-price.
        const double ReachInDeviations = 8;
        const double LeastReach = 0.5;
        const double MarginInDeviations = 1.5;
        const double LeastMargin = 0.02;
        const double WidestMargin = 0.5;

        // The range stays above any escrowed dividends by this fraction of the rest of the spot.
        const double EscrowClearance = 0.1;

        double expiry = trade.Contract.Expiry;
        double deviation = PriceLevel.Deviation(trade.Market ?? trade.MultiAssetMarket!.Asset(0), expiry);
        double reach = Math.Max(ReachInDeviations * deviation, LeastReach);
        double margin = Math.Clamp(MarginInDeviations * deviation, LeastMargin, WidestMargin);

        bool IsInReach(double price) => Math.Abs(Math.Log(price / Spot)) <= reach;

        // Little happens beyond a barrier, so it needs less room than a strike.
        double Room(double price) => Math.Exp(Levels.Contains(new("barrier", price)) ? margin / 3 : margin);

        double[] shown = [Spot, .. Levels.Select(level => level.Price).Where(IsInReach)];
        double lowest = shown.Min(price => price / Room(price));
        double highest = shown.Max(price => price * Room(price));
        double escrow =
            trade.Market?.DividendModel == DividendModel.Escrowed ? trade.Market.DividendValue(0, expiry) : 0;
        return (Math.Max(lowest, escrow + (EscrowClearance * (Spot - escrow))), highest);
    }

    private SolvedCurve? Solve()
    {
        Trade atLowest = TradeAt(Lowest);
        double allowed = options.Tolerance * Math.Min(atLowest.Size, TradeAt(Highest).Size);
        bool isSpotBySpot = options.Method == PricingMethod.Analytic || options.Greeks || options.Grid is not null;
        if (isSpotBySpot || trade.Market is not { } market)
        {
            return null;
        }

        PriceResult trial = Pricer.Price(
            atLowest,
            options with
            {
                Method = PricingMethod.Pde,
                Tolerance = TrialTolerance,
            }
        );
        var range = new LogRange(Math.Log(Lowest / Spot), Math.Log(Highest / Spot));
        return trial.HasValue ? SolvedCurve.Of(trade.Contract, market, range, allowed, options) : null;
    }
}
