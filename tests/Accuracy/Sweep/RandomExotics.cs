using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws the multi-expiry, path-dependent and multi-asset products.</summary>
internal static class RandomExotics
{
    public static Contract Of(string family, Draw draw)
    {
        string product = draw.NoteWord("product", ProductOf(family, draw));
        return product switch
        {
            "higher-order-binary" => HigherOrderBinary(draw),
            "compound" => Compound(draw),
            "chooser" => Chooser(draw),
            "protection" => Protection(draw),
            "extendable" => Extendable(draw),
            "reset" => Reset(draw),
            "asian" => family == "arithmetic-asian" ? ArithmeticAsian(draw) : GeometricAsian(draw),
            "lookback" => family == "scaling" && draw.Chance(0.8) ? ContinuousLookback(draw) : DiscreteLookback(draw),
            "forward-start" => Forward(draw),
            "shout" => Shout(draw),
            "smooth-binary" => SmoothBinary(draw),
            "savings-plan" => Savings(draw),
            _ => OneAssetMBinary(draw),
        };
    }

    public static Rainbow AnyRainbow(Draw draw)
    {
        draw.NoteWord("product", "rainbow");
        RainbowPayoff payoff = draw.NoteChoice("payoff", Enum.GetValues<RainbowPayoff>());
        return Rainbow.Create(payoff, draw.NoteLevel("strike"), draw.NoteExpiry());
    }

    /// <summary>Half of them have a barrier under each asset, which is looked at on a few dates.</summary>
    public static Rainbow AmericanRainbow(Draw draw, IReadOnlyList<double> spots)
    {
        Rainbow american = AnyRainbow(draw).American();
        draw.NoteWord("exercise", "american");
        if (draw.Chance(0.5))
        {
            return american;
        }

        double[] barriers = draw.Note("lower-barriers", spots.Select(spot => spot * Math.Exp(-draw.Distance())));
        return american.DownAndOut(barriers, draw.NoteDates("monitoring-dates", most: 4));
    }

    private static string ProductOf(string family, Draw draw) =>
        family switch
        {
            "higher-order" => "higher-order-binary",
            "two-date" => draw.Pick("compound", "chooser", "protection"),
            "extendable-reset" => draw.Pick("extendable", "reset"),
            "lookback" => draw.Pick("lookback", "shout"),
            "arithmetic-asian" => "asian",
            "scaling" => draw.Pick("lookback", "lookback", "lookback", "forward-start", "asian"),
            "other" => draw.Pick("smooth-binary", "savings-plan", "m-binary"),
            _ => family,
        };

    private static Contract HigherOrderBinary(Draw draw)
    {
        // Most conditions hold at today's spot, so that a long chain of them is still worth something.
        double LevelFor(Side side)
        {
            if (draw.Chance(0.3))
            {
                return draw.Level();
            }

            return side == Side.Above ? draw.Below() : draw.Above();
        }

        double[] dates = draw.Note("dates", [.. draw.Dates(draw.Count(0, 6)), draw.Expiry]);
        Side[] sides = Sides(draw, dates.Length);
        double[] levels = draw.Note("levels", sides.Select(LevelFor));
        Payoff pays = draw.NoteChoice("pays", "cash", "asset", "power", "gap") switch
        {
            "cash" => Payoff.Cash(),
            "asset" => Payoff.Asset,
            "power" => Payoff.Power(draw.Note("power", Power(draw))),
            _ => Payoff.Gap(sides[^1] == Side.Above ? OptionType.Call : OptionType.Put, draw.NoteLevel("strike")),
        };
        return Binary.HigherOrder(dates, levels, sides, pays);
    }

    private static Contract Compound(Draw draw) =>
        MultiExpiry.Compound(
            draw.NoteType(),
            draw.Note("strike", TypicalPremium(draw) * draw.Uniform(0.01, 1)),
            draw.NoteDate("expiry"),
            draw.NoteType("underlying-type"),
            draw.NoteLevel("underlying-strike"),
            draw.NoteExpiry("underlying-expiry")
        );

