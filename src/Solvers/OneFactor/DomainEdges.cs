using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The edges of the truncated domain at one time, in the log of the price's risky part.</summary>
/// <param name="Time">The time.</param>
/// <param name="Low">The lower edge.</param>
/// <param name="High">The upper edge.</param>
/// <param name="Variance">The variance of the log-price by then.</param>
/// <param name="RestartedSide">The side on which the last jump left every path (see <see cref="Jumps"/>), or 0.</param>
internal readonly record struct DomainEdges(
    double Time,
    double Low,
    double High,
    double Variance = 0,
    double RestartedSide = 0
);

/// <summary>
/// Moves the domain's edges through time, so that each stays some standard deviations from the paths.
/// </summary>
/// <param name="Dynamics">How the price moves.</param>
/// <param name="Deviations">How many.</param>
/// <param name="LowestPower">The lower edge holds under the measure of this power of the price too.</param>
/// <param name="HighestPower">The upper edge holds under that of this one.</param>
/// <param name="Farthest">No edge is followed further than this towards a price of zero.</param>
internal readonly record struct EdgeMotion(
    Dynamics Dynamics,
    double Deviations,
    double LowestPower,
    double HighestPower,
    double Farthest
)
{
    /// <summary>The strides, even in the root of time, by which an edge crosses a local volatility.</summary>
    private const int Strides = 16;

    /// <summary>An edge moves at most this far at once, since a local volatility may explode on the way.</summary>
    private const double LongestMove = 0.2;

    private const double LeastVolatility = 1e-4;

    /// <summary>The edges at a later time, with no jump between.</summary>
    public DomainEdges Advance(DomainEdges edges, double time)
    {
        if (time == edges.Time)
        {
            return edges;
        }

        return Dynamics.Market.IsLognormal ? AdvanceLognormally(edges, time) : AdvanceLocally(edges, time);
    }

    /// <summary>
    /// The edges with room for paths that set out from a wall at any earlier time. Without drift, the distance from a
    /// wall has the law of the size of a free move (Lévy).
    /// </summary>
    public DomainEdges WithReflections(DomainEdges edges, double level, double side)
    {
        double power = side > 0 ? HighestPower : LowestPower;
        double far = level + (side * Deviations * Math.Sqrt(edges.Variance));
        for (double time = 0; time < edges.Time; )
        {
            double next = Dynamics.NextChange(time, edges.Time);
            Coefficients now = Dynamics.At(0, time, 0);
            double outwardDrift = Math.Max(0, side * (now.Drift + (2 * power * now.Diffusion)));
            far += side * outwardDrift * (next - time);
            far += side * Math.Max(0, Dynamics.JumpsOn(next) ? side * (Dynamics.Jumps!.After(far, next) - far) : 0);
            time = next;
        }

        return edges with
        {
            Low = Math.Min(edges.Low, far),
            High = Math.Max(edges.High, far),
        };
    }

    /// <summary>The edges just after the jump at their time.</summary>
    public DomainEdges Jump(DomainEdges edges)
    {
        Jumps jumps = Dynamics.Jumps!;
        double low = Math.Max(-Farthest, jumps.After(edges.Low, edges.Time));
        double high = Math.Max(1 - Farthest, jumps.After(edges.High, edges.Time));
        if (jumps.Restart is not (double level, double side))
        {
            return edges with { Low = low, High = high };
        }

        // Paths start afresh from the level, with all their noise still to come.
        double restarted = level + (side * Deviations * Math.Sqrt(edges.Variance));
        return side > 0
            ? edges with
            {
                Low = low,
                High = Math.Max(high, restarted),
                RestartedSide = side,
            }
            : edges with
            {
                Low = Math.Min(low, restarted),
                High = high,
                RestartedSide = side,
            };
    }

    private DomainEdges AdvanceLognormally(DomainEdges edges, double time)
    {
        double variance = Dynamics.Market.Variance.Integral(edges.Time, time);
        double drift = Dynamics.Carry(edges.Time, time) - (variance / 2);
        double widening = Deviations * (Math.Sqrt(edges.Variance + variance) - Math.Sqrt(edges.Variance));
        double fromRestart = edges.RestartedSide == 0 ? widening : Deviations * Math.Sqrt(variance);
        double fall = edges.RestartedSide > 0 ? fromRestart : widening;
        double rise = edges.RestartedSide < 0 ? fromRestart : widening;
        return edges with
        {
            Time = time,
            Low = Math.Max(-Farthest, edges.Low + drift + (LowestPower * variance) - fall),
            High = Math.Max(1 - Farthest, edges.High + drift + (HighestPower * variance) + rise),
            Variance = edges.Variance + variance,
        };
    }

    private DomainEdges AdvanceLocally(DomainEdges edges, double time)
    {
        double firstRoot = Math.Sqrt(edges.Time);
        double stride = (Math.Sqrt(time) - firstRoot) / Strides;
        for (int i = 1; i <= Strides; i++)
        {
            double target = i == Strides ? time : Math.Pow(firstRoot + (i * stride), 2);
            do
            {
                edges = Stride(edges, Dynamics.NextKnot(edges.Time, target));
            } while (edges.Time != target);
        }

        return edges;
    }

    /// <summary>Each edge widens at the volatility that it meets.</summary>
    private DomainEdges Stride(DomainEdges edges, double next)
    {
        Market market = Dynamics.Market;
        double farthest = Farthest;
        double middle = (edges.Time + next) / 2;
        double length = next - edges.Time;
        double escrow = Dynamics.Escrow(middle);
        double Volatility(double x) => Math.Sqrt(market.LocalVariance(market.Spot * (Math.Exp(x) + escrow), middle));

        double central = Math.Max(Volatility(0), LeastVolatility);
        double variance = edges.Variance + (central * central * length);
        double noise = Deviations * (Math.Sqrt(variance) - Math.Sqrt(edges.Variance)) / central;
        double carry = (market.Rate.Forward(middle) - market.Yield.Forward(middle)) * length;
        double Push(double x, double side, double power)
        {
            double left = 1;
            while (left > 0 && Math.Abs(x) < farthest)
            {
                double ahead = x + (side * Math.Min(LongestMove, left * noise * Volatility(x)));
                double volatility = Math.Max(Volatility(x), Volatility(ahead));
                double outwardDrift = Math.Max(0, side * (power - 0.5)) * volatility * volatility * length;
                double quantoDrift = Math.Max(0, -side * market.LocalQuantoLoading) * volatility * length;
                double move = (noise * volatility) + outwardDrift + quantoDrift;
                double part = Math.Min(left, LongestMove / move);
                x += side * part * move;
                left -= part;
            }

            return Math.Clamp(x + (side * Math.Max(0, side * carry)), -farthest, farthest);
        }

        return new(next, Push(edges.Low, -1, LowestPower), Push(edges.High, 1, HighestPower), variance);
    }
}
