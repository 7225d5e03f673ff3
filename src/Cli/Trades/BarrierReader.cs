using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Reads an option's barrier terms, as they stand today.</summary>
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

        BarrierTerms barrier = type is BarrierType.DoubleOut or BarrierType.DoubleIn
            ? BarrierTerms.Between(type, fields.Number(Field.LowerBarrier), fields.Number(Field.UpperBarrier), rebate)
            : BarrierTerms.At(type, fields.Number(BarrierSpelling.LevelField(fields)), rebate);
        if (type == BarrierType.CrossOut && !fields.Has(Field.BarrierStart))
        {
            throw new InvalidInputException("barrier_start", "is required for a cross-out barrier");
        }

        barrier = InWindow(fields, barrier, out bool windowHasClosed);
        barrier = Monitored(fields, barrier, out bool datesHavePassed);
        Option live = option.WithBarrier(barrier);
        if (!WasTouched(fields))
        {
            return windowHasClosed || datesHavePassed ? live.AfterLapse() : live;
        }

        if (barrier.Start > 0)
        {
            throw new InvalidInputException("touched", "is true, but barrier_start is still to come");
        }

        Contract left = live.AfterTouch();
        string[] said = Spelling.Words($"{fields.SourceOf(Field.Touched)?.Text} {fields.Text(Field.Touched)}");
        bool contradicts =
            left == Contract.Nothing ? said.Intersect(["in", "ki"]).Any() : said.Intersect(["out", "ko"]).Any();
        if (contradicts)
        {
            throw new InvalidInputException("touched", "speaks of a knock that is the opposite of barrier_type's");
        }

        return left == Contract.Nothing ? Dead(fields) : left;
    }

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
