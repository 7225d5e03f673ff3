using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The log-prices that the price can reach from today's, to a chance small enough for the tolerance, under the measure
/// of cash and of every power that is paid. Each stage's grid covers this domain and no more.
/// </summary>
internal sealed class TruncatedDomain
{
    private const double ThinnestDeviation = 1e-9;

    // The odds against a path leaving: from 4.3 standard deviations to 11.8.
    private const double LeastOdds = 1e4;
    private const double MostOdds = 1e30;

    /// <summary>The edges under a local volatility are only estimated, so they go this much further.</summary>
    private const double LocalVolatilityMargin = 0.5;

    /// <summary>A grid that is cut off near zero reaches down to at least exp(-8) of the spot.</summary>
    private const double NearestCutOff = 8;

    /// <summary>The cut near zero takes one part in this many of the error allowed.</summary>
    private const double CutOffParts = 4;

    private readonly Dynamics dynamics;
    private readonly EdgeMotion motion;
    private readonly double costOfLeaving;
    private readonly double costOfCutOff;
    private readonly DomainEdges start;
    private readonly DomainEdges[] afterJumps;

    /// <param name="dynamics">How the price moves.</param>
    /// <param name="claim">What is paid.</param>
    /// <param name="low">The lowest log-price wanted today.</param>
    /// <param name="high">The highest.</param>
    /// <param name="allowed">The error that cutting off the rest may cause.</param>
    public TruncatedDomain(Dynamics dynamics, in ClaimSummary claim, double low, double high, double allowed)
    {
        this.dynamics = dynamics;
        Largest = ValueBound.Of(dynamics, claim, low, high);

        // A path crosses a line that stays z deviations away with a chance of at most exp(-z^2 / 2) (Doob, 1949).
        int stages = claim.Depth + dynamics.JumpDates.Length + 1;
        double odds = Math.Clamp(stages * Largest / allowed, LeastOdds, MostOdds);
        double deviations = Math.Sqrt(2 * Math.Log(odds)) + (dynamics.Market.IsLognormal ? 0 : LocalVolatilityMargin);
        costOfLeaving = Largest / odds;

        double farthest = double.PositiveInfinity;
        if (dynamics.CanReachZero)
        {
            // A martingale comes back from a fraction of its start with no more than that chance.
            double discount = Math.Min(1, Math.Exp(-dynamics.Market.Rate.Integral(0, dynamics.Horizon)));
            double atStake = Math.Max(Largest, allowed) * ValueBound.GainByDelay(dynamics, [1]) / discount;
            double widest = Math.Max(high, -low);
            farthest = Math.Max(Math.Log(CutOffParts * atStake / allowed), NearestCutOff) + widest;
            costOfCutOff = atStake * Math.Exp(widest - farthest);
        }

        motion = new(dynamics, deviations, claim.LowestPower, claim.HighestPower, farthest);
        double escrow = dynamics.Escrow(0);
        start = new(Time: 0, CashShifted.Shift(low, -escrow), CashShifted.Shift(high, -escrow));
        afterJumps = FollowJumps();
    }

    /// <summary>A bound on the size of the claim's value.</summary>
    public double Largest { get; }

    /// <summary>The standard deviations that each edge keeps from the paths.</summary>
    public double Deviations => motion.Deviations;

    /// <summary>Whether the price may get to zero by the horizon.</summary>
    public bool ReachesZero =>
        dynamics.CanReachZero
        && (IsCutOff(Risky(dynamics.Horizon).Low) || Array.Exists(afterJumps, edges => IsCutOff(edges.Low)));

    /// <summary>Whether a lower edge stops short of prices that are likely, but as good as zero.</summary>
    public bool IsCutOff(double low) => low <= -motion.Farthest;

    /// <summary>A bound on the error of confining this many stages to the domain.</summary>
    public double Truncation(int stages) => stages == 0 ? 0 : (stages * costOfLeaving) + costOfCutOff;

    /// <summary>The bounds of the price less any escrowed dividends.</summary>
    public Bounds Risky(double time, bool beforeJump = false)
    {
        int passed = dynamics.RiskyJumpsPassed(time, beforeJump);
        DomainEdges edges = motion.Advance(passed == 0 ? start : afterJumps[passed - 1], time);
        if (dynamics.Wall is (double level, double side))
        {
            edges = motion.WithReflections(edges, level, side);
        }

        double margin = motion.Deviations * ThinnestDeviation;
        bool isNormal = start.Low == start.High && dynamics.JumpDates.Length == 0 && dynamics.Market.IsLognormal;
        if (!isNormal)
        {
            return new(edges.Low - margin, edges.High + margin, Centre: (edges.Low + edges.High) / 2);
        }

        double deviation = Math.Sqrt(edges.Variance);
        double mean = edges.Low + (motion.Deviations * deviation) - (motion.LowestPower * edges.Variance);
        return new(edges.Low - margin, edges.High + margin, mean, deviation + ThinnestDeviation);
    }

    public Bounds At(double time, bool beforeJump = false)
    {
        double escrow = dynamics.Escrow(time, beforeJump);
        return WithEscrow(Risky(time, beforeJump), escrow, escrow);
    }

    /// <summary>Everything reached between two times with no jump or knot between them.</summary>
    public Bounds Over(double from, double to)
    {
        Bounds last = Risky(to, beforeJump: true);
        Bounds all = last.Union(Risky(from));
        bool edgeMayTurn = from > 0 || !dynamics.Market.IsLognormal || Travel(from, to) > motion.Deviations / 4;
        if (edgeMayTurn)
        {
            all = WithTurningPoints(all, last, from, to);
        }

        double early = dynamics.Escrow(from);
        double late = dynamics.Escrow(to, beforeJump: true);
        return WithEscrow(all, Math.Min(early, late), Math.Max(early, late));
    }

    /// <summary>How far the drift carries the price between two times, in its standard deviations by then.</summary>
    public double Travel(double from, double to)
    {
        Coefficients now = dynamics.At(0, from, 0);
        Market market = dynamics.Market;
        double variance = market.LocalVolatility is null ? market.Variance.Integral(0, to) : 2 * now.Diffusion * to;
        return Math.Abs(now.Drift) * (to - from) / (Math.Sqrt(variance) + ThinnestDeviation);
    }

    private static Bounds WithEscrow(Bounds risky, double least, double most) =>
        most == 0
            ? risky
            : risky with
            {
                Low = CashShifted.Shift(risky.Low, least),
                High = CashShifted.Shift(risky.High, most),
            };

    /// <summary>
    /// Against a strong drift an edge first moves out and then back. So halve the time towards the start, for as long
    /// as an edge lies further out there.
    /// </summary>
    private Bounds WithTurningPoints(Bounds all, Bounds later, double from, double to)
    {
        double shortest = Math.Max(1e-3 * from, 1e-20);
        for (double ahead = (to - from) / 2; ahead > shortest; ahead /= 2)
        {
            Bounds earlier = Risky(from + ahead);
            all = all.Union(earlier);
            bool liesFurtherOut = earlier.Low < later.Low || earlier.High > later.High;
            if (!liesFurtherOut)
            {
                break;
            }

            later = earlier;
        }

        return all;
    }

    private DomainEdges[] FollowJumps()
    {
        double[] dates = dynamics.RiskyJumpDates;
        DomainEdges[] all = dates.Length == 0 ? [] : new DomainEdges[dates.Length];
        DomainEdges edges = start;
        for (int i = 0; i < dates.Length; i++)
        {
            edges = motion.Jump(motion.Advance(edges, dates[i]));
            all[i] = edges;
        }

        return all;
    }
}
