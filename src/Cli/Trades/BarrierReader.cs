using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Reads the barrier terms of an option or a touch, as they stand today.</summary>
internal static class BarrierReader
{
    /// <summary>The option with its barrier, or what is left of it if the barrier was touched or has lapsed.</summary>
    public static Contract Apply(TradeFields fields, Option option)
    {
        double rebate = fields.OptionalNumber(Field.Rebate) ?? 0;
        if (BarrierSpelling.ReadType(fields) is not { } type)
        {
            return rebate == 0 ? option : throw new InvalidInputException("rebate", "needs barrier_type");
        }

        BarrierTerms barrier = HasTwoLevels(type)
            ? BarrierTerms.Between(type, fields.Number(Field.LowerBarrier), fields.Number(Field.UpperBarrier), rebate)
            : BarrierTerms.At(type, fields.Number(BarrierSpelling.LevelField(fields)), rebate);
        if (type == BarrierType.CrossOut && !fields.Has(Field.BarrierStart))
        {
            throw new InvalidInputException("barrier_start", "is required for a cross-out barrier");
        }

        if (KnocksInAndOut(type) && fields.Word(Field.KnockOutUntil, Words.EndsAtKnockIn, otherwise: false))
        {
            barrier = barrier.UntilKnockIn();
        }

        barrier = Timed(fields, Paid(fields, WithSideRebates(fields, barrier)), out bool hasLapsed);
        Option live = option.WithBarrier(barrier);
        if (KnocksInAndOut(type) && TouchedIsUnreadable(fields))
        {
            throw NeedsKindOfKnock();
        }

        if (!WasTouched(fields, barrier))
        {
            return hasLapsed ? live.AfterLapse() : live;
        }

        return WasKnockedOut(fields, type) && KnocksInAndOut(type) ? Dead(fields) : OrDead(fields, live.AfterTouch());
    }

    /// <summary>A touch with its barrier, or what is left of it.</summary>
    public static Contract Apply(TradeFields fields, bool readsPaid, Func<BarrierTerms, TouchOption> touch)
    {
        var levels = BarrierTerms.Out(
            fields.OptionalNumber(Field.LowerBarrier),
            fields.OptionalNumber(Field.UpperBarrier)
        );
        BarrierTerms barrier = Timed(fields, readsPaid ? Paid(fields, levels) : levels, out bool hasLapsed);
        TouchOption live = touch(barrier);
        if (WasTouched(fields, barrier))
        {
            return OrDead(fields, live.AfterTouch());
        }

        return hasLapsed ? live.AfterLapse() : live;
    }

    public static bool HasTwoLevels(BarrierType type) =>
        type is BarrierType.DoubleOut or BarrierType.DoubleIn || KnocksInAndOut(type);

    public static bool WasTouched(TradeFields fields)
    {
        if (!fields.Has(Field.Touched))
        {
            return false;
        }

        fields.Take(Field.Touched);
        if (Words.IsTouched.TryFind(fields.Text(Field.Touched), out bool wasTouched))
        {
            return wasTouched;
        }

        var fault = new InvalidInputException(
            "touched",
            $"{Spelling.Quote(fields.Text(Field.Touched))} is not true or false"
        );
        fields.NoteOrThrow(Field.Touched, fault, "the barrier is taken as not touched");
        return false;
    }

    /// <summary>What is left of a trade that a touch has ended.</summary>
    public static Contract Dead(TradeFields fields)
    {
        fields.Record.Note("the barrier was touched, so nothing is left to be paid");
        return Contract.Nothing;
    }

    private static bool KnocksInAndOut(BarrierType type) => type is BarrierType.UpInDownOut or BarrierType.DownInUpOut;

    private static bool KnocksIn(BarrierType type) =>
        type is BarrierType.UpIn or BarrierType.DownIn or BarrierType.DoubleIn;

    private static Contract OrDead(TradeFields fields, Contract left) => left == Contract.Nothing ? Dead(fields) : left;

    private static bool WasTouched(TradeFields fields, BarrierTerms barrier)
    {
        bool wasTouched = WasTouched(fields);
        return wasTouched && barrier.Start > 0
            ? throw new InvalidInputException("touched", "is true, but barrier_start is still to come")
            : wasTouched;
    }

