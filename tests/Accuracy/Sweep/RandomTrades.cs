using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws trades of every product, in every kind of market, over wide ranges.</summary>
internal static class RandomTrades
{
    /// <summary>Each family, repeated by its share of a sweep.</summary>
    public static readonly string[] Families =
    [
        "european", "european", "european", "american-binary", "american-binary", "american-binary", "touch", "touch", "american-vanilla", "american-vanilla",
        "bermudan", "window", "discrete", "mixed-terms", "higher-order", "two-date", "extendable-reset", "asian", "lookback", "other", "curves", "dividends", "cev", "two-asset",
    ];

    public static Trade Of(string family, Draw draw)
    {
        if (family == "two-asset")
        {
            return TwoAssets(draw);
        }

        Contract contract = family switch
        {
            "european" => WithBarrier(Plain(draw, draw.Chance(0.5)), draw, 0.8),
            "american-binary" => WithBarrier(American(Plain(draw, binary: true), draw), draw, 0.85),
            "american-vanilla" => WithBarrier(American(Plain(draw, binary: false), draw), draw, 0.5),
            "bermudan" => Bermudan(Plain(draw, binary: false), draw),
            "window" => WithBarrier(Plain(draw, draw.Chance(0.5)), draw, 1, window: true),
            "discrete" => WithBarrier(Plain(draw, draw.Chance(0.5)), draw, 1, discrete: true),
            "mixed-terms" => MixedTerms(draw),
            "touch" => Touches(draw),
            "curves" or "dividends" or "cev" => WithBarrier(AnyExercise(draw), draw, 0.4),
            _ => RandomExotics.Of(family, draw),
        };
        return new(contract, MarketFor(family, draw));
    }

    public static OptionType Type(Draw draw, string field = "type") => draw.Word(field, draw.Pick(OptionType.Call, OptionType.Put));

    private static Market MarketFor(string family, Draw draw)
    {
        var market = new Market(draw.Note("spot", draw.Spot), draw.Rate, draw.Volatility, draw.Note("yield", draw.Yield));
        if (family == "curves")
        {
            double[] dates = draw.Dates(3), forwards = [.. dates.Select(_ => Math.Pow(draw.Volatility * draw.Uniform(0.6, 1.4), 2))];
            IEnumerable<double> implied = dates.Select((date, i) => Math.Sqrt(Enumerable.Range(0, i + 1).Sum(k => forwards[k] * (dates[k] - (k > 0 ? dates[k - 1] : 0))) / date));
            return market.WithVolatilityCurve(draw.Note("vol-dates", dates), draw.Note("vol-curve", implied))
                .WithRateCurve(draw.Note("rate-dates", [draw.Expiry / 3, draw.Expiry * 0.8]), draw.Note("rate-curve", [draw.Rate, draw.Rate + draw.Uniform(-0.01, 0.01)]));
        }

        draw.Note("rate", draw.Rate);
        draw.Note("vol", draw.Volatility);
        if (family == "dividends")
        {
            double[] dates = draw.Note("dividend-dates", draw.Dates(draw.Count(1, 4)));
            double[] amounts = draw.Note("dividend-amounts", dates.Select(_ => draw.Spot * Math.Min(0.1, draw.Deviation) * draw.Uniform(0, 1)));
            return market.WithDividends(dates, amounts, draw.Word("dividend-model", draw.Pick(DividendModel.Spot, DividendModel.Escrowed)));
        }

        return family == "cev" ? market.WithCev(draw.Note("cev-beta", draw.Uniform(0, 1))) : market;
    }

    private static Option Plain(Draw draw, bool binary)
    {
        draw.Word("product", binary ? "binary" : "vanilla");
        (OptionType type, double strike, double expiry) = (Type(draw), draw.Note("strike", draw.Level()), draw.Note("expiry", draw.Expiry));
        return !binary ? Vanilla.Create(type, strike, expiry)
            : draw.Word("pays", draw.Pick("cash", "asset")) == "cash" ? Binary.CashOrNothing(type, strike, expiry, draw.Note("cash", draw.Spot))
            : Binary.AssetOrNothing(type, strike, expiry);
    }

    private static Option American(Option option, Draw draw)
    {
        draw.Word("exercise", "american");
        return option.American();
    }

