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

/// <summary>A set of fields, as bits.</summary>
internal readonly record struct FieldSet(UInt128 Bits)
{
    public bool IsEmpty => Bits == UInt128.Zero;

    public Field First => (Field)(int)UInt128.TrailingZeroCount(Bits);

    public static FieldSet Between(Field first, Field last) => new((Bit(last) << 1) - Bit(first));

    public bool Has(Field field) => (Bits & Bit(field)) != UInt128.Zero;

    public FieldSet With(Field field) => new(Bits | Bit(field));

    public FieldSet Within(FieldSet other) => new(Bits & other.Bits);

    public FieldSet Without(FieldSet other) => new(Bits & ~other.Bits);

    public IEnumerable<Field> Members()
    {
        for (FieldSet rest = this; !rest.IsEmpty; rest = new(rest.Bits & (rest.Bits - 1)))
        {
            yield return rest.First;
        }
    }

    private static UInt128 Bit(Field field) => (int)field < 64 ? new(0, 1UL << (int)field) : new(1UL << (int)field, 0);
}
