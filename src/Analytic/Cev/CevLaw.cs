using PdeBinaries.Analytic.Piecewise;
using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Cev;

/// <summary>
/// The law of the price on one date under constant elasticity of variance (Cox for beta below 1, Emanuel and MacBeth
/// above, in the chi-square form of Schroder 1989). Curves only change its clock, so they stay exact.
/// </summary>
internal sealed class CevLaw
{
    /// <summary>The largest fraction of a share's value that may be lost to a bubble and ignored.</summary>
    private const double NegligibleBubble = 1e-14;

    /// <summary>1 - beta.</summary>
    private readonly double elasticity;

    /// <summary>The logarithm of the forward over the spot.</summary>
    private readonly double growth;

    private readonly double discount;

    /// <summary>Today's price in the chi-square variable, which is a power of the price over the clock.</summary>
    private readonly double scaledSpot;

    public CevLaw(Market market, double expiry)
    {
        elasticity = 1 - market.CevBeta;
        discount = Math.Exp(-market.Rate.Integral(0, expiry));

        // The clock is the integral of vol^2 * exp(-2 * elasticity * growth), over periods of constant coefficients.
        double clock = 0;
        double from = 0;
        while (from < expiry)
        {
            double to = Math.Min(expiry, GaussianStep.NextCoefficientChange(market, from));
            double carry = market.Rate.Integral(from, to) - market.Yield.Integral(from, to);
            double halfDecay = elasticity * carry;
            double factorAtMiddle = Math.Exp((-2 * elasticity * growth) - halfDecay);
            double meanOverMiddle = halfDecay == 0 ? 1 : Math.Sinh(halfDecay) / halfDecay;
            clock += market.Variance.Integral(from, to) * factorAtMiddle * meanOverMiddle;
            growth += carry;
            from = to;
        }

        scaledSpot = Math.Pow(market.Spot / market.CevPivot, 2 * elasticity) / (elasticity * elasticity * clock);
    }

    /// <summary>The distance in log-price over which values change much.</summary>
    public double Scale => Math.Min(1, 1 / (Math.Abs(elasticity) * Math.Sqrt(Math.Max(scaledSpot, 1))));

    private double DegreesOfFreedom => 1 / Math.Abs(elasticity);

    /// <summary>Whether a payoff has a formula: it is cash and shares, and the sums have a workable length.</summary>
    public bool Covers(PiecewiseFunction payoff)
    {
        bool isCashAndShares =
            payoff.IsExact && payoff.Pieces.All(piece => piece.Terms.All(term => term.Power is 0 or 1));
        bool sumsAreShort = Math.Max(scaledSpot, DegreesOfFreedom) < NoncentralChiSquare.LargestParameter;
        return isCashAndShares && sumsAreShort && IsFreeOfBubble(payoff);
    }

    /// <summary>The value of a payoff, with today's log-price moved from 0 to a start.</summary>
    public Estimate Value(PiecewiseFunction payoff, double start)
    {
        Jet sum = default;
        foreach (SmoothPiece piece in payoff.Pieces)
        {
            foreach ((double coefficient, double power) in piece.Terms)
            {
                bool inShares = power == 1;
                Jet belowUpper = ProbabilityBelow(piece.Range.Upper, start, inShares);
                Jet belowLower = ProbabilityBelow(piece.Range.Lower, start, inShares);
                sum += coefficient * discount * Math.Exp(power * (start + growth)) * (belowUpper - belowLower);
            }
        }

        return sum.ToEstimate();
    }

    /// <summary>
    /// With beta above 1 the price can lose value to a bubble, and a claim to shares at the highest prices then has
    /// no single value.
    /// </summary>
    private bool IsFreeOfBubble(PiecewiseFunction payoff)
    {
        bool paysCashAtHighestPrices = payoff.Pieces[^1].Terms.All(term => term.Power == 0);
        if (elasticity > 0 || paysCashAtHighestPrices)
        {
            return true;
        }

        double valueKept = NoncentralChiSquare.Cdf(scaledSpot, DegreesOfFreedom, noncentrality: 0).Value;
        return valueKept > 1 - NegligibleBubble;
    }

    /// <summary>
    /// The probability of ending below a log-price, absorbed paths included, with cash or the share as numeraire.
    /// </summary>
    private Jet ProbabilityBelow(double level, double start, bool inShares)
    {
        if (double.IsInfinity(level))
        {
            return Jet.Constant(level > 0 ? 1 : 0, error: NegligibleBubble);
        }

        double scaledStart = scaledSpot * Math.Exp(2 * elasticity * start);
        double scaledLevel = scaledSpot * Math.Exp(2 * elasticity * (level - growth));

        // The formulas for cash and for shares change places as beta passes 1.
        bool betaIsBelowOne = elasticity > 0;
        Estimate chiSquare =
            inShares == betaIsBelowOne
                ? NoncentralChiSquare.Cdf(scaledLevel, DegreesOfFreedom + 2, noncentrality: scaledStart)
                : NoncentralChiSquare.Cdf(scaledStart, DegreesOfFreedom, noncentrality: scaledLevel);
        return inShares ? Jet.Of(chiSquare) : Jet.Constant(1) - Jet.Of(chiSquare);
    }
}
