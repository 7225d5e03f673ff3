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
        return BarrierReader.Apply(fields, IsAmerican(fields) ? option.American() : option);
    }

    public static Contract ReadVanilla(TradeFields fields)
    {
        Option european = Vanilla.Create(Type(fields), fields.Number(Field.Strike), fields.Time(Field.Expiry));
        Option option = fields.Word(Field.Exercise, Words.Exercises, ExerciseStyle.European) switch
        {
            ExerciseStyle.American => european.American(),
            ExerciseStyle.Bermudan => Bermudan(fields, european),
            _ => european,
        };
        return BarrierReader.Apply(fields, option);
    }

    public static Contract ReadOneTouch(TradeFields fields)
    {
        Payoff pays = CashOrAsset(fields);
        double expiry = fields.Time(Field.Expiry);
        PaymentTime paid = fields.Word(Field.Paid, Words.PaymentTimes, PaymentTime.AtHit);
        double? lower = fields.OptionalNumber(Field.LowerBarrier);
        Contract live = Touch.OneTouch(pays, expiry, lower, fields.OptionalNumber(Field.UpperBarrier), paid);
        if (!BarrierReader.WasTouched(fields))
        {
            return live;
        }

        return paid == PaymentTime.AtHit ? BarrierReader.Dead(fields) : Contract.At(expiry, Contract.Pay(pays));
    }

    public static Contract ReadNoTouch(TradeFields fields)
    {
        Contract live = Touch.NoTouch(
            CashOrAsset(fields),
            fields.Time(Field.Expiry),
            fields.OptionalNumber(Field.LowerBarrier),
            fields.OptionalNumber(Field.UpperBarrier)
        );
        return BarrierReader.WasTouched(fields) ? BarrierReader.Dead(fields) : live;
    }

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

    public static Contract ReadShout(TradeFields fields)
    {
        OptionType type = Type(fields);
        double strike = fields.Number(Field.Strike);
        (double[] dates, double[] past) = Fixings(fields, Field.ShoutDates);
        double expiry = fields.Time(Field.Expiry);
        if (dates.Length == 0)
        {
            dates = [expiry];
        }

        // Building it fresh checks its dates under their own name, shout_dates.
        Contract fresh = Lookback.Shout(type, strike, dates, expiry);

        // Once seasoned, a shout is a lookback that also fixes at expiry.
        return past.Length == 0
            ? fresh
            : Lookback.Discrete(type, strike, dates.Append(expiry).Distinct(), expiry, past);
    }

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

        (double[] dates, double[] past) = Fixings(fields, Field.FixingDates);
        return Asian.Geometric(Type(fields), FixedStrike(fields), dates, fields.Time(Field.Expiry), past);
    }

    public static Contract ReadLookback(TradeFields fields)
    {
        (double[] dates, double[] past) = Fixings(fields, Field.FixingDates);
        return Lookback.Discrete(Type(fields), FixedStrike(fields), dates, fields.Time(Field.Expiry), past);
    }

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

        if (!fields.Has(Field.LowerBarriers))
        {
            return rainbow;
        }

        double[] barriers = fields.List(Field.LowerBarriers);
        double[] dates = fields.TimesToCome(Field.MonitoringDates, out _);
        Rainbow live = dates.Length == 0 ? rainbow : rainbow.DownAndOut(barriers, dates);
        return BarrierReader.WasTouched(fields) ? BarrierReader.Dead(fields) : live;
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
            : throw new InvalidInputException(field.Name(), $"must be positive, but is {fields.Text(field)}");
    }

    private static int AssetNumber(double number) =>
        double.IsInteger(number) ? (int)number : throw new InvalidInputException("assets", "must be whole numbers");

    private static bool PaysCash(TradeFields fields) => fields.Word(Field.Pays, Words.CashOrAsset) == Pays.Cash;

    private static Payoff CashOrAsset(TradeFields fields) =>
        PaysCash(fields) ? Payoff.Cash(Cash(fields)) : Payoff.Asset;

    /// <summary>The strike; null if it floats.</summary>
    private static double? FixedStrike(TradeFields fields) =>
        fields.Word(Field.StrikeType, Words.StrikeIsFixed, otherwise: true) ? fields.Number(Field.Strike) : null;

    /// <summary>A Bermudan whose dates have all passed can still be exercised at expiry.</summary>
    private static Option Bermudan(TradeFields fields, Option european)
    {
        double[] dates = fields.TimesToCome(Field.ExerciseDates, out _);
        return dates.Length == 0 ? european : european.Bermudan(dates);
    }

    /// <summary>
    /// The dates still to be fixed, and the prices already fixed. Dates that have passed need a price each.
    /// </summary>
    private static (double[] Dates, double[] Prices) Fixings(TradeFields fields, Field dateField)
    {
        double[] dates = fields.TimesToCome(dateField, out int passed);
        double[] prices = fields.OptionalList(Field.PastFixings);
        if (passed > 0 && prices.Length != passed)
        {
            throw new InvalidInputException(
                Field.PastFixings.Name(),
                $"has {prices.Length} prices, but needs one for each of the {passed} {dateField.Name()} that have "
                    + "passed"
            );
        }

        if (dates.Length == 0 && dateField == Field.FixingDates)
        {
            throw new UnsupportedTradeException(
                "fixing_dates: all have passed, so the payment is known and is no option"
            );
        }

        return (dates, prices);
    }
}
