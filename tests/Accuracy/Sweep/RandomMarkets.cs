using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws each kind of market.</summary>
internal static class RandomMarkets
{
    public static Market Flat(Draw draw)
    {
        Market market = NoteSpotAndYield(draw);
        draw.Note("rate", draw.Rate);
        draw.Note("vol", draw.Volatility);
        return market;
    }

    public static Market WithCurves(Draw draw)
    {
        Market market = NoteSpotAndYield(draw);
        double[] volatilityDates = draw.Note("vol-dates", draw.Dates(3));
        double[] volatilities = draw.Note("vol-curve", ImpliedVolatilities(draw, volatilityDates));
        double[] rateDates = draw.Note("rate-dates", [draw.Expiry / 3, draw.Expiry * 0.8]);
        double[] rates = draw.Note("rate-curve", [draw.Rate, draw.Rate + draw.Uniform(-0.01, 0.01)]);
        return market.WithVolatilityCurve(volatilityDates, volatilities).WithRateCurve(rateDates, rates);
    }

    public static Market WithDividends(Draw draw)
    {
        Market market = Flat(draw);
        double largest = draw.Spot * Math.Min(0.1, draw.Deviation);
        double[] dates = draw.NoteDates("dividend-dates", most: 4);
        double[] amounts = draw.Note("dividend-amounts", dates.Select(_ => largest * draw.Uniform(0, 1)));
        DividendModel model = draw.NoteChoice("dividend-model", DividendModel.Spot, DividendModel.Escrowed);
        return market.WithDividends(dates, amounts, model);
    }

    /// <summary>Flat or with curves, and then perhaps with proportional dividends, a quanto, or both.</summary>
    /// <param name="draw">The draw.</param>
    /// <param name="mustScale">Whether prices must scale with the spot, which rules out cash dividends and CEV.</param>
    public static Market Any(Draw draw, bool mustScale)
    {
        Market market = draw.Chance(0.3) ? WithCurves(draw) : Flat(draw);
        if (draw.Chance(0.3))
        {
            double largest = Math.Min(0.1, draw.Deviation);
            double[] drawn = draw.Dates(draw.Count(1, 3));
            double[] dates = draw.Note("dividend-dates", draw.Chance(0.2) ? [.. drawn, draw.Expiry] : drawn);
            double[] fractions = draw.Note("dividend-fractions", dates.Select(_ => largest * draw.Uniform(0, 1)));
            double[]? amounts =
                !mustScale && draw.Chance(0.3)
                    ? draw.Note("dividend-amounts", dates.Select(_ => draw.Spot * largest * draw.Uniform(0, 1)))
                    : null;
            market = market.WithProportionalDividends(dates, fractions, amounts);
        }

        if (!draw.Chance(0.3))
        {
            return market;
        }

        market = !mustScale && draw.Chance(0.15) ? market.WithCev(draw.Note("cev-beta", draw.Uniform(0.3, 1))) : market;
        return market.WithQuanto(
            draw.Note("quanto-rate", draw.Uniform(-0.02, 0.1)),
            draw.Note("quanto-vol", draw.Uniform(0, 0.2)),
            draw.Note("quanto-correlation", draw.Uniform(-1, 1))
        );
    }

    public static Market WithCev(Draw draw) => Flat(draw).WithCev(draw.Note("cev-beta", draw.Uniform(0, 1)));

    /// <summary>A rate and a yield that are both negative, at which an American may have two boundaries.</summary>
    public static Market WithNegativeRates(Draw draw) =>
        new(
            draw.Note("spot", draw.Spot),
            draw.Note("rate", draw.Uniform(-0.03, 0)),
            draw.Note("vol", draw.Volatility),
            draw.Note("yield", draw.Uniform(-0.05, 0))
        );

    /// <summary>
    /// A grid of a skew that flattens with time. It is noted by its shape, since the tool takes a file.
    /// </summary>
    public static Market WithLocalVolatility(Draw draw)
    {
        const int PricesEachSide = 6;
        Market market = Flat(draw);
        double skew = draw.Note("local-vol-skew", draw.Uniform(-0.2, 0.5));
        double growth = draw.Note("local-vol-growth", draw.Uniform(-0.3, 0.5));
        double[] shares = [0, 0.4, 1];
        double[] scores = [.. Enumerable.Range(-PricesEachSide, (2 * PricesEachSide) + 1).Select(i => i / 2.0)];
        IEnumerable<double> Row(double share) =>
            scores.Select(score =>
                draw.Volatility * (1 + (growth * share)) * (1 - (skew * Math.Tanh(score) / (1 + share)))
            );

        IEnumerable<double> prices = scores.Select(score => draw.Spot * Math.Exp(score * Math.Min(draw.Deviation, 1)));
        var surface = LocalVolatility.FromGrid(shares.Select(share => share * draw.Expiry), prices, shares.Select(Row));
        return market.WithLocalVolatility(surface);
    }

    public static MultiAssetMarket TwoAssets(Draw draw)
    {
        double[] spots = draw.Note("spots", [draw.Spot, draw.Level()]);
        double rate = draw.Note("rate", draw.Rate);
        double secondVolatility = Math.Clamp(draw.Volatility * draw.LogUniform(0.4, 2.5), 0.01, 1.5);
        double[] volatilities = draw.Note("vols", [draw.Volatility, secondVolatility]);
        double[] correlations = draw.Note("correlations", [draw.Uniform(-0.95, 0.99)]);
        double[] yields = draw.Note("yields", [draw.Yield, draw.Uniform(-0.02, 0.15)]);
        return new(spots, rate, volatilities, correlations, yields);
    }

    /// <summary>The flat market. Its rate and volatility are not noted, since curves may replace them.</summary>
    private static Market NoteSpotAndYield(Draw draw) =>
        new(draw.Note("spot", draw.Spot), draw.Rate, draw.Volatility, draw.Note("yield", draw.Yield));

    /// <summary>It is the forward variances that are drawn, so that none is negative.</summary>
    public static IEnumerable<double> ImpliedVolatilities(Draw draw, double[] dates)
    {
        double totalVariance = 0;
        double previous = 0;
        foreach (double date in dates)
        {
            double forwardVariance = Math.Pow(draw.Volatility * draw.Uniform(0.6, 1.4), 2);
            totalVariance += forwardVariance * (date - previous);
            previous = date;
            yield return Math.Sqrt(totalVariance / date);
        }
    }
}
