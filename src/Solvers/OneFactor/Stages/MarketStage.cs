using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A stage of a claim: a Black-Scholes problem in log-price, with the market's coefficients.</summary>
internal sealed class MarketStage : Stage
{
    private const double LeastVariance = 1e-20;

    /// <summary>With more drift than this across a cell, the slope that the PDE gives at a barrier is unsafe.</summary>
    private const double MostCellPeclet = 0.75;

    private readonly Dynamics dynamics;

    private MarketStage(Dynamics dynamics, double from, double to, SpotFunction terminal)
        : base(from, to)
    {
        this.dynamics = dynamics;
        Terminal = terminal;
    }

    /// <summary>The value at the stage's end.</summary>
    public SpotFunction Terminal { get; private set; }

    /// <summary>What the holder may take at any time.</summary>
    public SpotFunction? Exercise { get; private set; }

    /// <summary>The only log-price at which the value is wanted, which must then be a node; null for all.</summary>
    public double? Probe { get; set; }

    /// <summary>The coefficients, if they are the same everywhere.</summary>
    public Coefficients? Uniform { get; private init; }

    /// <summary>
    /// How far the grid moves with the drift: a node's log-price at the start is its place less this.
    /// </summary>
    public double Shift { get; private init; }

    /// <summary>Discounting left out of the coefficients, to be applied to the result.</summary>
    public double Discount { get; private init; } = 1;

    public override bool HasObstacle => Exercise is not null;

    public override bool OperatorMoves =>
        Uniform is null && (dynamics.IsEscrowed || dynamics.Market.LocalVolatility is not null);

    /// <summary>The coefficients at today's spot, or as near it as the grid comes.</summary>
    public Coefficients Central => Uniform ?? Typical(Math.Clamp(0, Low.Position, High.Position));

    /// <summary>
    /// A stage in which nothing can happen. Its grid follows the drift, which leaves the heat equation.
    /// </summary>
    public static MarketStage FollowingDrift(Dynamics dynamics, double from, double to, SpotFunction terminal)
    {
        Coefficients mean = dynamics.Mean(from, to);
        double length = to - from;
        return new(dynamics, from, to, terminal)
        {
            Uniform = new(Math.Max(mean.Diffusion, LeastVariance / length), Drift: 0, Rate: 0),
            Shift = mean.Drift * length,
            Discount = Math.Exp(-mean.Rate * length),
        };
    }

    /// <summary>A stage on a grid that stands still. No coefficient may jump during it.</summary>
    public static MarketStage StandingStill(
        Dynamics dynamics,
        double from,
        double to,
        SpotFunction terminal,
        SpotFunction? exercise
    )
    {
        bool isUniform = dynamics.Market.IsLognormal && dynamics.Escrow(from) == 0;
        return new(dynamics, from, to, terminal)
        {
            Uniform = isUniform ? dynamics.At(0, from, 0) : null,
            Exercise = exercise,
        };
    }

    /// <summary>The same equation without the obstacle, from another terminal value and with other ends.</summary>
    public MarketStage Linear(SpotFunction terminal, Edge low, Edge high)
    {
        var linear = (MarketStage)MemberwiseClone();
        linear.Terminal = terminal;
        linear.Exercise = null;
        linear.Low = low;
        linear.High = high;
        return linear;
    }

    /// <summary>The coefficients at a position in the middle of the stage.</summary>
    public Coefficients Typical(double x) => Uniform ?? dynamics.At(x, From + (Length / 2), dynamics.Escrow(From));

    /// <summary>The stage's drift in standard deviations, under the measure of price^power.</summary>
    public double Peclet(double power) => Peclet(Central, power);

    /// <summary>The same, with the coefficients of any one place.</summary>
    public double Peclet(Coefficients at, double power) =>
        Math.Abs(at.Drift + (2 * at.Diffusion * power)) * Length / Math.Max(at.Deviation(Length), 1e-100);

    /// <summary>The largest for any power that a claim pays.</summary>
    public double MostPeclet(in ClaimSummary claim) => Math.Max(Peclet(claim.LowestPower), Peclet(claim.HighestPower));

