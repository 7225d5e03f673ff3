using PdeBinaries.Analytic.Profiles;
using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Cev;

/// <summary>
/// The law of the price on one date under constant elasticity of variance (Cox for beta below 1, Emanuel and MacBeth
/// above, in the chi-square form of Schroder 1989). Curves only change its clock, so they stay exact.
/// </summary>
internal sealed class CevLaw
{
    private readonly double elasticity;
    private readonly double growth;
    private readonly double discount;
    private readonly double centre;

    public CevLaw(Market market, double expiry)
    {
        (elasticity, discount) = (1 - market.CevBeta, Math.Exp(-market.Rate.Integral(0, expiry)));
        double clock = 0;
        for (double from = 0, to; from < expiry; from = to)
        {
            to = Math.Min(expiry, Step.NextChange(market, from));
            double carry = market.Rate.Integral(from, to) - market.Yield.Integral(from, to), half = elasticity * carry;
            clock += market.Variance.Integral(from, to) * Math.Exp((-2 * elasticity * growth) - half) * (half == 0 ? 1 : Math.Sinh(half) / half);
            growth += carry;
        }

        centre = Math.Pow(market.Spot / market.CevPivot, 2 * elasticity) / (elasticity * elasticity * clock);
    }

    /// <summary>The distance in log-price over which values change much.</summary>
    public double Scale => Math.Min(1, 1 / (Math.Abs(elasticity) * Math.Sqrt(Math.Max(centre, 1))));

    /// <summary>
    /// Whether a payoff has a formula: it is made of cash and shares, and the sums are of a workable length. With beta above 1
    /// the price can lose value to a bubble, and a claim to shares at the highest prices then has no single value.
    /// </summary>
    public bool Covers(Profile payoff) =>
        payoff.Budget is null && payoff.Pieces.All(piece => piece.Terms.All(term => term.Power is 0 or 1))
        && Math.Max(centre, 1 / Math.Abs(elasticity)) < NoncentralChiSquare.Limit
        && (elasticity > 0 || payoff.Pieces[^1].Terms.All(term => term.Power == 0) || NoncentralChiSquare.Cdf(centre, -1 / elasticity, 0).Value > 1 - 1e-14);

    /// <summary>The value of a payoff, with today's log-price moved from 0 to a start.</summary>
    public Estimate Value(Profile payoff, double start)
    {
        Jet sum = default;
        foreach (Piece piece in payoff.Pieces)
        {
            foreach ((double coefficient, double power) in piece.Terms)
            {
                Jet chance = Below(piece.Range.Upper, start, power == 1) + (-1 * Below(piece.Range.Lower, start, power == 1));
                sum += coefficient * discount * Math.Exp(power * (start + growth)) * chance;
            }
        }

        return sum.Estimate;
    }

    /// <summary>The probability of ending below a log-price, absorbed paths included, with cash or the share as numeraire.</summary>
    private Jet Below(double level, double start, bool inShares)
    {
        double from = centre * Math.Exp(2 * elasticity * start), to = centre * Math.Exp(2 * elasticity * (level - growth)), freedom = 1 / Math.Abs(elasticity);
        if (double.IsInfinity(level))
        {
            return new(level > 0 ? 1 : 0, 0, 0, 1e-14);
        }

        Jet chance = Jet.Of(inShares == elasticity > 0 ? NoncentralChiSquare.Cdf(to, freedom + 2, from) : NoncentralChiSquare.Cdf(from, freedom, to));
        return inShares ? chance : new Jet(1, 0, 0, 0) + (-1 * chance);
    }
}
