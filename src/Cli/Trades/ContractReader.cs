using System.Text;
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
        return WithBarrierAndDelivery(fields, IsAmerican(fields) ? American(fields, option) : option);
    }

    public static Contract ReadVanilla(TradeFields fields)
    {
        Option european = Vanilla.Create(Type(fields), fields.Number(Field.Strike), fields.Time(Field.Expiry));
        Option option = fields.Word(Field.Exercise, Words.Exercises, ExerciseStyle.European) switch
        {
            ExerciseStyle.American => American(fields, european),
            ExerciseStyle.Bermudan => Bermudan(fields, european),
            _ => european,
        };
        return WithBarrierAndDelivery(fields, option);
    }

    public static Contract ReadOneTouch(TradeFields fields) => ReadTouch(fields, isOneTouch: true);

    public static Contract ReadNoTouch(TradeFields fields) => ReadTouch(fields, isOneTouch: false);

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

    public static Contract ReadBasket(TradeFields fields)
    {
        var basket = Basket.Create(
            Type(fields),
            fields.List(Field.Weights),
            fields.Number(Field.Strike),
            fields.Time(Field.Expiry)
        );
        return IsAmerican(fields) ? basket.American() : basket;
    }

    public static Contract ReadCustom(TradeFields fields)
    {
        if (BarrierReader.WasTouched(fields))
        {
            throw new InvalidInputException(
                "touched",
                "does not say which part of the terms; write them as they stand now"
            );
        }

        return ContractTerms.FromJson(Encoding.UTF8.GetString(fields.Take(Field.Terms)), fields.CalendarOfTerms());
    }

    public static OptionType Type(TradeFields fields) => fields.Word(Field.Type, Words.Types);

    /// <summary>The date of payment; null if that is expiry.</summary>
    public static double? Delivery(TradeFields fields)
    {
        if (!fields.Has(Field.Delivery))
        {
            return null;
        }

        TradeTime expiry = fields.TimeOf(Field.Expiry);
        try
        {
            return DeliveryAfter(expiry, fields.TimeOf(Field.Delivery));
        }
        catch (InvalidInputException fault)
        {
            // An older book may have a column of its own by this name.
            fields.NoteOrThrow(Field.Delivery, fault, "it is paid at expiry");
            return null;
        }
    }

    private static double? DeliveryAfter(TradeTime expiry, TradeTime delivery)
    {
        bool isExpiryDay = delivery.Moment is { IsBareDate: true } day && day.Date == expiry.Moment?.Date;
        if (delivery.Years < expiry.Years && !isExpiryDay)
        {
            throw new InvalidInputException("delivery", "must not be before expiry; a tenor counts from today");
        }

        return delivery.Years > expiry.Years ? delivery.Years : null;
    }

    private static Contract ReadTouch(TradeFields fields, bool isOneTouch)
    {
        Payoff pays = CashOrAsset(fields);
        double expiry = fields.Time(Field.Expiry);
        TouchOption On(BarrierTerms barrier)
        {
            TouchOption touch = isOneTouch
                ? Touch.OneTouch(pays, expiry, barrier)
                : Touch.NoTouch(pays, expiry, barrier);
            return Delivery(fields) is { } date ? touch.DeliveredOn(date) : touch;
        }

        return BarrierReader.Apply(fields, readsPaid: isOneTouch, On);
    }

    private static Contract WithBarrierAndDelivery(TradeFields fields, Option option) =>
        BarrierReader.Apply(fields, Delivery(fields) is { } date ? option.DeliveredOn(date) : option);

    private static Option American(TradeFields fields, Option european) =>
        fields.Has(Field.ExerciseStart) && fields.TimeOf(Field.ExerciseStart) is { HasPassed: false } start
            ? european.AmericanFrom(start.Years)
            : european.American();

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

    /// <summary>A Bermudan whose dates have all passed can still be exercised at expiry.</summary>
    private static Option Bermudan(TradeFields fields, Option european)
    {
        double[] dates = fields.TimesToCome(Field.ExerciseDates, out _);
        return dates.Length == 0 ? european : european.Bermudan(dates);
    }
}
