using System.Runtime.CompilerServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>One end of a stage's grid: a barrier with a steady or a moving value, or else just far away.</summary>
/// <param name="Position">Its log-price.</param>
/// <param name="Value">A barrier's steady value.</param>
/// <param name="Trace">A barrier's value at each substep.</param>
internal readonly record struct Edge(double Position, double? Value = null, double[]? Trace = null)
{
    public bool IsBarrier => Value is not null || Trace is not null;

    public double? At(int substep) => Trace is null ? Value : Trace[substep];
}

/// <summary>One Black-Scholes problem of a chain, between two dates.</summary>
internal sealed class Stage(Dynamics dynamics, double from, double to, SpotFunction terminal)
{
    private const double LeastVariance = 1e-20;

    public double From { get; } = from;

    public double To { get; } = to;

    public double Length => To - From;

    /// <summary>The value at <see cref="To"/>.</summary>
    public SpotFunction Terminal { get; } = terminal;

    public Edge Low { get; set; }

    public Edge High { get; set; }

    /// <summary>What the holder may take at any time.</summary>
    public SpotFunction? Exercise { get; init; }

    /// <summary>A log-price that must be a node: the only one wanted, or one whose value is traced through time.</summary>
    public double? Probe { get; set; }

    /// <summary>Whether only the value at the probe is wanted.</summary>
    public bool WantsProbeOnly { get; set; }

    /// <summary>The coefficients, if they are the same everywhere.</summary>
    public Coefficients? Uniform { get; private set; }

    /// <summary>How far the grid moves with the drift: a node's log-price at the start is its position less this.</summary>
    public double Shift { get; private set; }

    /// <summary>Discounting left out of the coefficients, to be applied to the result.</summary>
    public double Discount { get; private set; } = 1;

    public bool ChangesWithTime => Uniform is null && (dynamics.IsEscrowed || dynamics.Market.LocalVolatility is not null);

    /// <summary>The coefficients at today's spot, or as near it as the grid comes.</summary>
    public Coefficients Central => Typical(Math.Clamp(0, Low.Position, High.Position));

    /// <summary>Lets the grid follow the drift, which leaves the heat equation. Nothing may happen during the stage.</summary>
    public void FollowDrift()
    {
        Coefficients mean = dynamics.Mean(From, To);
        Uniform = new(Math.Max(mean.Diffusion, LeastVariance / Length), 0, 0);
        (Shift, Discount) = (mean.Drift * Length, Math.Exp(-mean.Rate * Length));
    }

    /// <summary>Keeps the grid still. No coefficient may jump during the stage.</summary>
    public void StandStill() => Uniform = dynamics.Market.IsLognormal && dynamics.Escrow(From) == 0 ? dynamics.At(0, From, 0) : null;

    /// <summary>The coefficients at a position in the middle of the stage.</summary>
    public Coefficients Typical(double x) => Uniform ?? dynamics.At(x, From + (Length / 2), dynamics.Escrow(From));

    /// <summary>The ratio of drift to diffusion over the stage, as seen by a payment of price^power.</summary>
    public double Peclet(double power)
    {
        Coefficients at = Central;
        return Math.Abs(at.Drift + (2 * at.Diffusion * power)) * Length / Math.Max(at.Deviation(Length), 1e-100);
    }

    /// <summary>Fills in the operator at a time before the stage's end.</summary>
    public void Discretize(ReadOnlySpan<double> x, double elapsed, Tridiagonal a)
    {
        int last = x.Length - 1;
        if (Uniform is { } same)
        {
            a.SetRows(x, same.Diffusion, same.Drift, same.Rate);
            a.SetEnd(0, Low.IsBarrier ? 0 : Math.Max(same.Drift, 0) / (x[1] - x[0]), Low.IsBarrier ? 0 : same.Rate);
            a.SetEnd(last, High.IsBarrier ? 0 : Math.Max(-same.Drift, 0) / (x[last] - x[last - 1]), High.IsBarrier ? 0 : same.Rate);
            return;
        }

        // Stay a hair inside the stage, since a coefficient may jump at either end.
        double time = From + (Length * Math.Clamp(1 - (elapsed / Length), 1e-9, 1 - 1e-9)), escrow = dynamics.Escrow(time);
        for (int i = 1; i < last; i++)
        {
            Coefficients here = dynamics.At(x[i], time, escrow);
            a.SetRow(i, x, here.Diffusion, here.Drift, here.Rate);
        }

        SetEnd(a, Low, 0, x[1] - x[0], time, escrow);
        SetEnd(a, High, last, x[last - 1] - x[last], time, escrow);
    }

    /// <summary>The solution and its derivatives at a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Parabola Read(ReadOnlySpan<double> x, ReadOnlySpan<double> values, int node, double gap) =>
        node > 0 && node < x.Length - 1 ? Differences.Central(x, values, node, gap) : ReadEnd(x, values, node, gap);

    private Parabola ReadEnd(ReadOnlySpan<double> x, ReadOnlySpan<double> values, int node, double gap)
    {
        int inward = node == 0 ? 1 : -1;
        if ((node == 0 ? Low : High).Value is null || Exercise is not null || ChangesWithTime)
        {
            return Differences.OneSided(x, values, node, inward, gap);
        }

        // On a steady barrier the PDE gives the curvature, and one cell then gives a slope whose error is even in the spacing.
        int next = Differences.Neighbour(x, node, inward, gap);
        (double diffusion, double drift, double rate) = Typical(x[node]);
        double width = x[next] - x[node], value = values[node], lean = drift * width / (2 * diffusion);
        if (lean > 0.75)
        {
            return Differences.OneSided(x, values, node, inward, gap);
        }

        double slope = (((values[next] - value) / width) - (width * rate * value / (2 * diffusion))) / (1 - lean);
        return new(value, slope, ((rate * value) - (drift * slope)) / diffusion);
    }

    /// <summary>
    /// Far away a value is linear in the price, so only the carry moves it. Where that points into the grid the end follows
    /// its neighbour, since a frozen end would leave a thin layer there; elsewhere it decays as cash or shares do.
    /// </summary>
    private void SetEnd(Tridiagonal a, Edge edge, int node, double inward, double time, double escrow)
    {
        if (edge.IsBarrier)
        {
            a.SetEnd(node, 0, 0);
            return;
        }

        double rate = dynamics.Market.Rate.Forward(time), yield = dynamics.Market.Yield.Forward(time);
        double pull = (rate - (yield * (1 - (escrow * Math.Exp(-edge.Position))))) / (Math.Exp(inward) - 1);
        LocalValue there = pull > 0 ? default : Terminal.At(edge.Position, edge.Position + (inward / 2));
        a.SetEnd(node, Math.Max(pull, 0), Math.Abs(there.Slope - there.Value) < Math.Abs(there.Value) / 2 ? yield : rate);
    }
}
