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

        // A cross-out, the last type, needs a window.
        BarrierType lastType = monitoring == Monitoring.Window ? BarrierType.CrossOut : BarrierType.DoubleIn;
        BarrierType type = draw.NoteWord("barrier-type", (BarrierType)draw.Count(0, (int)lastType));
        BarrierTerms barrier = ContinuousBarrier(type, draw);
        BarrierTerms monitored = monitoring switch
        {
            Monitoring.Window => InWindow(barrier, draw),
            Monitoring.Discrete => barrier.MonitoredAt(draw.NoteDates("monitoring-dates", most: 12)),
            _ => barrier,
        };
        return option.WithBarrier(monitored);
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
