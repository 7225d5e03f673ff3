using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// Every volatility in a range that gives a quoted price. A binary or a barrier is not monotone in volatility, so there
/// may be several, or none. The volatility is flat, in place of any curve or surface; under a constant elasticity it is
/// the one at today's spot; with several assets it is one asset's, and the others keep theirs.
/// </summary>
public sealed class ImpliedVolatility
{
    /// <summary>The default lower end of the range searched.</summary>
    public const double UsualLowest = 0.001;

    /// <summary>The default upper end of the range searched.</summary>
    public const double UsualHighest = 5;

    /// <summary>A root that is uncertain by more than this share of itself is inexact.</summary>
    private const double Vaguest = 0.05;

    /// <summary>Where the quote is matched over this ratio of volatilities, no single one of them is worth naming.</summary>
    private const double Plateau = 2;

    /// <summary>The errors, as fractions of the trade's size, that will do far from the quote, and that make a price useless.</summary>
    private const double Rough = 1e-3, Useless = 0.02;

    private ImpliedVolatility(PriceStatus status, string? message) => (Status, Message) = (status, message);

    /// <summary>Ok if there are roots and each is sharp; inexact if one is not, or part of the range has no price; failed if there is none.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; }

    /// <summary>The roots in rising order. Each error reaches to volatilities whose prices surely differ from the quote.</summary>
    public IReadOnlyList<Estimate> Roots { get; private init; } = [];

    /// <summary>The lowest and highest price over the range, if no volatility gives the quote.</summary>
    public (double Lowest, double Highest)? Reachable { get; private init; }

    /// <summary>Searches a range of volatilities.</summary>
    /// <param name="trade">The trade. The volatility sought is ignored in its market.</param>
    /// <param name="quote">The price to match.</param>
    /// <param name="lowest">The lowest volatility.</param>
    /// <param name="highest">The highest volatility.</param>
    /// <param name="options">How to price.</param>
    /// <param name="asset">With several assets, the index of the one whose volatility is sought.</param>
    /// <exception cref="InvalidInputException">The quote, the range or the asset is invalid.</exception>
    public static ImpliedVolatility Of(Trade trade, double quote, double lowest = UsualLowest, double highest = UsualHighest, PricingOptions? options = null, int asset = 0)
    {
        ArgumentNullException.ThrowIfNull(trade);
        Check(trade, quote, lowest, highest, asset);
        (PricingOptions pricing, double size, PriceResult? refusal) = ((options ?? PricingOptions.Default) with { Greeks = false }, trade.Size, null);
        (double from, double to) = (double.PositiveInfinity, 0);
        Sample? Price(double at, double allowed)
        {
            PriceResult price = Pricer.Price(WithVolatility(trade, Math.Exp(at), asset), pricing with { Tolerance = allowed / size });
            if (price.HasValue && (price.Status == PriceStatus.Ok || price.Error <= Useless * size))
            {
                // A fixed grid's own price is what is asked to match, whatever its distance from the true one.
                return new(at, price.Value - quote, (pricing.Grid is null ? price.Error : 1e-12 * size) + (1e-15 * Math.Abs(quote)));
            }

            (refusal, from, to) = (refusal ?? price, Math.Min(from, Math.Exp(at)), Math.Max(to, Math.Exp(at)));
            return null;
        }

        var scan = new VolatilityScan(Price, pricing.Tolerance * size, Math.Max(pricing.Tolerance, Rough) * size);
        scan.Cover(Math.Log(lowest), Math.Log(highest));
        if (scan.Samples.Count == 0)
        {
            return new(refusal!.Status, refusal.Message);
        }

        (double At, double Low, double High)[] found = [.. scan.Roots().Select(root => (Math.Exp(root.At), Math.Exp(root.Low), Math.Exp(root.High)))];
        double PriceAt(Sample extreme) => Pricer.Price(WithVolatility(trade, Math.Exp(extreme.At), asset), pricing) is { HasValue: true } price ? price.Value : quote + extreme.Gap;
        (double Least, double Most)? reachable = found.Length == 0 ? (PriceAt(scan.Extreme(-1)), PriceAt(scan.Extreme(1))) : null;
        string?[] doubts =
        [
            reachable is (double least, double most) ? Invariant($"quote: no volatility from {lowest} to {highest} gives {quote}; the prices that can be reached run from {least:G7} to {most:G7}") : null,
            .. found.Where(root => root.High - root.Low > 2 * Vaguest * root.At).Select(root =>
                Invariant($"the price is within its error of the quote over much of the volatilities from {root.Low:G3} to {root.High:G3}")),
            refusal is null ? null : Invariant($"some volatilities from {from:G3} to {to:G3} have no usable price ({refusal.Message})"),
        ];
        string[] notes = [.. doubts.Append(Meaning(trade, asset)).OfType<string>()];
        return new(found.Length == 0 ? PriceStatus.Failed : doubts.Any(doubt => doubt is not null) ? PriceStatus.Inexact : PriceStatus.Ok, notes.Length == 0 ? null : string.Join("; ", notes))
        {
            Roots = Array.AsReadOnly([.. found.Where(root => root.High < Plateau * root.Low).Select(root => new Estimate(root.At, Math.Max(root.At - root.Low, root.High - root.At)))]),
            Reachable = reachable,
        };
    }

    private static void Check(Trade trade, double quote, double lowest, double highest, int asset)
    {
        Require.Finite(quote, "quote");
        if (Require.Positive(highest, "max_vol") <= Require.Positive(lowest, "min_vol"))
        {
            throw new InvalidInputException("max_vol", Invariant($"must be above the lowest volatility ({lowest}), but is {highest}"));
        }

        int assets = trade.MultiAssetMarket?.Spots.Count ?? 1;
        if (asset < 0 || asset >= assets)
        {
            throw new InvalidInputException("asset", Invariant($"names asset {asset + 1}, but the market has {assets}"));
        }
    }

    private static Trade WithVolatility(Trade trade, double volatility, int asset) => trade.MultiAssetMarket is { } several
        ? new(trade.Contract, several.ShiftVolatility(asset, -several.Volatilities[asset]).ShiftVolatility(asset, volatility))
        : new(trade.Contract, trade.Market!.WithVolatility(volatility));

    private static string? Meaning(Trade trade, int asset) => trade.Market switch
    {
        null => Invariant($"the volatility of asset {asset + 1}, with the others held"),
        { LocalVolatility: not null } => "a flat volatility, in place of the local surface",
        { Variance.IsFlat: false } => "a flat volatility, in place of vol_curve",
        { CevBeta: not 1 } => "the volatility at today's spot, with cev_beta held",
        _ => null,
    };
}