    /// <summary>
    /// Which kind of knock a touch was. The heading or the value may say, and with both kinds one must.
    /// </summary>
    private static bool WasKnockedOut(TradeFields fields, BarrierType type)
    {
        string[] said = Spelling.Words($"{fields.SourceOf(Field.Touched)?.Text} {fields.Text(Field.Touched)}");
        bool saysIn = said.Intersect(["in", "ki"]).Any();
        bool saysOut = said.Intersect(["out", "ko"]).Any();
        if (KnocksInAndOut(type))
        {
            return saysIn != saysOut ? saysOut : throw NeedsKindOfKnock();
        }

        return (KnocksIn(type) ? saysOut : saysIn)
            ? throw new InvalidInputException("touched", "speaks of a knock that is the opposite of barrier_type's")
            : !KnocksIn(type);
    }

    private static bool TouchedIsUnreadable(TradeFields fields) =>
        fields.Has(Field.Touched) && !Words.IsTouched.TryFind(fields.Text(Field.Touched), out _);

    private static InvalidInputException NeedsKindOfKnock() =>
        new("touched", "must say knocked-in or knocked-out, for this barrier_type");

    private static BarrierTerms WithSideRebates(TradeFields fields, BarrierTerms barrier)
    {
        if (barrier.Type != BarrierType.DoubleOut || !(fields.Has(Field.LowerRebate) || fields.Has(Field.UpperRebate)))
        {
            return barrier;
        }

        double lower = fields.OptionalNumber(Field.LowerRebate) ?? 0;
        double upper = fields.OptionalNumber(Field.UpperRebate) ?? 0;
        return barrier.Rebate == 0
            ? barrier.WithRebates(lower, upper)
            : throw new InvalidInputException(
                "rebate",
                "conflicts with lower_rebate and upper_rebate, which take its place; give one or the other"
            );
    }

    private static BarrierTerms Paid(TradeFields fields, BarrierTerms barrier)
    {
        PaymentTime paid = fields.Word(Field.Paid, Words.PaymentTimes, barrier.RebatePaid);
        if (paid == PaymentTime.AtHit && KnocksIn(barrier.Type) && barrier.Rebate > 0)
        {
            throw new InvalidInputException("paid", "must be expiry for a knock-in, whose rebate is for no hit");
        }

        return paid == PaymentTime.AtExpiry ? barrier.PaidAtExpiry() : barrier;
    }

    /// <summary>The barrier with its window and its dates. It has lapsed if either is over.</summary>
    private static BarrierTerms Timed(TradeFields fields, BarrierTerms barrier, out bool hasLapsed)
    {
        barrier = InWindow(fields, barrier, out bool windowHasClosed);
        barrier = Monitored(fields, barrier, out bool datesHavePassed);
        hasLapsed = windowHasClosed || datesHavePassed;
        return barrier;
    }

    private static BarrierTerms InWindow(TradeFields fields, BarrierTerms barrier, out bool hasClosed)
    {
        hasClosed = false;
        if (!fields.Has(Field.BarrierStart) && !fields.Has(Field.BarrierEnd))
        {
            return barrier;
        }

        TradeTime start = fields.Has(Field.BarrierStart) ? fields.TimeOf(Field.BarrierStart) : default;
        TradeTime? end = fields.Has(Field.BarrierEnd) ? fields.TimeOf(Field.BarrierEnd) : null;
        bool hasOpened = start.HasPassed || !fields.Has(Field.BarrierStart);
        bool isReversed = fields.Has(Field.BarrierStart) && start.Years > end?.Years;
        hasClosed = hasOpened && end is { HasPassed: true } && !isReversed;
        return hasClosed ? barrier : barrier.During(hasOpened ? 0 : start.Years, end?.Years);
    }

    private static BarrierTerms Monitored(TradeFields fields, BarrierTerms barrier, out bool allHavePassed)
    {
        allHavePassed = false;
        if (!fields.Has(Field.MonitoringDates) || fields.Says(Field.MonitoringDates, "continuous"))
        {
            return barrier;
        }

        double[] dates = fields.TimesToCome(Field.MonitoringDates, out _);
        allHavePassed = dates.Length == 0;
        return allHavePassed ? barrier : barrier.MonitoredAt(dates);
    }
}
