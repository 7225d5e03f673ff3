using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The log-prices that the price can reach from today's, to a chance small enough for the tolerance, under the measure
/// of cash and of every power that is paid. Each stage's grid covers the domain and no more.
/// </summary>
internal sealed class TruncatedDomain
{
    private const double ThinnestDeviation = 1e-9;

    private readonly Dynamics dynamics;
    private readonly double lowestPower;
    private readonly double highestPower;
    private readonly double deviations;
    private readonly double farthest = double.PositiveInfinity;
    private readonly double exitCost;
    private readonly double floorCost;
    private readonly Edges start;
    private readonly Edges[] afterJumps;

    /// <param name="dynamics">How the price moves.</param>
    /// <param name="traits">What the claim pays.</param>
    /// <param name="low">The lowest log-price wanted today.</param>
    /// <param name="high">The highest.</param>
    /// <param name="allowed">The error that cutting off the rest may cause.</param>
    public TruncatedDomain(Dynamics dynamics, in ClaimSummary traits, double low, double high, double allowed)
    {
        this.dynamics = dynamics;
        (lowestPower, highestPower) = (traits.LowestPower, traits.HighestPower);
        Largest = (traits.Cash * Gain(0)) + (traits.Shares == 0 ? 0 : traits.Shares * Math.Max(PowerBound(lowestPower, low), PowerBound(highestPower, high)));

        // A path crosses a line that stays z deviations away with a chance of at most exp(-z^2 / 2) (Doob, 1949).
        int stages = traits.Depth + dynamics.JumpDates.Length + 1;
        double odds = Math.Clamp(stages * Largest / allowed, 1e4, 1e30);
        (deviations, exitCost) = (Math.Sqrt(2 * Math.Log(odds)), Largest / odds);
        if (dynamics.CanReachZero)
        {
            // A martingale comes back from a fraction of its start with no more than that chance.
            double comeback = 4 * Math.Max(Largest, allowed) * Gain(1) / Math.Min(1, Math.Exp(-dynamics.Market.Rate.Integral(0, dynamics.Horizon)));
            farthest = Math.Max(Math.Log(comeback / allowed), 8) + Math.Max(high, -low);
            floorCost = comeback * Math.Exp(Math.Max(high, -low) - farthest) / 4;
            deviations += dynamics.Market.IsLognormal ? 0 : 0.5;
        }

        double escrow = -dynamics.Escrow(0);
        start = new(0, CashShifted.Shift(low, escrow), CashShifted.Shift(high, escrow), 0, 0);
        afterJumps = dynamics.IsEscrowed || dynamics.JumpDates.Length == 0 ? [] : new Edges[dynamics.JumpDates.Length];
        for (int i = 0; i < afterJumps.Length; i++)
        {
            afterJumps[i] = Jump(Advance(i == 0 ? start : afterJumps[i - 1], dynamics.JumpDates[i]));
        }
    }

    /// <summary>A bound on the size of the claim's value.</summary>
    public double Largest { get; }

    /// <summary>Whether the price may get to zero by the horizon.</summary>
    public bool ReachesZero => dynamics.CanReachZero && (IsCutOff(Risky(dynamics.Horizon, false)) || Array.Exists(afterJumps, edges => edges.Low <= -farthest));

    /// <summary>Whether a band stops short of prices that are likely, but as good as zero.</summary>
    public bool IsCutOff(Bounds band) => band.Low <= -farthest;

    /// <summary>A bound on the error of confining this many stages to the domain.</summary>
    public double Truncation(int stages) => stages == 0 ? 0 : (stages * exitCost) + floorCost;

    /// <summary>The band of the price less any escrowed dividends.</summary>
    public Bounds Risky(double time, bool beforeJump)
    {
        int found = afterJumps.Length == 0 ? -1 : Array.BinarySearch(dynamics.JumpDates, time), passed = found < 0 ? ~found : beforeJump ? found : found + 1;
        Edges edges = Advance(passed == 0 ? start : afterJumps[passed - 1], time);
        bool normal = start.Low == start.High && dynamics.JumpDates.Length == 0 && dynamics.Market.IsLognormal;
        double deviation = Math.Sqrt(edges.Variance), centre = edges.Low + (deviations * deviation) - (lowestPower * edges.Variance);
        double margin = deviations * ThinnestDeviation;
        return new(edges.Low - margin, edges.High + margin, normal ? centre : (edges.Low + edges.High) / 2, normal ? deviation + ThinnestDeviation : double.PositiveInfinity);
    }

    public Bounds At(double time, bool beforeJump = false)
    {
        double escrow = Escrow(time, beforeJump);
        return WithEscrow(Risky(time, beforeJump), escrow, escrow);
    }

    /// <summary>Everything reached between two times with no jump or knot between them.</summary>
    public Bounds Over(double from, double to)
    {
        Bounds later = Risky(to, beforeJump: true), all = later.Union(Risky(from, beforeJump: false));

        // Against a strong drift an edge first moves out and then back, so close in on the start while an edge still moves out.
        bool turns = from > 0 || !dynamics.Market.IsLognormal || Travel(from, to) > deviations / 4;
        for (double ahead = (to - from) / 2; turns && ahead > Math.Max(1e-3 * from, 1e-20); ahead /= 2)
        {
            Bounds between = Risky(from + ahead, beforeJump: false);
            turns = between.Low < later.Low || between.High > later.High;
            (all, later) = (all.Union(between), between);
        }

        (double early, double late) = (Escrow(from, beforeJump: false), Escrow(to, beforeJump: true));
        return WithEscrow(all, Math.Min(early, late), Math.Max(early, late));
    }

