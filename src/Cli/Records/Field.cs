namespace PdeBinaries.Cli.Records;

/// <summary>
/// The fields of a trade record. <see cref="Fields"/> describes each, in the same order. Some groups are used as
/// ranges, so a new field goes inside its group.
/// </summary>
internal enum Field
{
    // Any trade.
    Id,
    Product,
    Quote,
    ValuationDate,
    DayCount,

    // A flat market of one asset.
    Spot,
    Rate,
    Vol,
    Yield,

    // Richer markets of one asset.
    RateDates,
    RateCurve,
    YieldDates,
    YieldCurve,
    VolDates,
    VolCurve,
    DividendDates,
    DividendAmounts,
    DividendModel,
    CevBeta,
    DividendFractions,
    QuantoRate,
    QuantoVol,
    QuantoCorrelation,

    // A market of several assets.
    Spots,
    Vols,
    Yields,
    YieldCurves,
    VolCurves,
    Correlations,

    // Barriers.
    BarrierType,
    Barrier,
    LowerBarrier,
    UpperBarrier,
    Rebate,
    BarrierStart,
    BarrierEnd,
    MonitoringDates,

    // Binaries, vanillas and touches.
    Type,
    Pays,
    Cash,
    Strike,
    Expiry,
    Exercise,
    ExerciseDates,
    Paid,

    // Higher-order and smooth binaries.
    Dates,
    Levels,
    Sides,
    Power,
    Width,

    // Options with several expiries.
    UnderlyingType,
    UnderlyingStrike,
    UnderlyingExpiry,
    ChoiceDate,
    CallStrike,
    CallExpiry,
    PutStrike,
    PutExpiry,
    Strikes,
    Fees,
    ShoutDates,
    DecisionDate,
    ResetDates,

    // Asians, lookbacks and savings plans.
    Average,
    StrikeType,
    FixingDates,
    PastFixings,
    Elapsed,
    RunningAverage,
    InitialSpot,

    // Rainbows and M-binaries.
    Payoff,
    LowerBarriers,
    Assets,
    Powers,
    Conditions,

    // Further terms of barriers and of payment.
    LowerRebate,
    UpperRebate,
    KnockOutUntil,
    ExerciseStart,
    Delivery,

    // Forward starts, baskets and custom contracts.
    StartDate,
    StrikeRatio,
    Weights,
    Terms,

    // A barrier spelt in parts.
    BarrierDirection,
    Knock,
    KnockOutLevel,
    KnockInLevel,

    // What a desk keeps with any trade.
    Underlying,
    Quantity,
    Direction,
    ToleranceBase,
    Bid,
    Ask,
    ExpiryTime,
    Touched,
}
