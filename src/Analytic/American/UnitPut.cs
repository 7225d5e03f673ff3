namespace PdeBinaries.Analytic.American;

/// <summary>The barriers of a <see cref="UnitPut"/>.</summary>
/// <param name="Levels">Their log-prices; infinite where there is none.</param>
/// <param name="LowerRebate">What a knock-out pays at the lower.</param>
/// <param name="UpperRebate">What it pays at the upper.</param>
/// <param name="KnockIn">Whether a touch brings the put to life, in place of ending it.</param>
internal readonly record struct PutBarriers(Interval Levels, double LowerRebate, double UpperRebate, bool KnockIn)
{
    public bool AreNone => Levels == Interval.Line;

    /// <summary>The log-prices at which the put that can be exercised is alive.</summary>
    public Interval Alive => KnockIn ? Interval.Line : Levels;
}

/// <summary>An American put of strike 1, in x = ln(price). It pays 1 - exp(x).</summary>
internal sealed class UnitPut(FlatMarket market, double expiry, double logSpot, PutBarriers barriers)
{
    public FlatMarket Market { get; } = market;

    public double Expiry { get; } = expiry;

    public double LogSpot { get; } = logSpot;

    public PutBarriers Barriers { get; } = barriers;

    /// <summary>
    /// The exercise region an instant before expiry: where the put is alive, in the money, and earns a positive
    /// <see cref="Carry"/>. With more life the region only shrinks.
    /// </summary>
    public Interval LastRegion { get; } = barriers.Alive.Intersect(Interval.Below(0)).Intersect(PositiveCarry(market));

    /// <summary>The root of the part of its life over which the boundary moves.</summary>
    public double RootOfActiveLife { get; } = Math.Min(Math.Sqrt(expiry), market.RootOfMemory);

    public static double Payoff(double x) => 1 - Math.Exp(x);

    /// <summary>What exercise earns in a year: interest on the strike, less the yield on the share.</summary>
    public double Carry(double x) => Market.Rate - (Market.Yield * Math.Exp(x));

    public UnitPut In(FlatMarket other) => new(other, Expiry, LogSpot, Barriers);

    private static Interval PositiveCarry(FlatMarket market)
    {
        (double rate, double yield, _) = market;
        if (yield == 0)
        {
            return rate > 0 ? Interval.Line : Interval.Point(0);
        }

        double zero = Math.Log(Math.Max(rate / yield, 0));
        return yield > 0 ? Interval.Below(zero) : Interval.Above(zero);
    }
}