    /// <summary>How far the drift carries the price between two times, in standard deviations of the price by then.</summary>
    public double Travel(double from, double to)
    {
        Coefficients now = dynamics.At(0, from, 0);
        double variance = dynamics.Market.LocalVolatility is null ? dynamics.Market.Variance.Integral(0, to) : 2 * now.Diffusion * to;
        return Math.Abs(now.Drift) * (to - from) / (Math.Sqrt(variance) + ThinnestDeviation);
    }

    private static Bounds WithEscrow(Bounds band, double least, double most) =>
        most == 0 ? band : band with { Low = CashShifted.Shift(band.Low, least), High = CashShifted.Shift(band.High, most) };

    private double Escrow(double time, bool beforeJump) => dynamics.IsEscrowed ? dynamics.Escrow(time) + (beforeJump ? dynamics.DividendOn(time) : 0) : 0;

    /// <summary>A bound on how much a payment of price^power gains by being put off.</summary>
    private double Gain(double power)
    {
        double growth = 0;
        for (double time = 0, next; time < dynamics.Horizon; time = next)
        {
            next = dynamics.NextKnot(time, dynamics.Horizon);
            growth += Math.Max(0, dynamics.At(0, time, 0).Growth(power)) * (next - time);
        }

        return growth == 0 ? 1 : Math.Exp(growth);
    }

    private double PowerBound(double power, double x)
    {
        double price = dynamics.Market.Spot * (x == 0 ? 1 : Math.Exp(x));
        if (dynamics.Ratchet is { } ratchet)
        {
            // A ratcheted price is at most the sum of one restarted on each date.
            return Math.Max(price, ratchet.Level) * Gain(1) * (ratchet.Dates.Length + 1);
        }

        return power == 0 ? 0 : (power == 1 ? price : Math.Pow(price, power)) * Gain(power);
    }

    private Edges Advance(Edges edges, double time)
    {
        Market market = dynamics.Market;
        if (time == edges.Time || !market.IsLognormal)
        {
            return time == edges.Time ? edges : AdvanceLocally(edges, time);
        }

        double variance = market.Variance.Integral(edges.Time, time), drift = market.Rate.Integral(edges.Time, time) - market.Yield.Integral(edges.Time, time) - (variance / 2);
        double widening = deviations * (Math.Sqrt(edges.Variance + variance) - Math.Sqrt(edges.Variance));
        double fromRatchet = edges.RestartedSide == 0 ? widening : deviations * Math.Sqrt(variance);
        return edges with
        {
            Time = time,
            Low = Math.Max(-farthest, edges.Low + drift + (lowestPower * variance) - (edges.RestartedSide > 0 ? fromRatchet : widening)),
            High = Math.Max(1 - farthest, edges.High + drift + (highestPower * variance) + (edges.RestartedSide < 0 ? fromRatchet : widening)),
            Variance = edges.Variance + variance,
        };
    }

    /// <summary>Under a local volatility each edge widens at the volatility that it meets.</summary>
    private Edges AdvanceLocally(Edges edges, double time)
    {
        const int Strides = 16;
        Market market = dynamics.Market;
        double from = Math.Sqrt(edges.Time), stride = (Math.Sqrt(time) - from) / Strides;
        for (int i = 1; i <= Strides;)
        {
            double target = i == Strides ? time : Math.Pow(from + (i * stride), 2), next = dynamics.NextKnot(edges.Time, target);
            i += next == target ? 1 : 0;
            double middle = (edges.Time + next) / 2, length = next - edges.Time, escrow = dynamics.Escrow(middle);
            double Volatility(double x) => Math.Sqrt(market.LocalVariance(market.Spot * (Math.Exp(x) + escrow), middle));
            double central = Math.Max(Volatility(0), 1e-4), variance = edges.Variance + (central * central * length);
            double noise = deviations * (Math.Sqrt(variance) - Math.Sqrt(edges.Variance)) / central;
            double carry = (market.Rate.Forward(middle) - market.Yield.Forward(middle)) * length;
            double Push(double x, double side, double power)
            {
                // Steps of at most a fifth in log-price, since the volatility may explode on the way.
                for (double left = 1; left > 0 && Math.Abs(x) < farthest;)
                {
                    double volatility = Math.Max(Volatility(x), Volatility(x + (side * Math.Min(0.2, left * noise * Volatility(x)))));
                    double move = (noise * volatility) + (Math.Max(0, side * (power - 0.5)) * volatility * volatility * length), part = Math.Min(left, 0.2 / move);
                    (x, left) = (x + (side * part * move), left - part);
                }

                return Math.Clamp(x + (side * Math.Max(0, side * carry)), -farthest, farthest);
            }

            edges = new(next, Push(edges.Low, -1, lowestPower), Push(edges.High, 1, highestPower), variance, 0);
        }

        return edges;
    }

    private Edges Jump(Edges edges)
    {
        double low = Math.Max(-farthest, dynamics.Jump(edges.Low, edges.Time)), high = Math.Max(1 - farthest, dynamics.Jump(edges.High, edges.Time));
        if (dynamics.Ratchet is not { } ratchet)
        {
            return edges with { Low = low, High = high };
        }

        // Paths start afresh from the ratchet's level, with all their noise still to come.
        double restarted = dynamics.LogOf(ratchet.Level) + (ratchet.Sign * deviations * Math.Sqrt(edges.Variance));
        return edges with { Low = ratchet.Sign > 0 ? low : Math.Min(low, restarted), High = ratchet.Sign > 0 ? Math.Max(high, restarted) : high, RestartedSide = ratchet.Sign };
    }

    private readonly record struct Edges(double Time, double Low, double High, double Variance, double RestartedSide);
}