    /// <summary>The log of the most that any power that a claim pays grows over the stage.</summary>
    public double MostGrowth(in ClaimSummary claim)
    {
        Coefficients at = Central;
        return Math.Max(at.Growth(claim.LowestPower), at.Growth(claim.HighestPower)) * Length;
    }

    public override void Discretize(ReadOnlySpan<double> x, double time, Tridiagonal rows)
    {
        double lowCell = x[1] - x[0];
        double highCell = x[^2] - x[^1];
        if (Uniform is { } same)
        {
            rows.SetRows(x, same);
            rows.SetEnds(UniformEnd(Low, same, lowCell), UniformEnd(High, same, highCell));
            return;
        }

        double escrow = dynamics.Escrow(time);
        for (int i = 1; i < x.Length - 1; i++)
        {
            rows.SetRow(i, x, dynamics.At(x[i], time, escrow));
        }

        rows.SetEnds(LocalEnd(Low, lowCell, time, escrow), LocalEnd(High, highCell, time, escrow));
    }

    public override void SampleTerminal(MeshLevel nodes, Span<double> values)
    {
        Sampling.MeanAtBreaks(Terminal, Component.Value, this, nodes, values);
        values[0] = Low.SteadyValue ?? values[0];
        values[^1] = High.SteadyValue ?? values[^1];
    }

    public override void SampleObstacle(MeshLevel nodes, double time, Span<double> values) =>
        Sampling.LargerAtBreaks(Exercise!, nodes, values);

    /// <summary>
    /// On a steady barrier the PDE gives the curvature, and one cell then a slope with an even error.
    /// </summary>
    public override Parabola ReadEnd(ReadOnlySpan<double> x, ReadOnlySpan<double> u, int node, double gap)
    {
        Edge edge = node == 0 ? Low : High;
        if (edge.SteadyValue is null || HasObstacle || OperatorMoves)
        {
            return base.ReadEnd(x, u, node, gap);
        }

        int next = Differences.Neighbour(x, node, direction: node == 0 ? 1 : -1, gap);
        (double diffusion, double drift, double rate) = Typical(x[node]);
        double cell = x[next] - x[node];
        double cellPeclet = drift * cell / (2 * diffusion);
        if (cellPeclet > MostCellPeclet)
        {
            return base.ReadEnd(x, u, node, gap);
        }

        double value = u[node];
        double slope = (((u[next] - value) / cell) - (cell * rate * value / (2 * diffusion))) / (1 - cellPeclet);
        return new(value, slope, ((rate * value) - (drift * slope)) / diffusion);
    }

    /// <summary>A far edge follows its neighbour where the drift points into the grid, and else only decays.</summary>
    private static EndRow UniformEnd(Edge edge, Coefficients at, double inward) =>
        edge.Condition?.Row(at, inward) ?? new(Math.Max(at.Drift / inward, 0), at.Rate);

    /// <summary>
    /// Far away a value is linear in the price, so only the carry moves it. Where that points into the grid the end
    /// follows its neighbour, since a frozen end would leave a thin layer. Elsewhere it decays as cash or shares do.
    /// </summary>
    private EndRow LocalEnd(Edge edge, double inward, double time, double escrow)
    {
        if (edge.IsBarrier)
        {
            return default;
        }

        // A quanto's local drift is left out. Near zero it outgrows the price, and the value's curvature cancels it.
        double rate = dynamics.Market.Rate.Forward(time);
        double yield = dynamics.Market.Yield.Forward(time);
        double carry = rate - (yield * (1 - (escrow * Math.Exp(-edge.Position))));
        double coupling = carry / (Math.Exp(inward) - 1);
        if (coupling > 0)
        {
            return new(coupling, rate);
        }

        LocalValue there = Terminal.At(edge.Position, edge.Position + (inward / 2));
        bool isLikeShares = Math.Abs(there.Slope - there.Value) < Math.Abs(there.Value) / 2;
        return new(0, isLikeShares ? yield : rate);
    }
}
