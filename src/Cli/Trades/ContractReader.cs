using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds each named product from its fields.</summary>
internal static class ContractReader
{
    public static Contract ReadBinary(TradeFields f)
    {
        (OptionType type, double strike, double expiry) = (Type(f), f.Number(Field.Strike), f.Time(Field.Expiry));
        Option option = f.Word(Field.Pays, Words.CashOrAsset) == Pays.Cash ? Binary.CashOrNothing(type, strike, expiry, Cash(f)) : Binary.AssetOrNothing(type, strike, expiry);
        return WithBarrier(f, IsAmerican(f) ? option.American() : option);
    }

    public static Contract ReadVanilla(TradeFields f)
    {
        Option option = Vanilla.Create(Type(f), f.Number(Field.Strike), f.Time(Field.Expiry));
        return WithBarrier(f, f.Word(Field.Exercise, Words.Exercises, ExerciseStyle.European) switch
        {
            ExerciseStyle.American => option.American(),
            ExerciseStyle.Bermudan => option.Bermudan(f.List(Field.ExerciseDates)),
            _ => option,
        });
    }

    public static Contract ReadOneTouch(TradeFields f) => Touch.OneTouch(
        CashOrAsset(f), f.Time(Field.Expiry), f.OptionalNumber(Field.LowerBarrier), f.OptionalNumber(Field.UpperBarrier), f.Word(Field.Paid, Words.PaymentTimes, PaymentTime.AtHit));

    public static Contract ReadNoTouch(TradeFields f) =>
        Touch.NoTouch(CashOrAsset(f), f.Time(Field.Expiry), f.OptionalNumber(Field.LowerBarrier), f.OptionalNumber(Field.UpperBarrier));

    public static Contract ReadHigherOrderBinary(TradeFields f)
    {
        Side[] sides = f.WordList(Field.Sides, Words.Sides);
        return Binary.HigherOrder(f.List(Field.Dates), f.List(Field.Levels), sides, f.Word(Field.Pays, Words.Payments) switch
        {
            Pays.Cash => Payoff.Cash(Cash(f)),
            Pays.Asset => Payoff.Asset,
            Pays.Power => Payoff.Power(f.Number(Field.Power)),
            _ => Payoff.Gap(sides[^1] == Side.Above ? OptionType.Call : OptionType.Put, f.Number(Field.Strike)),
        });
    }

    public static Contract ReadSmoothBinary(TradeFields f) => Binary.Smooth(f.Number(Field.Power), f.Number(Field.Strike), f.Number(Field.Width), f.Time(Field.Expiry));

    public static Contract ReadCompound(TradeFields f) => MultiExpiry.Compound(
        Type(f), f.Number(Field.Strike), f.Time(Field.Expiry), f.Word(Field.UnderlyingType, Words.Types), f.Number(Field.UnderlyingStrike), f.Time(Field.UnderlyingExpiry));

    public static Contract ReadChooser(TradeFields f) =>
        MultiExpiry.Chooser(f.Time(Field.ChoiceDate), f.Number(Field.CallStrike), f.Time(Field.CallExpiry), f.Number(Field.PutStrike), f.Time(Field.PutExpiry));

    public static Contract ReadExtendable(TradeFields f) => MultiExpiry.Extendable(Type(f), f.List(Field.Dates), f.List(Field.Strikes), f.OptionalList(Field.Fees));

    public static Contract ReadShout(TradeFields f) => Lookback.Shout(Type(f), f.Number(Field.Strike), f.List(Field.ShoutDates), f.Time(Field.Expiry));

    public static Contract ReadProtection(TradeFields f) =>
        MultiExpiry.Protection(f.Time(Field.DecisionDate), f.Number(Field.PutStrike), f.Number(Field.CallStrike), f.Time(Field.Expiry));

    public static Contract ReadReset(TradeFields f) =>
        MultiExpiry.Reset(Type(f), f.Number(Field.Strike), f.List(Field.ResetDates), f.List(Field.Levels), f.List(Field.Strikes), f.Time(Field.Expiry));

    public static Contract ReadAsian(TradeFields f)
    {
        f.Word(Field.Average, Words.Averages);
        return f.Says(Field.FixingDates, "continuous")
            ? Asian.ContinuousGeometric(Type(f), FixedStrike(f), f.Time(Field.Expiry), f.OptionalNumber(Field.Elapsed) ?? 0, f.OptionalNumber(Field.RunningAverage))
            : Asian.Geometric(Type(f), FixedStrike(f), f.List(Field.FixingDates), f.Time(Field.Expiry), f.OptionalList(Field.PastFixings));
    }

