using System.Numerics;

namespace PdeBinaries.Cli.Records;

/// <summary>The fields of a trade record. <see cref="Fields"/> describes each.</summary>
internal enum Field
{
    Id, Product, Quote, ValuationDate, DayCount,
    Spot, Rate, Vol, Yield,
    RateDates, RateCurve, YieldDates, YieldCurve, VolDates, VolCurve, DividendDates, DividendAmounts, DividendModel, CevBeta,
    Spots, Vols, Yields, Correlations,
    BarrierType, Barrier, LowerBarrier, UpperBarrier, Rebate, BarrierStart, BarrierEnd, MonitoringDates,
    Type, Pays, Cash, Strike, Expiry, Exercise, ExerciseDates, Paid,
    Dates, Levels, Sides, Power, Width,
    UnderlyingType, UnderlyingStrike, UnderlyingExpiry, ChoiceDate, CallStrike, CallExpiry, PutStrike, PutExpiry,
    Strikes, Fees, ShoutDates, DecisionDate, ResetDates,
    Average, StrikeType, FixingDates, PastFixings, Elapsed, RunningAverage, InitialSpot,
    Payoff, LowerBarriers, Assets, Powers, Conditions,
}

/// <summary>What a field's value, or each item of its list, is.</summary>
internal enum FieldKind
{
    Text,
    Number,
    Rate,
    Volatility,
    Correlation,
    Date,
}

/// <summary>How many values a field holds.</summary>
internal enum FieldShape
{
    One,
    List,
    Matrix,
}

/// <summary>A set of fields, as bits. It is not a UInt128, since code that touches one cannot be compiled ahead of time.</summary>
internal readonly record struct FieldSet(ulong Low, ulong High)
{
    public bool IsEmpty => (Low | High) == 0;

    public Field First => (Field)(Low != 0 ? BitOperations.TrailingZeroCount(Low) : 64 + BitOperations.TrailingZeroCount(High));

    public static FieldSet Between(Field first, Field last) => first == last ? Of(first) : Between(first + 1, last).With(first);

    public bool Has(Field field) => ((((int)field < 64 ? Low : High) >> (int)field) & 1) != 0;

    public FieldSet With(Field field) => (int)field < 64 ? new(Low | (1UL << (int)field), High) : new(Low, High | (1UL << (int)field));

    public FieldSet Within(FieldSet other) => new(Low & other.Low, High & other.High);

    public FieldSet Without(FieldSet other) => new(Low & ~other.Low, High & ~other.High);

    public IEnumerable<Field> Members()
    {
        for (FieldSet rest = this; !rest.IsEmpty; rest = rest.Without(Of(rest.First)))
        {
            yield return rest.First;
        }
    }

    private static FieldSet Of(Field field) => default(FieldSet).With(field);
}