    private static Contract Chooser(Draw draw) =>
        MultiExpiry.Chooser(
            draw.NoteDate("choice-date"),
            draw.NoteLevel("call-strike"),
            draw.NoteExpiry("call-expiry"),
            draw.NoteLevel("put-strike"),
            draw.Note("put-expiry", draw.Expiry * draw.Uniform(0.98, 1))
        );

    private static Contract Protection(Draw draw) =>
        MultiExpiry.Protection(
            draw.NoteDate("decision-date"),
            draw.Note("put-strike", draw.Below()),
            draw.Note("call-strike", draw.Above()),
            draw.NoteExpiry()
        );

    private static Contract Extendable(Draw draw)
    {
        double[] dates = draw.Note("dates", [.. draw.Dates(draw.Count(1, 4)), draw.Expiry]);
        OptionType type = draw.NoteType();
        double[] strikes = draw.Note("strikes", dates.Select(_ => draw.Level()));
        double[] fees = draw.Note("fees", dates[1..].Select(_ => TypicalPremium(draw) * draw.Uniform(0, 0.2)));
        return MultiExpiry.Extendable(type, dates, strikes, fees);
    }

    private static Contract Reset(Draw draw)
    {
        OptionType type = draw.NoteType();
        IEnumerable<int> eachLevel = Enumerable.Range(0, draw.Count(1, 3));
        IEnumerable<double> outwards =
            type == OptionType.Call
                ? eachLevel.Select(_ => draw.Below()).OrderDescending()
                : eachLevel.Select(_ => draw.Above()).Order();
        double[] levels = draw.Note("levels", outwards);
        double strike = draw.NoteLevel("strike");
        double[] dates = draw.NoteDates("reset-dates", most: 6);
        return MultiExpiry.Reset(type, strike, dates, levels, draw.Note("strikes", levels), draw.NoteExpiry());
    }

    private static Contract GeometricAsian(Draw draw)
    {
        draw.NoteWord("average", "geometric");
        return draw.Chance(0.6) ? DiscreteAsian(draw) : ContinuousAsian(draw);
    }

    private static Contract DiscreteAsian(Draw draw) =>
        Asian.Geometric(
            draw.NoteType(),
            FixedStrikeOrNone(draw),
            draw.NoteDates("fixing-dates", most: 12),
            draw.NoteExpiry(),
            PastFixings(draw)
        );

    private static Contract ContinuousAsian(Draw draw)
    {
        draw.NoteWord("fixing-dates", "continuous");
        return Asian.ContinuousGeometric(
            draw.NoteType(),
            FixedStrikeOrNone(draw),
            draw.NoteExpiry(),
            draw.Note("elapsed", draw.Expiry * draw.Uniform(0, 2)),
            draw.NoteLevel("running-average")
        );
    }

    private static Contract DiscreteLookback(Draw draw) =>
        Lookback.Discrete(
            draw.NoteType(),
            FixedStrikeOrNone(draw),
            draw.NoteDates("fixing-dates", most: 10),
            draw.NoteExpiry(),
            PastFixings(draw)
        );

    /// <summary>Continuous, on a few dates, or on up to a year's business days that may start late.</summary>
    private static Contract ArithmeticAsian(Draw draw)
    {
        draw.NoteWord("average", "arithmetic");
        OptionType type = draw.NoteType();
        double? strike = FixedStrikeOrNone(draw);
        double expiry = draw.NoteExpiry();
        if (draw.Chance(0.3))
        {
            draw.NoteWord("fixing-dates", "continuous");
            double elapsed = draw.Note("elapsed", draw.Chance(0.5) ? 0 : expiry * draw.Uniform(0, 2));
            return Asian.ContinuousArithmetic(type, strike, expiry, elapsed, draw.NoteLevel("running-average"));
        }

        double first = draw.Pick(0, expiry * draw.Uniform(0, 0.95));
        int gaps = (int)draw.LogUniform(1, 252);
        double[] dates = draw.Chance(0.5)
            ? draw.NoteDates("fixing-dates", most: 12)
            : draw.Note(
                "fixing-dates",
                Enumerable.Range(0, gaps + 1).Select(i => double.Lerp(first, expiry, (double)i / gaps))
            );
        return Asian.Arithmetic(type, strike, dates, expiry, PastFixings(draw));
    }

