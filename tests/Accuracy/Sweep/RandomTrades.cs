using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws trades of every product, in every kind of market, over wide ranges.</summary>
internal static class RandomTrades
{
    /// <summary>Each family, repeated by its share of a sweep.</summary>
    public static string[] Families =>
        [.. Enumerable.Repeat(Quick, RoundsForEachSlow).SelectMany(round => round), .. Slow];

    /// <summary>The slow families cost a hundred times as much, so they are drawn once in this many rounds.</summary>
    private const int RoundsForEachSlow = 4;

    public static readonly string[] Slow = ["psor", "local-vol", "two-asset-american", "two-asset-steps"];

    public static readonly string[] Quick =
    [
        .. Enumerable.Repeat("european", 3),
        .. Enumerable.Repeat("american-binary", 3),
        .. Enumerable.Repeat("touch", 2),
        .. Enumerable.Repeat("american-vanilla", 2),
        "bermudan",
        "window",
        "discrete",
        "mixed-terms",
        "higher-order",
        "two-date",
        "extendable-reset",
        "asian",
        "lookback",
        "other",
        "curves",
        "dividends",
        "cev",
        "two-asset",
        "negative-rates",
        "composed",
        "term-sheet",
        "touch-terms",
        "arithmetic-asian",
        "scaling",
        "basket",
        "note",
    ];

    public static Trade Of(string family, Draw draw)
    {
        if (family == "two-asset")
        {
            MultiAssetMarket twoAssets = RandomMarkets.TwoAssets(draw);
            return new(RandomExotics.AnyRainbow(draw), twoAssets);
        }

        if (family == "two-asset-american")
        {
            MultiAssetMarket twoAssets = RandomMarkets.TwoAssets(draw);
            return new(RandomExotics.AmericanRainbow(draw, twoAssets.Spots), twoAssets);
        }

        if (family is "basket" or "two-asset-steps")
        {
            return RandomBaskets.Of(draw, takesSteps: family == "two-asset-steps");
        }

        Contract contract = ContractOf(family, draw);
        Market market = family switch
        {
            "curves" => RandomMarkets.WithCurves(draw),
            "dividends" => RandomMarkets.WithDividends(draw),
            "cev" => RandomMarkets.WithCev(draw),
            "negative-rates" => RandomMarkets.WithNegativeRates(draw),
            "local-vol" => RandomMarkets.WithLocalVolatility(draw),
            "term-sheet" or "touch-terms" or "note" => RandomMarkets.Any(draw, mustScale: false),
            "arithmetic-asian" or "scaling" => RandomMarkets.Any(draw, mustScale: true),
            _ => RandomMarkets.Flat(draw),
        };
        return new(contract, market);
    }

    private static Contract ContractOf(string family, Draw draw) =>
        family switch
        {
            "european" => RandomOptions.European(draw),
            "american-binary" => RandomOptions.AmericanBinary(draw),
            "american-vanilla" or "negative-rates" => RandomOptions.AmericanVanilla(draw),
            "bermudan" => RandomOptions.BermudanVanilla(draw),
            "window" => RandomOptions.WindowBarrier(draw),
            "discrete" => RandomOptions.DiscreteBarrier(draw),
            "mixed-terms" => RandomOptions.MixedTerms(draw),
            "touch" => RandomOptions.AnyTouch(draw),
            "curves" or "dividends" or "cev" or "local-vol" => RandomOptions.EuropeanOrAmerican(draw),
            "psor" => draw.Chance(0.5) ? RandomOptions.AmericanVanilla(draw) : RandomOptions.AmericanBinary(draw),
            "composed" => RandomContracts.Composed(draw),
            "note" => RandomContracts.Note(draw),
            "term-sheet" => RandomOptions.TermSheet(draw),
            "touch-terms" => RandomOptions.TouchWithTerms(draw),
            _ => RandomExotics.Of(family, draw),
        };
}
