using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Piecewise;
using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Analytic;

/// <summary>
/// Continuously watched barriers in a flat market, by the method of images. A corridor runs from the lower barrier,
/// or 0, to the upper one, or infinity. A spot at or beyond a barrier has touched it.
/// </summary>
public static class Barriers
{
    /// <summary>Log-prices are measured from the spot.</summary>
    private const double LogSpot = 0;

    /// <summary>
    /// The power binary that pays if the price has stayed inside a corridor and meets a condition at expiry.
    /// </summary>
    public static Estimate KnockOut(Market market, Interval corridor, double power, PriceCondition atExpiry)
    {
        ArgumentNullException.ThrowIfNull(atExpiry);
        GaussianStep life = FlatLife(market, atExpiry.Date);
        Interval logCorridor = LogCorridor(market, corridor);
        if (!IsInside(LogSpot, logCorridor))
        {
            return default;
        }

        if (life.Variance == 0)
        {
            bool forwardSurvives = IsInside(life.Mean, logCorridor);
            return forwardSurvives ? Binaries.Power(market, power, atExpiry) : default;
        }

        var paid = new ExponentialTerm(Math.Pow(market.Spot, Require.Finite(power, "power")), power);
        PiecewiseFunction payoff = PiecewiseFunction.Exact([paid]).Within(atExpiry.InLogs(market.Spot));
        var formula = new StepFormula(life);
        formula.PayAtEnd(quantity: 1, touches: null, logCorridor, payoff);
        return formula.At(LogSpot).ToEstimate();
    }

    /// <summary>The power binary that pays if the price has left a corridor and meets a condition at expiry.</summary>
    public static Estimate KnockIn(Market market, Interval corridor, double power, PriceCondition atExpiry)
    {
        var knockOut = Jet.Of(KnockOut(market, corridor, power, atExpiry));
        var european = Jet.Of(Binaries.Power(market, power, atExpiry));
        return (european - knockOut).ToEstimate();
    }

    /// <summary>
    /// Pays a power of the price at the moment that it leaves a corridor, if that is by expiry. With the strike for a
    /// barrier this is the American binary, unless waiting pays (Gao and Wei, 3.16 as corrected).
    /// </summary>
    public static Estimate OneTouch(Market market, Interval corridor, double power, double expiry)
    {
        GaussianStep life = FlatLife(market, expiry);
        Interval logCorridor = LogCorridor(market, corridor);
        if (!IsInside(LogSpot, logCorridor))
        {
            return PowerOf(market.Spot, power).ToEstimate();
        }

        Jet atLower = PaidAtTouch(life, TouchSequence.ToLower(null, logCorridor), corridor.Lower, power);
        Jet atUpper = PaidAtTouch(life, TouchSequence.ToUpper(null, logCorridor), corridor.Upper, power);
        return (atLower + atUpper).ToEstimate();
    }

    /// <summary>
    /// Pays a power of the price at the first touch of a strike, unless a barrier on the other side of the spot is
    /// touched first: the American knock-out binary (Gao and Wei, 4.20). It is a put if the barrier is above the
    /// strike.
    /// </summary>
    public static Estimate AmericanKnockOut(Market market, double strike, double barrier, double power, double expiry)
    {
        GaussianStep life = FlatLife(market, expiry);
        (double logStrike, double logBarrier) = LogLevels(market, strike, barrier);
        double barrierSide = Math.Sign(barrier - strike);
        bool isKnockedOut = barrierSide * logBarrier <= 0;
        if (isKnockedOut)
        {
            return default;
        }

        bool isInTheMoney = barrierSide * logStrike >= 0;
        if (isInTheMoney)
        {
            return PowerOf(market.Spot, power).ToEstimate();
        }

        var exercise = new TouchSequence(before: null, logStrike, opposite: logBarrier);
        return PaidAtTouch(life, exercise, strike, power).ToEstimate();
    }

    /// <summary>
    /// Pays a power of the price at the first touch of a strike after a touch of a barrier: the American knock-in
    /// binary (Gao and Wei, 3.14). It is an up-and-in put if the barrier is above the strike, and else a down-and-in
    /// call.
    /// </summary>
    public static Estimate AmericanKnockIn(Market market, double strike, double barrier, double power, double expiry)
    {
        GaussianStep life = FlatLife(market, expiry);
        (double logStrike, double logBarrier) = LogLevels(market, strike, barrier);
        double barrierSide = Math.Sign(barrier - strike);
        double farBeyondBarrier = barrierSide * double.PositiveInfinity;
        bool awaitsBarrier = barrierSide * logBarrier > 0;
        TouchSequence? knockIn = awaitsBarrier ? new(before: null, logBarrier, opposite: -farBeyondBarrier) : null;
        var exercise = new TouchSequence(before: knockIn, logStrike, opposite: farBeyondBarrier);
        return PaidAtTouch(life, exercise, strike, power).ToEstimate();
    }

    private static bool IsInside(double logPrice, Interval logCorridor) =>
        logCorridor.Lower < logPrice && logPrice < logCorridor.Upper;

    private static Jet PowerOf(double price, double power) =>
        Jet.OfPower(Math.Pow(price, Require.Finite(power, "power")), power);

    /// <summary>The value of <c>level^power</c>, paid at the last of some touches; 0 if there are none.</summary>
    private static Jet PaidAtTouch(GaussianStep life, TouchSequence? touches, double level, double power)
    {
        if (touches is null)
        {
            return default;
        }

        if (life.Variance > 0)
        {
            var formula = new StepFormula(life);
            formula.PayAtTouch(PowerOf(level, power).Value, touches);
            return formula.At(LogSpot);
        }

        // Without variance the path is a straight line, which never turns back to a second level.
        double fractionOfLife = touches.Level / life.Mean;
        bool isReached = touches.Before is null && fractionOfLife is > 0 and <= 1;
        return isReached ? Math.Exp(-life.Interest * fractionOfLife) * PowerOf(level, power) : default;
    }

    private static GaussianStep FlatLife(Market market, double expiry)
    {
        MarketChecks.RequireFlat(market, Require.Date(expiry, "expiry"));
        return GaussianStep.Between(market, 0, expiry);
    }

    private static Interval LogCorridor(Market market, Interval corridor)
    {
        if (corridor.Lower < 0 || corridor.IsEmpty)
        {
            throw new InvalidInputException(
                "corridor",
                Invariant($"must rise from 0 or more, but runs from {corridor.Lower} to {corridor.Upper}")
            );
        }

        return corridor.InLogs(market.Spot);
    }

    private static (double Strike, double Barrier) LogLevels(Market market, double strike, double barrier)
    {
        Require.Positive(strike, "strike");
        Require.Positive(barrier, "barrier");
        if (strike == barrier)
        {
            throw new InvalidInputException("barrier", "must differ from the strike");
        }

        return (Logarithm.OfRatio(strike, market.Spot), Logarithm.OfRatio(barrier, market.Spot));
    }
}