    private static Contract ContinuousLookback(Draw draw)
    {
        draw.NoteWord("fixing-dates", "continuous");
        double? extreme = draw.Chance(0.5) ? draw.NoteLevel("past-fixings") : null;
        return Lookback.Continuous(draw.NoteType(), FixedStrikeOrNone(draw), draw.NoteExpiry(), extreme);
    }

    private static Contract Forward(Draw draw) =>
        ForwardStart.Create(
            draw.NoteType(),
            draw.NoteDate("start-date"),
            draw.Note("strike-ratio", draw.Level() / draw.Spot),
            draw.NoteExpiry()
        );

    private static Contract Shout(Draw draw) =>
        Lookback.Shout(
            draw.NoteType(),
            draw.NoteLevel("strike"),
            draw.NoteDates("shout-dates", most: 5),
            draw.NoteExpiry()
        );

    private static Contract SmoothBinary(Draw draw)
    {
        double power = draw.Note("power", Power(draw));
        double strike = draw.NoteLevel("strike");
        double width = draw.Note("width", draw.Pick(-1, 1) * draw.LogUniform(0.001, 3) * draw.Deviation);
        return Binary.Smooth(power, strike, width, draw.NoteExpiry());
    }

    private static Contract Savings(Draw draw) =>
        SavingsPlan.Create(draw.NoteLevel("initial-spot"), draw.NoteExpiry(), draw.Note("elapsed", draw.Uniform(0, 2)));

    /// <summary>One asset on two dates, with a condition on each.</summary>
    private static MBinary OneAssetMBinary(Draw draw)
    {
        draw.NoteWord("assets", "'1|1'");
        draw.NoteWord("conditions", "'1|0/0|1'");
        double[] dates = draw.Note("dates", draw.Dates(2));
        double[] powers = draw.Note("powers", [Power(draw) / 2, Power(draw) / 2]);
        double[] levels = draw.Note("levels", [draw.Level(), draw.Level()]);
        return MBinary.Create(
            [1, 1],
            dates,
            powers,
            [
                [1, 0],
                [0, 1],
            ],
            levels,
            Sides(draw, 2),
            draw.NoteExpiry()
        );
    }

    /// <summary>The order of the price of an option at the money.</summary>
    private static double TypicalPremium(Draw draw) => draw.Spot * Math.Min(1, draw.Deviation);

    private static double? FixedStrikeOrNone(Draw draw) =>
        draw.NoteChoice("strike-type", "fixed", "floating") == "fixed" ? draw.NoteLevel("strike") : null;

    private static double[] PastFixings(Draw draw) =>
        draw.Chance(0.4) ? draw.Note("past-fixings", [draw.Level(), draw.Level()]) : [];

    /// <summary>
    /// A power from -2 to 2, drawn in towards 0 where the payoff would outgrow its size by more than a factor e.
    /// </summary>
    private static double Power(Draw draw)
    {
        double logSpread = 2 * draw.Deviation;
        double logGrowth = (2 * draw.DriftDistance) + (draw.Deviation * draw.Deviation);
        return draw.Uniform(-2, 2) / Math.Max(1, Math.Max(logSpread, logGrowth));
    }

    private static Side[] Sides(Draw draw, int count)
    {
        Side[] sides = [.. Enumerable.Range(0, count).Select(_ => draw.Pick(Side.Above, Side.Below))];
        draw.NoteWord("sides", $"'{string.Join('|', sides).ToLowerInvariant()}'");
        return sides;
    }
}
