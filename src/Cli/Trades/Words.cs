using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>What a binary or a touch pays.</summary>
internal enum Pays
{
    Cash,
    Asset,
    Power,
    Gap,
}

/// <summary>The words that fields take, each followed by its aliases.</summary>
internal static class Words
{
    private const string Cash = "cash cash-or-nothing";
    private const string Asset = "asset asset-or-nothing share";
    private const string European = "european e eu euro";
    private const string American = "american a am amer";

    /// <summary>The words of a field that trades may leave out; null for any other.</summary>
    public static Vocabulary? Of(Field field) =>
        field switch
        {
            Field.Exercise => Exercises,
            Field.Paid => PaymentTimes,
            Field.DayCount => DayCounts,
            Field.DividendModel => DividendModels,
            Field.Direction => IsBought,
            _ => null,
        };

    public static Vocabulary<OptionType> Types { get; } = new([OptionType.Call, OptionType.Put], ["call c", "put p"]);

    public static Vocabulary<Side> Sides { get; } = new([Side.Above, Side.Below], ["above up", "below down"]);

    public static Vocabulary<Pays> CashOrAsset { get; } = new([Pays.Cash, Pays.Asset], [Cash, Asset]);

    public static Vocabulary<Pays> Payments { get; } =
        new([Pays.Cash, Pays.Asset, Pays.Power, Pays.Gap], [Cash, Asset, "power", "gap"]);

    public static Vocabulary<ExerciseStyle> EuropeanOrAmerican { get; } =
        new([ExerciseStyle.European, ExerciseStyle.American], [European, American]);

    public static Vocabulary<ExerciseStyle> Exercises { get; } =
        new(
            [ExerciseStyle.European, ExerciseStyle.American, ExerciseStyle.Bermudan],
            [European, American, "bermudan b bermuda"]
        );

    public static Vocabulary<PaymentTime> PaymentTimes { get; } =
        new(
            [PaymentTime.AtHit, PaymentTime.AtExpiry],
            ["hit at-hit touch at-touch", "expiry at-expiry maturity at-maturity"]
        );

    public static Vocabulary<BarrierType> BarrierTypes { get; } =
        new(
            [
                BarrierType.UpOut,
                BarrierType.UpIn,
                BarrierType.DownOut,
                BarrierType.DownIn,
                BarrierType.DoubleOut,
                BarrierType.DoubleIn,
                BarrierType.CrossOut,
                BarrierType.UpInDownOut,
                BarrierType.DownInUpOut,
            ],
            [
                "up-out up-and-out uo",
                "up-in up-and-in ui",
                "down-out down-and-out do",
                "down-in down-and-in di",
                "double-out double-knock-out dko",
                "double-in double-knock-in dki",
                "cross-out",
                "up-in-down-out up-and-in-down-and-out",
                "down-in-up-out down-and-in-up-and-out",
            ]
        );

    public static Vocabulary<bool> StrikeIsFixed { get; } = new([true, false], ["fixed", "floating float"]);

    public static Vocabulary<bool> IsGeometric { get; } = new([false, true], ["arithmetic arith", "geometric geo"]);

    public static Vocabulary<bool> EndsAtKnockIn { get; } = new([false, true], ["expiry maturity", "knock-in ki"]);

    public static Vocabulary<RainbowPayoff> RainbowPayoffs { get; } =
        new(
            [
                RainbowPayoff.BestOf,
                RainbowPayoff.WorstOf,
                RainbowPayoff.CallOnMax,
                RainbowPayoff.CallOnMin,
                RainbowPayoff.PutOnMax,
                RainbowPayoff.PutOnMin,
            ],
            ["best-of", "worst-of", "call-on-max", "call-on-min", "put-on-max", "put-on-min"]
        );

    public static Vocabulary<DividendModel> DividendModels { get; } =
        new([DividendModel.Spot, DividendModel.Escrowed], ["spot", "escrowed escrow"]);

    public static Vocabulary<DayCount> DayCounts { get; } =
        new(
            [DayCount.Actual365Fixed, DayCount.Actual360, DayCount.ActualActual, DayCount.Thirty360],
            [
                "act/365f act/365 act/365-fixed actual/365 actual/365f actual/365-fixed a365 a365f",
                "act/360 actual/360 a360",
                "act/act actual/actual act/act-isda actual/actual-isda",
                "30/360 30/360-bond-basis 30/360-isda bond-basis thirty360",
            ]
        );

    public static Vocabulary<Schedule> Schedules { get; } =
        new(
            [Schedule.Daily, Schedule.Weekly, Schedule.Monthly, Schedule.Quarterly],
            ["daily", "weekly", "monthly", "quarterly"]
        );

    public static Vocabulary<bool> IsBought { get; } = new([true, false], ["buy long b l bought", "sell short s sold"]);

    public static Vocabulary<bool> IsTouched { get; } =
        new(
            [true, false],
            [
                "true t yes y 1 1.0 touched hit breached triggered knocked knocked-out knocked-in dead",
                "false f no n 0 0.0 untouched not-touched not-hit not-triggered live alive",
            ]
        );
}