    public static Contract ReadLookback(TradeFields f) =>
        Lookback.Discrete(Type(f), FixedStrike(f), f.List(Field.FixingDates), f.Time(Field.Expiry), f.OptionalList(Field.PastFixings));

    public static Contract ReadSavingsPlan(TradeFields f) =>
        SavingsPlan.Create(f.OptionalNumber(Field.InitialSpot) ?? Positive(f, Field.Spot), f.Time(Field.Expiry), f.OptionalNumber(Field.Elapsed) ?? 0);

    public static Contract ReadRainbow(TradeFields f)
    {
        Rainbow rainbow = Rainbow.Create(f.Word(Field.Payoff, Words.RainbowPayoffs), f.OptionalNumber(Field.Strike), f.Time(Field.Expiry));
        rainbow = IsAmerican(f) ? rainbow.American() : rainbow;
        return f.Has(Field.LowerBarriers) ? rainbow.DownAndOut(f.List(Field.LowerBarriers), f.List(Field.MonitoringDates)) : rainbow;
    }

    public static Contract ReadMBinary(TradeFields f) => MBinary.Create(
        Array.ConvertAll(f.List(Field.Assets), number => double.IsInteger(number) ? (int)number : throw new InvalidInputException("assets", "must be whole numbers")),
        f.List(Field.Dates),
        f.List(Field.Powers),
        f.OptionalMatrix(Field.Conditions),
        f.OptionalList(Field.Levels),
        f.Has(Field.Sides) ? f.WordList(Field.Sides, Words.Sides) : [],
        f.Time(Field.Expiry));

    private static OptionType Type(TradeFields f) => f.Word(Field.Type, Words.Types);

    private static bool IsAmerican(TradeFields f) => f.Word(Field.Exercise, Words.EuropeanOrAmerican, ExerciseStyle.European) == ExerciseStyle.American;

    private static double Cash(TradeFields f) => f.Has(Field.Cash) ? Positive(f, Field.Cash) : 1;

    private static double Positive(TradeFields f, Field field) =>
        f.Number(field) is > 0 and double value ? value : throw new InvalidInputException(field.Name(), $"must be positive, but is {f.Record.Text(field)}");

    private static Payoff CashOrAsset(TradeFields f) => f.Word(Field.Pays, Words.CashOrAsset) == Pays.Cash ? Payoff.Cash(Cash(f)) : Payoff.Asset;

    private static double? FixedStrike(TradeFields f) => f.Word(Field.StrikeType, Words.StrikeIsFixed, true) ? f.Number(Field.Strike) : null;

    private static Option WithBarrier(TradeFields f, Option option)
    {
        double rebate = f.OptionalNumber(Field.Rebate) ?? 0;
        if (!f.Has(Field.BarrierType) || (Words.BarrierTypes.FindExact(f.Record[Field.BarrierType]) < 0 && f.Says(Field.BarrierType, "none")))
        {
            return rebate == 0 ? option : throw new InvalidInputException("rebate", "needs barrier_type");
        }

        BarrierType type = f.Word(Field.BarrierType, Words.BarrierTypes);
        BarrierTerms barrier = type is BarrierType.DoubleOut or BarrierType.DoubleIn
            ? BarrierTerms.Between(type, f.Number(Field.LowerBarrier), f.Number(Field.UpperBarrier), rebate)
            : BarrierTerms.At(type, f.Number(Field.Barrier), rebate);
        if (type == BarrierType.CrossOut && !f.Has(Field.BarrierStart))
        {
            throw new InvalidInputException("barrier_start", "is required for a cross-out barrier");
        }

        if (f.Has(Field.BarrierStart) || f.Has(Field.BarrierEnd))
        {
            barrier = barrier.During(f.OptionalTime(Field.BarrierStart) ?? 0, f.OptionalTime(Field.BarrierEnd));
        }

        return option.WithBarrier(f.Has(Field.MonitoringDates) && !f.Says(Field.MonitoringDates, "continuous") ? barrier.MonitoredAt(f.List(Field.MonitoringDates)) : barrier);
    }
}
