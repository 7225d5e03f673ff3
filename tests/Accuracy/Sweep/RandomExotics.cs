using PdeBinaries.Products;
using static PdeBinaries.Tests.Accuracy.RandomTrades;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws the multi-expiry and path-dependent products.</summary>
internal static class RandomExotics
{
    public static Contract Of(string family, Draw draw) => draw.Word("product", family switch
    {
        "higher-order" => "higher-order-binary",
        "two-date" => draw.Pick("compound", "chooser", "protection"),
        "extendable-reset" => draw.Pick("extendable", "reset"),
        "lookback" => draw.Pick("lookback", "shout"),
        "other" => draw.Pick("smooth-binary", "savings-plan", "m-binary"),
        _ => family,
    }) switch
    {
        "higher-order-binary" => HigherOrder(draw),
        "compound" => MultiExpiry.Compound(
            Type(draw), draw.Note("strike", draw.Spot * Math.Min(1, draw.Deviation) * draw.Uniform(0.01, 1)), Date(draw, "expiry"),
            Type(draw, "underlying-type"), Level(draw, "underlying-strike"), Expiry(draw, "underlying-expiry")),
        "chooser" => MultiExpiry.Chooser(
            Date(draw, "choice-date"), Level(draw, "call-strike"), Expiry(draw, "call-expiry"), Level(draw, "put-strike"), draw.Note("put-expiry", draw.Expiry * draw.Uniform(0.98, 1))),
        "protection" => MultiExpiry.Protection(Date(draw, "decision-date"), draw.Note("put-strike", draw.Below()), draw.Note("call-strike", draw.Above()), Expiry(draw)),
        "extendable" => Extendable(draw),
        "reset" => Reset(draw),
        "asian" => Average(draw),
        "lookback" => Lookback.Discrete(Type(draw), Strike(draw), draw.Note("fixing-dates", draw.Dates(draw.Count(1, 10))), Expiry(draw), Past(draw)),
        "shout" => Lookback.Shout(Type(draw), Level(draw, "strike"), draw.Note("shout-dates", draw.Dates(draw.Count(1, 5))), Expiry(draw)),
        "smooth-binary" => Binary.Smooth(
            draw.Note("power", Power(draw)), Level(draw, "strike"), draw.Note("width", draw.Pick(-1, 1) * draw.LogUniform(0.001, 3) * draw.Deviation), Expiry(draw)),
        "savings-plan" => SavingsPlan.Create(Level(draw, "initial-spot"), Expiry(draw), draw.Note("elapsed", draw.Uniform(0, 2))),
        _ => OneAssetMBinary(draw),
    };

    private static double Level(Draw draw, string field) => draw.Note(field, draw.Level());

    private static double Date(Draw draw, string field) => draw.Note(field, draw.Dates(1)[0]);

    private static double Expiry(Draw draw, string field = "expiry") => draw.Note(field, draw.Expiry);

    private static double? Strike(Draw draw) => draw.Word("strike-type", draw.Pick("fixed", "floating")) == "fixed" ? Level(draw, "strike") : null;

    private static double[] Past(Draw draw) => draw.Chance(0.4) ? draw.Note("past-fixings", [draw.Level(), draw.Level()]) : [];

    /// <summary>A power from -2 to 2, drawn in towards 0 where the payoff would outgrow its size by more than a factor e.</summary>
    private static double Power(Draw draw) =>
        draw.Uniform(-2, 2) / Math.Max(1, Math.Max(2 * draw.Deviation, 2 * Math.Abs(draw.Rate - draw.Yield) * draw.Expiry + draw.Deviation * draw.Deviation));

    private static Side[] Sides(Draw draw, int count)
    {
        Side[] sides = [.. Enumerable.Range(0, count).Select(_ => draw.Pick(Side.Above, Side.Below))];
        draw.Word("sides", $"'{string.Join('|', sides).ToLowerInvariant()}'");
        return sides;
    }

    private static Contract HigherOrder(Draw draw)
    {
        double[] dates = draw.Note("dates", [.. draw.Dates(draw.Count(0, 6)), draw.Expiry]);
        Side[] sides = Sides(draw, dates.Length);
        double[] levels = draw.Note("levels", sides.Select(side => draw.Chance(0.3) ? draw.Level() : side == Side.Above ? draw.Below() : draw.Above()));
        return Binary.HigherOrder(dates, levels, sides, draw.Word("pays", draw.Pick("cash", "asset", "power", "gap")) switch
        {
            "cash" => Payoff.Cash(),
            "asset" => Payoff.Asset,
            "power" => Payoff.Power(draw.Note("power", Power(draw))),
            _ => Payoff.Gap(sides[^1] == Side.Above ? OptionType.Call : OptionType.Put, Level(draw, "strike")),
        });
    }

    private static Contract Extendable(Draw draw)
    {
        double[] dates = draw.Note("dates", [.. draw.Dates(draw.Count(1, 4)), draw.Expiry]);
        return MultiExpiry.Extendable(
            Type(draw), dates, draw.Note("strikes", dates.Select(_ => draw.Level())), draw.Note("fees", dates[1..].Select(_ => draw.Spot * Math.Min(1, draw.Deviation) * draw.Uniform(0, 0.2))));
    }

    private static Contract Reset(Draw draw)
    {
        OptionType type = Type(draw);
        IEnumerable<int> rungs = Enumerable.Range(0, draw.Count(1, 3));
        double[] levels = draw.Note("levels", type == OptionType.Call ? rungs.Select(_ => draw.Below()).OrderDescending() : rungs.Select(_ => draw.Above()).Order());
        return MultiExpiry.Reset(type, Level(draw, "strike"), draw.Note("reset-dates", draw.Dates(draw.Count(1, 6))), levels, draw.Note("strikes", levels), Expiry(draw));
    }

    private static Contract Average(Draw draw)
    {
        draw.Word("average", "geometric");
        if (draw.Chance(0.6))
        {
            return Asian.Geometric(Type(draw), Strike(draw), draw.Note("fixing-dates", draw.Dates(draw.Count(1, 12))), Expiry(draw), Past(draw));
        }

        draw.Word("fixing-dates", "continuous");
        return Asian.ContinuousGeometric(Type(draw), Strike(draw), Expiry(draw), draw.Note("elapsed", draw.Expiry * draw.Uniform(0, 2)), Level(draw, "running-average"));
    }

    private static MBinary OneAssetMBinary(Draw draw)
    {
        draw.Word("assets", "'1|1'");
        draw.Word("conditions", "'1|0/0|1'");
        return MBinary.Create(
            [1, 1], draw.Note("dates", draw.Dates(2)), draw.Note("powers", [Power(draw) / 2, Power(draw) / 2]), [[1, 0], [0, 1]],
            draw.Note("levels", [draw.Level(), draw.Level()]), Sides(draw, 2), Expiry(draw));
    }
}
