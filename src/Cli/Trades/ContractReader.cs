using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds each named product from its fields.</summary>
internal static class ContractReader
{
    public static Contract ReadBinary(TradeFields fields)
    {
        OptionType type = Type(fields);
        double strike = fields.Number(Field.Strike);
        double expiry = fields.Time(Field.Expiry);
        Option option = PaysCash(fields)
            ? Binary.CashOrNothing(type, strike, expiry, Cash(fields))
            : Binary.AssetOrNothing(type, strike, expiry);
        return WithBarrier(fields, IsAmerican(fields) ? option.American() : option);
    }

    public static Contract ReadVanilla(TradeFields fields)
    {
        Option european = Vanilla.Create(Type(fields), fields.Number(Field.Strike), fields.Time(Field.Expiry));
        Option option = fields.Word(Field.Exercise, Words.Exercises, ExerciseStyle.European) switch
        {
            ExerciseStyle.American => european.American(),
            ExerciseStyle.Bermudan => european.Bermudan(fields.List(Field.ExerciseDates)),
            _ => european,
        };
        return WithBarrier(fields, option);
    }

    public static Contract ReadOneTouch(TradeFields fields) =>
        Touch.OneTouch(
            CashOrAsset(fields),
            fields.Time(Field.Expiry),
            fields.OptionalNumber(Field.LowerBarrier),
            fields.OptionalNumber(Field.UpperBarrier),
            fields.Word(Field.Paid, Words.PaymentTimes, PaymentTime.AtHit)
        );

    public static Contract ReadNoTouch(TradeFields fields) =>
        Touch.NoTouch(
            CashOrAsset(fields),
            fields.Time(Field.Expiry),
            fields.OptionalNumber(Field.LowerBarrier),
            fields.OptionalNumber(Field.UpperBarrier)
        );

    public static Contract ReadHigherOrderBinary(TradeFields fields)
    {
        Side[] sides = fields.WordList(Field.Sides, Words.Sides);
        double[] dates = fields.List(Field.Dates);
        double[] levels = fields.List(Field.Levels);
        OptionType gapType = sides[^1] == Side.Above ? OptionType.Call : OptionType.Put;
        Payoff payoff = fields.Word(Field.Pays, Words.Payments) switch
        {
            Pays.Cash => Payoff.Cash(Cash(fields)),
            Pays.Asset => Payoff.Asset,
            Pays.Power => Payoff.Power(fields.Number(Field.Power)),
            _ => Payoff.Gap(gapType, fields.Number(Field.Strike)),
        };
        return Binary.HigherOrder(dates, levels, sides, payoff);
    }

    public static Contract ReadSmoothBinary(TradeFields fields) =>
        Binary.Smooth(
            fields.Number(Field.Power),
            fields.Number(Field.Strike),
            fields.Number(Field.Width),
            fields.Time(Field.Expiry)
        );

    public static Contract ReadCompound(TradeFields fields) =>
        MultiExpiry.Compound(
            Type(fields),
            fields.Number(Field.Strike),
            fields.Time(Field.Expiry),
            fields.Word(Field.UnderlyingType, Words.Types),
            fields.Number(Field.UnderlyingStrike),
            fields.Time(Field.UnderlyingExpiry)
        );

    public static Contract ReadChooser(TradeFields fields) =>
        MultiExpiry.Chooser(
            fields.Time(Field.ChoiceDate),
            fields.Number(Field.CallStrike),
            fields.Time(Field.CallExpiry),
            fields.Number(Field.PutStrike),
            fields.Time(Field.PutExpiry)
        );

    public static Contract ReadExtendable(TradeFields fields) =>
        MultiExpiry.Extendable(
            Type(fields),
            fields.List(Field.Dates),
            fields.List(Field.Strikes),
            fields.OptionalList(Field.Fees)
        );

    public static Contract ReadShout(TradeFields fields) =>
        Lookback.Shout(
            Type(fields),
            fields.Number(Field.Strike),
            fields.List(Field.ShoutDates),
            fields.Time(Field.Expiry)
        );

    public static Contract ReadProtection(TradeFields fields) =>
        MultiExpiry.Protection(
            fields.Time(Field.DecisionDate),
            fields.Number(Field.PutStrike),
            fields.Number(Field.CallStrike),
            fields.Time(Field.Expiry)
        );

    public static Contract ReadReset(TradeFields fields) =>
        MultiExpiry.Reset(
            Type(fields),
            fields.Number(Field.Strike),
            fields.List(Field.ResetDates),
            fields.List(Field.Levels),
            fields.List(Field.Strikes),
            fields.Time(Field.Expiry)
        );

    public static Contract ReadAsian(TradeFields fields)
    {
        // The field must say geometric, the only kind of average.
        fields.Word(Field.Average, Words.Averages);
        if (fields.Says(Field.FixingDates, "continuous"))
        {
            return Asian.ContinuousGeometric(
                Type(fields),
                FixedStrike(fields),
                fields.Time(Field.Expiry),
                fields.OptionalNumber(Field.Elapsed) ?? 0,
                fields.OptionalNumber(Field.RunningAverage)
            );
        }

        return Asian.Geometric(
            Type(fields),
            FixedStrike(fields),
            fields.List(Field.FixingDates),
            fields.Time(Field.Expiry),
            fields.OptionalList(Field.PastFixings)
        );
    }

