namespace PdeBinaries.Analytic.American;

/// <summary>An American call or put in a flat market, with any barriers that are watched throughout its life.</summary>
/// <param name="Sign">1 for a call, and -1 for a put.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">The years to expiry; positive.</param>
/// <param name="Spot">The price today, between any barriers.</param>
/// <param name="Market">The rate, the yield and a positive volatility.</param>
internal sealed record AmericanVanilla(double Sign, double Strike, double Expiry, double Spot, FlatMarket Market)
{
    public Rebated Lower { get; init; } = new(Level: 0, Rebate: 0);

    public Rebated Upper { get; init; } = new(Level: double.PositiveInfinity, Rebate: 0);

    /// <summary>Whether a touch brings the option to life, in place of ending it.</summary>
    public bool KnocksIn { get; init; }

    public bool IsCall => Sign > 0;

    /// <summary>The value of one unit of <see cref="AsPut"/>.</summary>
    public double Unit => IsCall ? Spot : Strike;

    /// <summary>
    /// The put of strike 1 that has the same value in units. With the share as the numeraire, a call is a put on the
    /// strike over the price, with the rate and the yield swapped (McDonald and Schroder, J. Comp. Finance 1, 1998).
    /// </summary>
    public UnitPut AsPut()
    {
        Rebated below = IsCall ? Upper : Lower;
        Rebated above = IsCall ? Lower : Upper;
        FlatMarket market = IsCall ? Market with { Rate = Market.Yield, Yield = Market.Rate } : Market;
        var levels = new Interval(LogMoneyness(below.Level), LogMoneyness(above.Level));
        var barriers = new PutBarriers(levels, RebateInUnits(below), RebateInUnits(above), KnocksIn);
        return new(market, Expiry, LogMoneyness(Spot), barriers);
    }

    private double LogMoneyness(double price) => -Sign * Logarithm.OfRatio(price, Strike);

    private double RebateInUnits(Rebated barrier) =>
        barrier.Rebate == 0 ? 0 : barrier.Rebate / (IsCall ? barrier.Level : Strike);
}

/// <summary>A barrier's level, and the cash that a knock-out pays there.</summary>
internal readonly record struct Rebated(double Level, double Rebate);
