using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws binaries, vanillas and touches, with their exercise and barrier terms.</summary>
internal static class RandomOptions
{
    private enum Monitoring
    {
        Continuous,
        Window,
        Discrete,
    }

    public static Option European(Draw draw) => MaybeWithBarrier(BinaryOrVanilla(draw), draw, chance: 0.8);

    public static Option AmericanBinary(Draw draw) =>
        MaybeWithBarrier(American(PlainBinary(draw), draw), draw, chance: 0.85);

    public static Option AmericanVanilla(Draw draw) =>
        MaybeWithBarrier(American(PlainVanilla(draw), draw), draw, chance: 0.5);

    public static Option BermudanVanilla(Draw draw)
    {
        Option option = PlainVanilla(draw);
        draw.NoteWord("exercise", "bermudan");
        return option.Bermudan(draw.NoteDates("exercise-dates", most: 12));
    }

    public static Option WindowBarrier(Draw draw) =>
        MaybeWithBarrier(BinaryOrVanilla(draw), draw, chance: 1, Monitoring.Window);

    public static Option DiscreteBarrier(Draw draw) =>
        MaybeWithBarrier(BinaryOrVanilla(draw), draw, chance: 1, Monitoring.Discrete);

    public static Option EuropeanOrAmerican(Draw draw)
    {
        Option european = BinaryOrVanilla(draw);
        Option option = draw.Chance(0.35) ? American(european, draw) : european;
        return MaybeWithBarrier(option, draw, chance: 0.4);
    }

    /// <summary>Early exercise with a barrier. An American with a continuous one has a family of its own.</summary>
    public static Option MixedTerms(Draw draw)
    {
        bool isBermudan = draw.Chance(0.5);
        Option option = isBermudan ? BermudanVanilla(draw) : American(BinaryOrVanilla(draw), draw);
        Monitoring monitoring = isBermudan
            ? draw.Pick(Monitoring.Continuous, Monitoring.Window, Monitoring.Discrete)
            : draw.Pick(Monitoring.Window, Monitoring.Discrete);
        return MaybeWithBarrier(option, draw, chance: 1, monitoring);
    }

    public static Contract AnyTouch(Draw draw)
    {
        string product = draw.NoteChoice("product", "one-touch", "no-touch");
        Payoff pays = draw.NoteChoice("pays", "cash", "asset") == "cash" ? Payoff.Cash() : Payoff.Asset;
        string sides = draw.Pick("upper", "lower", "both");
        double? lower = sides == "upper" ? null : draw.Note("lower-barrier", draw.Below());
        double? upper = sides == "lower" ? null : draw.Note("upper-barrier", draw.Above());
        double expiry = draw.NoteExpiry();
        if (product == "no-touch")
        {
            return Touch.NoTouch(pays, expiry, lower, upper);
        }

        PaymentTime paid = draw.NoteChoice("paid", "hit", "expiry") == "hit" ? PaymentTime.AtHit : PaymentTime.AtExpiry;
        return Touch.OneTouch(pays, expiry, lower, upper, paid);
    }

    /// <summary>Any mix of exercise, a later start to it, delivery, and every kind of barrier and rebate.</summary>
    public static Option TermSheet(Draw draw)
    {
        Option option = draw.Chance(0.15) ? BermudanVanilla(draw) : BinaryOrVanilla(draw);
        if (option.Exercise == ExerciseStyle.European && draw.Chance(0.4))
        {
            option = American(option, draw);
            option = draw.Chance(0.6) ? option.AmericanFrom(draw.NoteDate("exercise-start")) : option;
        }

        option = draw.Chance(0.3) ? option.DeliveredOn(Delivery(draw)) : option;
        return draw.Chance(0.85) ? option.WithBarrier(AnyMonitoring(BarrierWithTerms(draw), draw)) : option;
    }

    public static Contract TouchWithTerms(Draw draw)
    {
        bool isOneTouch = draw.NoteChoice("product", "one-touch", "no-touch") == "one-touch";
        Payoff pays = draw.NoteChoice("pays", "cash", "asset") == "cash" ? Payoff.Cash() : Payoff.Asset;
        string sides = draw.Pick("upper", "lower", "both");
        double? lower = sides == "upper" ? null : draw.Note("lower-barrier", draw.Below());
        double? upper = sides == "lower" ? null : draw.Note("upper-barrier", draw.Above());
        BarrierTerms barrier = AnyMonitoring(BarrierTerms.Out(lower, upper), draw);
        TouchOption touch = isOneTouch
            ? Touch.OneTouch(pays, draw.NoteExpiry(), MaybePaidAtExpiry(barrier, draw))
            : Touch.NoTouch(pays, draw.NoteExpiry(), barrier);
        return draw.Chance(0.3) ? touch.DeliveredOn(Delivery(draw)) : touch;
    }

    private static double Delivery(Draw draw) => draw.Note("delivery", draw.Expiry + draw.LogUniform(0.005, 1));

    private static BarrierTerms MaybePaidAtExpiry(BarrierTerms barrier, Draw draw)
    {
        if (draw.Chance(0.5))
        {
            return barrier;
        }

        draw.NoteWord("paid", "expiry");
        return barrier.PaidAtExpiry();
    }

