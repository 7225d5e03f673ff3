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

    /// <summary>A root that is uncertain by more than this fraction of itself is inexact.</summary>
    private const double LargestRelativeError = 0.05;

    /// <summary>Where the quote is matched over this ratio of volatilities, none of them is worth naming.</summary>
    private const double PlateauRatio = 2;

    private ImpliedVolatility(PriceStatus status, string? message)
    {
        Status = status;
        Message = message;
    }

    /// <summary>
    /// Ok if there are roots and each is sharp; inexact if one is not, or part of the range has no price; failed if
    /// there is none.
    /// </summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; }

    /// <summary>
    /// The roots in rising order. Each error reaches to volatilities whose prices surely differ from the quote.
    /// </summary>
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
    public static ImpliedVolatility Of(
        Trade trade,
        double quote,
        double lowest = UsualLowest,
        double highest = UsualHighest,
        PricingOptions? options = null,
        int asset = 0
    )
    {
        ArgumentNullException.ThrowIfNull(trade);
        Check(trade, quote, lowest, highest, asset);
        options ??= PricingOptions.Default;

        var sampler = new QuoteSampler(trade, quote, options with { Greeks = false }, asset);
        var scan = VolatilityScan.Over(sampler, Math.Log(lowest), Math.Log(highest));
        if (scan.Samples.Count == 0)
        {
            return new(sampler.FirstUnusable!.Status, sampler.FirstUnusable.Message);
        }

        List<VolatilityRoot> roots = new VolatilityRoots(sampler).Among([.. scan.Samples]);
        if (roots.Count > 0)
        {
            return Found(roots, sampler.UnusableNote, Meaning(trade, asset));
        }

        double lowestPrice = sampler.PriceAt(scan.Lowest());
        double highestPrice = sampler.PriceAt(scan.Highest());
        string outOfReach =
            Invariant($"quote: no volatility from {lowest} to {highest} gives {quote}; ")
            + Invariant($"the prices that can be reached run from {lowestPrice:G7} to {highestPrice:G7}");
        return new(PriceStatus.Failed, Joined([outOfReach, sampler.UnusableNote, Meaning(trade, asset)]))
        {
            Reachable = (lowestPrice, highestPrice),
        };
    }

    private static void Check(Trade trade, double quote, double lowest, double highest, int asset)
    {
        Require.Finite(quote, "quote");
        Require.Positive(highest, "max_vol");
        Require.Positive(lowest, "min_vol");
        if (highest <= lowest)
        {
            throw new InvalidInputException(
                "max_vol",
                Invariant($"must be above the lowest volatility ({lowest}), but is {highest}")
            );
        }

        int assets = trade.MultiAssetMarket?.Spots.Count ?? 1;
        if (asset < 0 || asset >= assets)
        {
            throw new InvalidInputException(
                "asset",
                Invariant($"names asset {asset + 1}, but the market has {assets}")
            );
        }
    }

    private static ImpliedVolatility Found(List<VolatilityRoot> roots, string? unusableNote, string? meaning)
    {
        string[] vagueNotes = [.. roots.Where(IsVague).Select(VagueNote)];
        bool isExact = vagueNotes.Length == 0 && unusableNote is null;
        Estimate[] named = [.. roots.Where(IsWorthNaming).Select(AsEstimate)];
        return new(isExact ? PriceStatus.Ok : PriceStatus.Inexact, Joined([.. vagueNotes, unusableNote, meaning]))
        {
            Roots = Array.AsReadOnly(named),
        };
    }

    private static bool IsVague(VolatilityRoot root) => root.High - root.Low > 2 * LargestRelativeError * root.Value;

    private static bool IsWorthNaming(VolatilityRoot root) => root.High < PlateauRatio * root.Low;

    private static Estimate AsEstimate(VolatilityRoot root) =>
        new(root.Value, Math.Max(root.Value - root.Low, root.High - root.Value));

    private static string VagueNote(VolatilityRoot root) =>
        "the price is within its error of the quote over much of the volatilities "
        + Invariant($"from {root.Low:G3} to {root.High:G3}");

    /// <summary>Says which volatility was sought, where the market has more than one.</summary>
    private static string? Meaning(Trade trade, int asset) =>
        trade.Market switch
        {
            null => Invariant($"the volatility of asset {asset + 1}, with the others held"),
            { LocalVolatility: not null } => "a flat volatility, in place of the local surface",
            { Variance.IsFlat: false } => "a flat volatility, in place of vol_curve",
            { CevBeta: not 1 } => "the volatility at today's spot, with cev_beta held",
            _ => null,
        };

    private static string? Joined(string?[] notes)
    {
        string[] present = [.. notes.OfType<string>()];
        return present.Length == 0 ? null : string.Join("; ", present);
    }
}
