using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Profiles;
using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>
/// Continuously watched barriers in a flat market, by the method of images. A corridor runs from the lower barrier, or 0,
/// to the upper one, or infinity. A spot at or beyond a barrier has touched it.
/// </summary>
public static class Barriers
{
    /// <summary>The power binary that pays if the price has stayed inside a corridor and meets a condition at expiry.</summary>
    public static Estimate KnockOut(Market market, Interval corridor, double power, PriceCondition atExpiry)
    {
        ArgumentNullException.ThrowIfNull(atExpiry);
        (Step step, Interval logs) = Checked(market, corridor, atExpiry.Date);
        if (!IsInside(0, logs) || step.Variance == 0)
        {
            return IsInside(0, logs) && IsInside(step.Mean, logs) ? Binaries.Power(market, power, atExpiry) : default;
        }

        Profile payoff = Profile.Exact([new(Math.Pow(market.Spot, Require.Finite(power, "power")), power)]).Within(atExpiry.InLogs(market.Spot));
        return new Stage(step).PayAtEnd(1, null, logs, payoff).At(0).Estimate;
    }

    /// <summary>The power binary that pays if the price has left a corridor and meets a condition at expiry.</summary>
    public static Estimate KnockIn(Market market, Interval corridor, double power, PriceCondition atExpiry) =>
        ((-1 * Jet.Of(KnockOut(market, corridor, power, atExpiry))) + Jet.Of(Binaries.Power(market, power, atExpiry))).Estimate;

    /// <summary>
    /// Pays a power of the price at the moment that it leaves a corridor, if that is by expiry. With the strike for a
    /// barrier this is the American binary, unless waiting pays (Gao and Wei, 3.16 as corrected).
    /// </summary>
    public static Estimate OneTouch(Market market, Interval corridor, double power, double expiry)
    {
        (Step step, Interval logs) = Checked(market, corridor, expiry);
        return IsInside(0, logs)
            ? (Touch(step, Route.ToLower(null, logs), corridor.Lower, power) + Touch(step, Route.ToUpper(null, logs), corridor.Upper, power)).Estimate
            : Paid(market.Spot, power).Estimate;
    }

    /// <summary>
    /// Pays a power of the price at the first touch of a strike, unless a barrier on the other side of the spot is touched
    /// first: the American knock-out binary (Gao and Wei, 4.20). It is a put if the barrier is above the strike.
    /// </summary>
    public static Estimate AmericanKnockOut(Market market, double strike, double barrier, double power, double expiry)
    {
        (Step step, double level, double other) = Checked(market, strike, barrier, expiry);
        double side = Math.Sign(barrier - strike);
        return side * other <= 0 ? default : (side * level >= 0 ? Paid(market.Spot, power) : Touch(step, new(null, level, other), strike, power)).Estimate;
    }

    /// <summary>
    /// Pays a power of the price at the first touch of a strike after a touch of a barrier: the American knock-in binary
    /// (Gao and Wei, 3.14). It is an up-and-in put if the barrier is above the strike, and else a down-and-in call.
    /// </summary>
    public static Estimate AmericanKnockIn(Market market, double strike, double barrier, double power, double expiry)
    {
        (Step step, double level, double other) = Checked(market, strike, barrier, expiry);
        double side = Math.Sign(barrier - strike);
        Route? knockIn = side * other > 0 ? new(null, other, -side * double.PositiveInfinity) : null;
        return Touch(step, new(knockIn, level, side * double.PositiveInfinity), strike, power).Estimate;
    }

    private static bool IsInside(double y, Interval logs) => logs.Lower < y && y < logs.Upper;

    private static Jet Paid(double price, double power) => Jet.OfPower(Math.Pow(price, Require.Finite(power, "power")), power);

    /// <summary>Without variance the path is a straight line, which never turns back to a second level.</summary>
    private static Jet Touch(Step step, Route? route, double level, double power) => route is null ? default
        : step.Variance > 0 ? new Stage(step).PayOnArrival(Paid(level, power).Value, route).At(0)
        : route.Before is null && route.Level / step.Mean is > 0 and <= 1 and double share ? Math.Exp(-step.Interest * share) * Paid(level, power)
        : default;

    private static (Step Step, Interval Logs) Checked(Market market, Interval corridor, double expiry)
    {
        Binaries.RequireFlat(market, Require.Date(expiry, "expiry"));
        return corridor.Lower >= 0 && !corridor.IsEmpty
            ? (Step.Between(market, 0, expiry), corridor.InLogs(market.Spot))
            : throw new InvalidInputException("corridor", FormattableString.Invariant($"must rise from 0 or more, but runs from {corridor.Lower} to {corridor.Upper}"));
    }

    private static (Step Step, double Strike, double Barrier) Checked(Market market, double strike, double barrier, double expiry)
    {
        Binaries.RequireFlat(market, Require.Date(expiry, "expiry"));
        return Require.Positive(strike, "strike") != Require.Positive(barrier, "barrier")
            ? (Step.Between(market, 0, expiry), Step.LogRatio(strike, market.Spot), Step.LogRatio(barrier, market.Spot))
            : throw new InvalidInputException("barrier", "must differ from the strike");
    }
}