    private static BarrierTerms AnyMonitoring(BarrierTerms barrier, Draw draw) =>
        Monitored(
            barrier,
            draw.Pick(Monitoring.Continuous, Monitoring.Continuous, Monitoring.Window, Monitoring.Discrete),
            draw
        );

    private static BarrierTerms Monitored(BarrierTerms barrier, Monitoring monitoring, Draw draw) =>
        monitoring switch
        {
            Monitoring.Window => InWindow(barrier, draw),
            Monitoring.Discrete => barrier.MonitoredAt(draw.NoteDates("monitoring-dates", most: 12)),
            _ => barrier,
        };

    private static BarrierTerms BarrierWithTerms(Draw draw)
    {
        if (draw.Chance(0.3))
        {
            BarrierType any = draw.NoteWord("barrier-type", (BarrierType)draw.Count(0, (int)BarrierType.DoubleIn));
            return MaybePaidAtExpiry(ContinuousBarrier(any, draw), draw);
        }

        BarrierType type = draw.NoteChoice(
            "barrier-type",
            BarrierType.DoubleOut,
            BarrierType.UpInDownOut,
            BarrierType.DownInUpOut
        );
        var barrier = BarrierTerms.Between(
            type,
            draw.Note("lower-barrier", draw.Below()),
            draw.Note("upper-barrier", draw.Above())
        );
        if (type != BarrierType.DoubleOut)
        {
            return draw.NoteChoice("knock-out-until", "expiry", "knock-in") == "expiry"
                ? barrier
                : barrier.UntilKnockIn();
        }

        double Rebate(string field) => draw.Chance(0.8) ? draw.Note(field, draw.Spot * draw.Uniform(0, 0.2)) : 0;

        return MaybePaidAtExpiry(barrier.WithRebates(Rebate("lower-rebate"), Rebate("upper-rebate")), draw);
    }

    private static Option BinaryOrVanilla(Draw draw) => draw.Chance(0.5) ? PlainBinary(draw) : PlainVanilla(draw);

    private static Option PlainVanilla(Draw draw)
    {
        draw.NoteWord("product", "vanilla");
        return Vanilla.Create(draw.NoteType(), draw.NoteLevel("strike"), draw.NoteExpiry());
    }

    private static Option PlainBinary(Draw draw)
    {
        draw.NoteWord("product", "binary");
        OptionType type = draw.NoteType();
        double strike = draw.NoteLevel("strike");
        double expiry = draw.NoteExpiry();
        return draw.NoteChoice("pays", "cash", "asset") == "cash"
            ? Binary.CashOrNothing(type, strike, expiry, draw.Note("cash", draw.Spot))
            : Binary.AssetOrNothing(type, strike, expiry);
    }

    private static Option American(Option option, Draw draw)
    {
        draw.NoteWord("exercise", "american");
        return option.American();
    }

    private static Option MaybeWithBarrier(
        Option option,
        Draw draw,
        double chance,
        Monitoring monitoring = Monitoring.Continuous
    )
    {
        if (!draw.Chance(chance))
        {
            return option;
        }

        // A cross-out, the last type with no knock-in beside a knock-out, needs a window.
        BarrierType lastType = monitoring == Monitoring.Window ? BarrierType.CrossOut : BarrierType.DoubleIn;
        BarrierType type = draw.NoteWord("barrier-type", (BarrierType)draw.Count(0, (int)lastType));
        return option.WithBarrier(Monitored(ContinuousBarrier(type, draw), monitoring, draw));
    }

    private static BarrierTerms ContinuousBarrier(BarrierType type, Draw draw)
    {
        // A few single barriers may lie on either side of the spot, and so be touched already.
        const double ChanceOfEitherSide = 0.05;

        double rebate = draw.Chance(0.3) ? draw.Note("rebate", draw.Spot * draw.Uniform(0, 0.2)) : 0;
        if (type is BarrierType.DoubleIn or BarrierType.DoubleOut)
        {
            double lower = draw.Note("lower-barrier", draw.Below());
            double upper = draw.Note("upper-barrier", draw.Above());
            return BarrierTerms.Between(type, lower, upper, rebate);
        }

        if (type == BarrierType.CrossOut || draw.Chance(ChanceOfEitherSide))
        {
            return BarrierTerms.At(type, draw.NoteLevel("barrier"), rebate);
        }

        double level = type is BarrierType.UpIn or BarrierType.UpOut ? draw.Above() : draw.Below();
        return BarrierTerms.At(type, draw.Note("barrier", level), rebate);
    }

    /// <summary>A window that starts late, ends early, or both.</summary>
    private static BarrierTerms InWindow(BarrierTerms barrier, Draw draw)
    {
        double[] dates = draw.Dates(2);
        bool startsLate = barrier.Type == BarrierType.CrossOut || draw.Chance(0.7);
        bool endsEarly = !startsLate || draw.Chance(0.5);
        double start = startsLate ? draw.Note("barrier-start", dates[0]) : 0;
        double? end = endsEarly ? draw.Note("barrier-end", dates[1]) : null;
        return barrier.During(start, end);
    }
}
