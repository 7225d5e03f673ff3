using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers;

/// <summary>
/// Your own PDE, <c>V_t + Diffusion V_xx + Drift V_x - Rate V = 0</c>, solved back from a terminal value by the pricer's
/// steppers. Each coefficient is a function of (x, t). The result is one grid's own and has no error bar: compare it
/// with one on <see cref="Grid.Refine"/>.
/// </summary>
public sealed record ParabolicEquation
{
    /// <summary>The coefficient of the second derivative; it must not be negative.</summary>
    public required Func<double, double, double> Diffusion { get; init; }

    /// <summary>The coefficient of the first derivative.</summary>
    public Func<double, double, double> Drift { get; init; } = (_, _) => 0;

    /// <summary>The discount rate.</summary>
    public Func<double, double, double> Rate { get; init; } = (_, _) => 0;

    /// <summary>The value at the last time. Where it jumps on a node, the node takes the mean of the two sides, weighted by their cells.</summary>
    public required Func<double, double> Terminal { get; init; }

    /// <summary>The value on the first node, as a function of time.</summary>
    public required Func<double, double> LowValue { get; init; }

    /// <summary>The value on the last node, as a function of time.</summary>
    public required Func<double, double> HighValue { get; init; }

    /// <summary>A function of x below which the solution may not fall, if any.</summary>
    public Func<double, double>? Obstacle { get; init; }

    /// <summary>The value at time 0 on each node.</summary>
    /// <exception cref="InvalidOperationException">A function gave a value that made the solution non-finite.</exception>
    public double[] Solve(Grid grid, double expiry, int steps, Scheme scheme = Scheme.Auto, ObstacleSolver solver = ObstacleSolver.Auto)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Require.Positive(expiry, "expiry");
        Require.Positive(steps, "steps");
        ReadOnlySpan<double> x = grid.Nodes;
        using var workspace = Workspace.Rent();
        Span<double> u = workspace.Take(x.Length), floor = workspace.Take(Obstacle is null ? 0 : x.Length);
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            u[i] = i == 0 ? LowValue(expiry) : i == x.Length - 1 ? HighValue(expiry) : Mean(x[i - 1], x[i], x[i + 1]);
            u[i] = Obstacle is null ? u[i] : Math.Max(u[i], floor[i] = Obstacle(x[i]));
            largest = Math.Max(largest, Math.Abs(u[i]));
        }

        var a = new Tridiagonal(workspace, x.Length);
        var times = new TimeGrid(expiry, steps, Require.Defined(scheme, "scheme"), Obstacle is not null, mayJump: true);
        Discretize(x, expiry, a);
        var stepper = new Stepper(a, new(x, floor, workspace), times, u, workspace) { PsorResidual = solver == ObstacleSolver.Psor ? 1e-12 * largest : null };
        for (int i = 0; i < times.Substeps; i++)
        {
            double time = Math.Max(0, expiry - times[i].Elapsed);
            Discretize(x, time, a);
            stepper.OperatorChanged();
            stepper.Advance(LowValue(time), HighValue(time));
        }

        double[] values = u.ToArray();
        return Array.TrueForAll(values, double.IsFinite) ? values : throw new InvalidOperationException("The solution is not finite; check the equation's functions.");
    }

    private double Mean(double below, double x, double above) =>
        (((x - below) * Terminal(x - (1e-10 * (x - below)))) + ((above - x) * Terminal(x + (1e-10 * (above - x))))) / (above - below);

    private void Discretize(ReadOnlySpan<double> x, double time, Tridiagonal a)
    {
        a.SetEnd(0, 0, 0);
        a.SetEnd(x.Length - 1, 0, 0);
        for (int i = 1; i < x.Length - 1; i++)
        {
            a.SetRow(i, x, Require.NotNegative(Diffusion(x[i], time), "diffusion"), Drift(x[i], time), Rate(x[i], time));
        }
    }
}