    private static Option Bermudan(Option option, Draw draw)
    {
        draw.Word("exercise", "bermudan");
        return option.Bermudan(draw.Note("exercise-dates", draw.Dates(draw.Count(1, 12))));
    }

    private static Option AnyExercise(Draw draw)
    {
        Option option = Plain(draw, draw.Chance(0.5));
        return draw.Chance(0.35) ? American(option, draw) : option;
    }

    private static Option MixedTerms(Draw draw)
    {
        Option option = draw.Chance(0.5) ? Bermudan(Plain(draw, binary: false), draw) : American(Plain(draw, draw.Chance(0.5)), draw);
        int terms = draw.Count(option.Exercise == ExerciseStyle.Bermudan ? 0 : 1, 2);
        return WithBarrier(option, draw, 1, window: terms == 1, discrete: terms == 2);
    }

    private static Option WithBarrier(Option option, Draw draw, double chance, bool window = false, bool discrete = false)
    {
        if (!draw.Chance(chance))
        {
            return option;
        }

        BarrierType type = draw.Word("barrier-type", (BarrierType)draw.Count(0, window ? 6 : 5));
        double rebate = draw.Chance(0.3) ? draw.Note("rebate", draw.Spot * draw.Uniform(0, 0.2)) : 0;
        BarrierTerms barrier = type switch
        {
            BarrierType.DoubleIn or BarrierType.DoubleOut => BarrierTerms.Between(type, draw.Note("lower-barrier", draw.Below()), draw.Note("upper-barrier", draw.Above()), rebate),
            BarrierType.UpIn or BarrierType.UpOut when !draw.Chance(0.05) => BarrierTerms.At(type, draw.Note("barrier", draw.Above()), rebate),
            BarrierType.DownIn or BarrierType.DownOut when !draw.Chance(0.05) => BarrierTerms.At(type, draw.Note("barrier", draw.Below()), rebate),
            _ => BarrierTerms.At(type, draw.Note("barrier", draw.Level()), rebate),
        };
        if (window)
        {
            double[] dates = draw.Dates(2);
            bool late = type == BarrierType.CrossOut || draw.Chance(0.7);
            barrier = barrier.During(late ? draw.Note("barrier-start", dates[0]) : 0, !late || draw.Chance(0.5) ? draw.Note("barrier-end", dates[1]) : null);
        }

        return option.WithBarrier(discrete ? barrier.MonitoredAt(draw.Note("monitoring-dates", draw.Dates(draw.Count(1, 12)))) : barrier);
    }

    private static Contract Touches(Draw draw)
    {
        bool one = draw.Word("product", draw.Pick("one-touch", "no-touch")) == "one-touch";
        Payoff pays = draw.Word("pays", draw.Pick("cash", "asset")) == "cash" ? Payoff.Cash() : Payoff.Asset;
        int sides = draw.Count(1, 3);
        double? lower = sides != 1 ? draw.Note("lower-barrier", draw.Below()) : null, upper = sides != 2 ? draw.Note("upper-barrier", draw.Above()) : null;
        double expiry = draw.Note("expiry", draw.Expiry);
        return one
            ? Touch.OneTouch(pays, expiry, lower, upper, draw.Word("paid", draw.Pick("hit", "expiry")) == "hit" ? PaymentTime.AtHit : PaymentTime.AtExpiry)
            : Touch.NoTouch(pays, expiry, lower, upper);
    }

    private static Trade TwoAssets(Draw draw)
    {
        var market = new MultiAssetMarket(
            draw.Note("spots", [draw.Spot, draw.Level()]),
            draw.Note("rate", draw.Rate),
            draw.Note("vols", [draw.Volatility, Math.Clamp(draw.Volatility * draw.LogUniform(0.4, 2.5), 0.01, 1.5)]),
            draw.Note("correlations", [draw.Uniform(-0.95, 0.99)]),
            draw.Note("yields", [draw.Yield, draw.Uniform(-0.02, 0.15)]));
        draw.Word("product", "rainbow");
        return new(Rainbow.Create(draw.Word("payoff", (RainbowPayoff)draw.Count(0, 5)), draw.Note("strike", draw.Level()), draw.Note("expiry", draw.Expiry)), market);
    }
}
