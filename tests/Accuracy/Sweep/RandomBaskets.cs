using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws baskets, spreads and exchanges on two assets, and two assets under curves.</summary>
internal static class RandomBaskets
{
    /// <param name="draw">The draw.</param>
    /// <param name="takesSteps">Whether to draw what needs time steps: an American, or a barrier under curves.</param>
    public static Trade Of(Draw draw, bool takesSteps)
    {
        bool hasBarrier = takesSteps && draw.Chance(0.3);
        MultiAssetMarket market = hasBarrier || draw.Chance(0.3) ? WithCurves(draw) : RandomMarkets.TwoAssets(draw);
        if (hasBarrier)
        {
            double[] barriers = draw.Note(
                "lower-barriers",
                market.Spots.Select(spot => spot * Math.Exp(-draw.Distance()))
            );
            return new(
                RandomExotics.AnyRainbow(draw).DownAndOut(barriers, draw.NoteDates("monitoring-dates", most: 3)),
                market
            );
        }

        if (!takesSteps)
        {
            return new(AnyBasket(draw, market), market);
        }

        draw.NoteWord("exercise", "american");
        return new(
            draw.Chance(0.8) ? AnyBasket(draw, market).American() : RandomExotics.AnyRainbow(draw).American(),
            market
        );
    }

    /// <summary>The strike is 0, or as far from the sum today as a level is from the spot.</summary>
    private static Basket AnyBasket(Draw draw, MultiAssetMarket market)
    {
        draw.NoteWord("product", "basket");
        double[] weights = draw.Note(
            "weights",
            [draw.Pick(1, 1, -1) * draw.Uniform(0.1, 1), draw.Pick(1, -1) * draw.Uniform(0.1, 1)]
        );
        double today = weights.Zip(market.Spots, (weight, spot) => weight * spot).Sum();
        double strike = draw.Note("strike", draw.Chance(0.15) ? 0 : today + draw.Level() - draw.Spot);
        return Basket.Create(draw.NoteType(), weights, strike, draw.NoteExpiry());
    }

    private static MultiAssetMarket WithCurves(Draw draw)
    {
        double[] spots = draw.Note("spots", [draw.Spot, draw.Level()]);
        double[] dates = draw.Dates(3);
        double[] rateDates = draw.Note("rate-dates", [draw.Expiry / 3, draw.Expiry * 0.8]);
        double[] rates = draw.Note("rate-curve", [draw.Rate, draw.Rate + draw.Uniform(-0.01, 0.01)]);
        double[][] volatilities = Array.ConvertAll(spots, _ =>
            RandomMarkets.ImpliedVolatilities(draw, dates).ToArray()
        );
        double[][] yields = Array.ConvertAll(spots, _ =>
            Array.ConvertAll(rateDates, _ => draw.Yield + draw.Uniform(-0.02, 0.02))
        );
        draw.Note("vol-dates", dates);
        draw.Note("yield-dates", rateDates);
        draw.NoteRows("vol-curves", volatilities);
        draw.NoteRows("yield-curves", yields);
        Market Asset(double spot, int asset) =>
            new Market(spot, 0, 0)
                .WithRateCurve(rateDates, rates)
                .WithYieldCurve(rateDates, yields[asset])
                .WithVolatilityCurve(dates, volatilities[asset]);

        return MultiAssetMarket.Of(spots.Select(Asset), draw.Note("correlations", [draw.Uniform(-0.95, 0.99)]));
    }
}
