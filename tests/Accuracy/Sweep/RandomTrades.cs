using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws trades of every product, in every kind of market, over wide ranges.</summary>
internal static class RandomTrades
{
    /// <summary>Each family, repeated by its share of a sweep.</summary>
    public static readonly string[] Families =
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
    ];

    public static Trade Of(string family, Draw draw)
    {
        if (family == "two-asset")
        {
            MultiAssetMarket twoAssets = RandomMarkets.TwoAssets(draw);
            return new(RandomExotics.AnyRainbow(draw), twoAssets);
        }

        Contract contract = ContractOf(family, draw);
        Market market = family switch
        {
            "curves" => RandomMarkets.WithCurves(draw),
            "dividends" => RandomMarkets.WithDividends(draw),
            "cev" => RandomMarkets.WithCev(draw),
            _ => RandomMarkets.Flat(draw),
        };
        return new(contract, market);
    }

    private static Contract ContractOf(string family, Draw draw) =>
        family switch
        {
            "european" => RandomOptions.European(draw),
            "american-binary" => RandomOptions.AmericanBinary(draw),
            "american-vanilla" => RandomOptions.AmericanVanilla(draw),
            "bermudan" => RandomOptions.BermudanVanilla(draw),
            "window" => RandomOptions.WindowBarrier(draw),
            "discrete" => RandomOptions.DiscreteBarrier(draw),
            "mixed-terms" => RandomOptions.MixedTerms(draw),
            "touch" => RandomOptions.AnyTouch(draw),
            "curves" or "dividends" or "cev" => RandomOptions.EuropeanOrAmerican(draw),
            _ => RandomExotics.Of(family, draw),
        };
}