    public static Contract ReadLookback(TradeFields fields) =>
        Lookback.Discrete(
            Type(fields),
            FixedStrike(fields),
            fields.List(Field.FixingDates),
            fields.Time(Field.Expiry),
            fields.OptionalList(Field.PastFixings)
        );

    public static Contract ReadSavingsPlan(TradeFields fields) =>
        SavingsPlan.Create(
            fields.OptionalNumber(Field.InitialSpot) ?? Positive(fields, Field.Spot),
            fields.Time(Field.Expiry),
            fields.OptionalNumber(Field.Elapsed) ?? 0
        );

    public static Contract ReadRainbow(TradeFields fields)
    {
        Rainbow rainbow = Rainbow.Create(
            fields.Word(Field.Payoff, Words.RainbowPayoffs),
            fields.OptionalNumber(Field.Strike),
            fields.Time(Field.Expiry)
        );
        if (IsAmerican(fields))
        {
            rainbow = rainbow.American();
        }

        if (fields.Has(Field.LowerBarriers))
        {
            rainbow = rainbow.DownAndOut(fields.List(Field.LowerBarriers), fields.List(Field.MonitoringDates));
        }

        return rainbow;
    }

    public static Contract ReadMBinary(TradeFields fields) =>
        MBinary.Create(
            Array.ConvertAll(fields.List(Field.Assets), AssetNumber),
            fields.List(Field.Dates),
            fields.List(Field.Powers),
            fields.OptionalMatrix(Field.Conditions),
            fields.OptionalList(Field.Levels),
            fields.Has(Field.Sides) ? fields.WordList(Field.Sides, Words.Sides) : [],
            fields.Time(Field.Expiry)
        );

    private static OptionType Type(TradeFields fields) => fields.Word(Field.Type, Words.Types);

    private static bool IsAmerican(TradeFields fields) =>
        fields.Word(Field.Exercise, Words.EuropeanOrAmerican, ExerciseStyle.European) == ExerciseStyle.American;

    private static double Cash(TradeFields fields) => fields.Has(Field.Cash) ? Positive(fields, Field.Cash) : 1;

    private static double Positive(TradeFields fields, Field field)
    {
        double value = fields.Number(field);
        return value > 0
            ? value
            : throw new InvalidInputException(field.Name(), $"must be positive, but is {fields.Record.Text(field)}");
    }

    private static int AssetNumber(double number) =>
        double.IsInteger(number) ? (int)number : throw new InvalidInputException("assets", "must be whole numbers");

    private static bool PaysCash(TradeFields fields) => fields.Word(Field.Pays, Words.CashOrAsset) == Pays.Cash;

    private static Payoff CashOrAsset(TradeFields fields) =>
        PaysCash(fields) ? Payoff.Cash(Cash(fields)) : Payoff.Asset;

    /// <summary>The strike; null if it floats.</summary>
    private static double? FixedStrike(TradeFields fields) =>
        fields.Word(Field.StrikeType, Words.StrikeIsFixed, otherwise: true) ? fields.Number(Field.Strike) : null;

    private static Option WithBarrier(TradeFields fields, Option option)
    {
        double rebate = fields.OptionalNumber(Field.Rebate) ?? 0;
        if (HasBarrier(fields))
        {
            return option.WithBarrier(ReadBarrier(fields, rebate));
        }

        return rebate == 0 ? option : throw new InvalidInputException("rebate", "needs barrier_type");
    }

    private static bool HasBarrier(TradeFields fields)
    {
        if (!fields.Has(Field.BarrierType))
        {
            return false;
        }

        // The exact words are tried first, since looking for "none" makes a string.
        bool isExactType = Words.BarrierTypes.FindExact(fields.Record[Field.BarrierType]) >= 0;
        return isExactType || !fields.Says(Field.BarrierType, "none");
    }

    private static BarrierTerms ReadBarrier(TradeFields fields, double rebate)
    {
        BarrierType type = fields.Word(Field.BarrierType, Words.BarrierTypes);
        BarrierTerms barrier = type is BarrierType.DoubleOut or BarrierType.DoubleIn
            ? BarrierTerms.Between(type, fields.Number(Field.LowerBarrier), fields.Number(Field.UpperBarrier), rebate)
            : BarrierTerms.At(type, fields.Number(Field.Barrier), rebate);
        if (type == BarrierType.CrossOut && !fields.Has(Field.BarrierStart))
        {
            throw new InvalidInputException("barrier_start", "is required for a cross-out barrier");
        }

        if (fields.Has(Field.BarrierStart) || fields.Has(Field.BarrierEnd))
        {
            barrier = barrier.During(
                fields.OptionalTime(Field.BarrierStart) ?? 0,
                fields.OptionalTime(Field.BarrierEnd)
            );
        }

        if (fields.Has(Field.MonitoringDates) && !fields.Says(Field.MonitoringDates, "continuous"))
        {
            barrier = barrier.MonitoredAt(fields.List(Field.MonitoringDates));
        }

        return barrier;
    }
}
