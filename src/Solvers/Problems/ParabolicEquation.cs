using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Problems;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers;

/// <summary>
/// Your own PDE, <c>V_t + Diffusion V_xx + Drift V_x - Rate V = 0</c>, solved on one grid of your own. Each coefficient
/// is a function of (x, t). The result has no error bar; <see cref="BackwardProblem"/> chooses grids and gives one.
/// </summary>
public sealed record ParabolicEquation
{
    /// <summary>PSOR stops at this share of the largest terminal value.</summary>
    private const double PsorResidual = 1e-12;

    /// <summary>The coefficient of the second derivative; it must not be negative.</summary>
    public required Func<double, double, double> Diffusion { get; init; }

    /// <summary>The coefficient of the first derivative.</summary>
    public Func<double, double, double> Drift { get; init; } = (_, _) => 0;

    /// <summary>The discount rate.</summary>
    public Func<double, double, double> Rate { get; init; } = (_, _) => 0;

    /// <summary>The value at the last time. A node on a jump takes the mean of its sides, weighted by cell.</summary>
    public required Func<double, double> Terminal { get; init; }

    /// <summary>The value on the first node, as a function of time.</summary>
    public required Func<double, double> LowValue { get; init; }

    /// <summary>The value on the last node, as a function of time.</summary>
    public required Func<double, double> HighValue { get; init; }

    /// <summary>A function of x below which the solution may not fall, if any.</summary>
    public Func<double, double>? Obstacle { get; init; }

    /// <summary>The value at time 0 on each node.</summary>
    /// <exception cref="InvalidOperationException">The solution is not finite, or a step has none.</exception>
    public double[] Solve(
        Grid grid,
        double expiry,
        int steps,
        Scheme scheme = Scheme.Auto,
        ObstacleSolver solver = ObstacleSolver.Auto
    )
    {
        ArgumentNullException.ThrowIfNull(grid);
        Require.Positive(expiry, "expiry");
        Require.Positive(steps, "steps");
        var choice = SolverChoice.Of(Require.Defined(scheme, "scheme"), solver);
        var roughness = new Roughness(HasFreeBoundary: Obstacle is not null, MayJump: true);
        var stage = new WholeLife(this, expiry)
        {
            Low = new(grid.Nodes[0], new MovingValueBoundary((time, _) => LowValue(time))),
            High = new(grid.Nodes[^1], new MovingValueBoundary((time, _) => HighValue(time))),
        };

        using var workspace = Workspace.Rent();
        var solved = new StageGrid(stage, grid.Mesh, grid.Level, allowed: 0, negligible: 0, workspace);
        var resources = new SolveResources(
            workspace,
            WorkMeter.Unlimited(),
            PsorResidual * solved.Values.Max(Math.Abs)
        );
        try
        {
            var system = new OneFactorSystem(solved, choice.Complementarity, resources);
            system.March(TimeGrid.For(choice.SteppingScheme, expiry, steps, roughness));
        }
        catch (WorkLimitException)
        {
            throw new InvalidOperationException(
                "No set of nodes in contact with the obstacle solves a step; take more cells or more steps."
            );
        }

        double[] values = [.. solved.Values];
        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new InvalidOperationException("The solution is not finite; check the equation's functions.");
    }

    private Coefficients CoefficientsAt(double x, double time) =>
        new(Require.NotNegative(Diffusion(x, time), "diffusion"), Drift(x, time), Rate(x, time));

    /// <summary>The equation as one stage, with its functions read at the nodes.</summary>
    private sealed class WholeLife(ParabolicEquation equation, double expiry)
        : EquationStage(new(equation.CoefficientsAt, moves: true), from: 0, to: expiry)
    {
        /// <summary>Each side of a node is read this share of a cell away from it.</summary>
        private const double Beside = 1e-10;

        public override bool HasObstacle => equation.Obstacle is not null;

        public override void SampleObstacle(MeshLevel nodes, double time, Span<double> values)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = equation.Obstacle!(nodes.Positions[i]);
            }
        }

        protected override double TerminalAt(double x) => equation.Terminal(x);

        protected override void SampleInnerNodes(ReadOnlySpan<double> x, Span<double> values)
        {
            for (int i = 1; i < x.Length - 1; i++)
            {
                double down = x[i] - x[i - 1];
                double up = x[i + 1] - x[i];
                double below = TerminalAt(x[i] - (Beside * down));
                double above = TerminalAt(x[i] + (Beside * up));
                values[i] = ((down * below) + (up * above)) / (down + up);
            }
        }
    }
}
