namespace PdeBinaries.Analytic.American;

/// <summary>An American put of strike 1, in x = ln(price). It pays 1 - exp(x).</summary>
/// <param name="Market">The market.</param>
/// <param name="Expiry">The years to expiry.</param>
/// <param name="LogSpot">The log-price today.</param>
/// <param name="Barriers">The log-prices of the barriers; infinite where there is none.</param>
internal sealed record UnitPut(FlatMarket Market, double Expiry, double LogSpot, Interval Barriers)
{
    public double LowerRebate { get; init; }

    public double UpperRebate { get; init; }

    public bool KnocksIn { get; init; }

    /// <summary>The log-prices at which the put that can be exercised is alive.</summary>
    public Interval Alive => KnocksIn ? Interval.Line : Barriers;

    /// <summary>
    /// The exercise region an instant before expiry: where the put is alive, in the money, and earns a positive
    /// <see cref="Carry"/>. With more life the region only shrinks.
    /// </summary>
    public Interval LastRegion => Alive.Intersect(Interval.Below(0)).Intersect(PositiveCarry);

    /// <summary>The root of the part of its life over which the boundary moves.</summary>
    public double RootOfActiveLife => Math.Min(Math.Sqrt(Expiry), Market.RootOfMemory);

    private Interval PositiveCarry
    {
        get
        {
            (double rate, double yield, _) = Market;
            if (yield == 0)
            {
                return rate > 0 ? Interval.Line : Interval.Point(0);
            }

            double zero = Math.Log(Math.Max(rate / yield, 0));
            return yield > 0 ? Interval.Below(zero) : Interval.Above(zero);
        }
    }

    public static double Payoff(double x) => 1 - Math.Exp(x);

    /// <summary>What exercise earns in a year: interest on the strike, less the yield on the share.</summary>
    public double Carry(double x) => Market.Rate - (Market.Yield * Math.Exp(x));
}
