using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Solves a stage on one level of its mesh, by time steps or by the contour step. The error is left to whoever compares levels.</summary>
internal readonly ref struct SingleGridStage
{
    private readonly Stage stage;
    private readonly RollbackContext sweep;
    private readonly Mesh mesh;
    private readonly Span<double> x;
    private readonly Span<double> u;
    private readonly Tridiagonal a;
    private readonly Obstacle obstacle;

    private SingleGridStage(Stage stage, RollbackContext sweep, Mesh mesh)
    {
        (this.stage, this.sweep, this.mesh) = (stage, sweep, mesh);
        int nodes = mesh.Nodes(Level);
        x = sweep.Workspace.Take(nodes);
        u = sweep.Workspace.Take(nodes);
        a = new(sweep.Workspace, nodes);
        mesh.Fill(Level, x);
        if (sweep.Resolution.IsUnaligned)
        {
            Sampling.Pointwise(stage.Terminal, x, u);
        }
        else
        {
            Sampling.Terminal(stage, Component.Value, mesh, Level, x, u);
        }

        (u[0], u[^1]) = (stage.Low.Value ?? u[0], stage.High.Value ?? u[^1]);
        stage.Discretize(x, 0, a);
        if (stage.Exercise is { } exercise)
        {
            obstacle = new(x, RaiseTo(exercise), sweep.Workspace);
        }
    }

    private int Level => sweep.Resolution.Level;

    private GridReading Reading => new(stage, sweep.Resolution, mesh, x, u, obstacle);

    /// <param name="stage">The stage.</param>
    /// <param name="sweep">Its sweep.</param>
    /// <param name="largest">A bound on the claim's value.</param>
    /// <param name="times">The time steps, or null for the contour step.</param>
    /// <param name="trace">Receives the value at the probe after each substep, if given.</param>
    public static SpotFunction Solve(Stage stage, RollbackContext sweep, double largest, TimeGrid? times, double[]? trace = null)
    {
        (Mesh mesh, Feature[] features) = sweep.Lay(stage);
        using Workspace.Scope scope = sweep.Workspace.Open();
        var grid = new SingleGridStage(stage, sweep, mesh);
        if (times is { } steps)
        {
            grid.March(steps, trace);
        }
        else
        {
            int count = ContourStage.Plan(stage, sweep, largest).Steps;
            sweep.Meter.Spend(grid.x.Length, count);
            sweep.CountSteps(stage, count);
            ContourStep.Apply(grid.a, stage.Length, count, grid.u, 0, sweep.Workspace);
        }

        return grid.Reading.Result(features);
    }

    /// <summary>Lifts the terminal values to what exercise pays, and returns that floor.</summary>
    private Span<double> RaiseTo(SpotFunction exercise)
    {
        Span<double> floor = sweep.Workspace.Take(u.Length);
        if (sweep.Resolution.IsUnaligned)
        {
            Sampling.Pointwise(exercise, x, floor);
        }
        else
        {
            Sampling.Larger(exercise, mesh, Level, x, floor);
        }

        // Nobody exercises for nothing what cannot be worth less, and leaving those nodes out keeps noise from touching them.
        bool neverNegative = stage.Low.Trace is null && stage.High.Trace is null;
        for (int i = 0; i < u.Length; i++)
        {
            neverNegative &= u[i] >= -sweep.Settings.Allowed;
            u[i] = Math.Max(u[i], floor[i]);
        }

        for (int i = 0; neverNegative && i < u.Length; i++)
        {
            floor[i] = floor[i] <= sweep.Negligible / 100 ? Obstacle.None : floor[i];
        }

        return floor;
    }

    private void March(TimeGrid times, double[]? trace)
    {
        int substeps = times.Substeps;
        sweep.Meter.Spend(x.Length, substeps * (stage.ChangesWithTime ? 3 : 0.5));
        sweep.CountSteps(stage, times.Steps);
        var stepper = new Stepper(a, obstacle, times, u, sweep.Workspace)
        {
            PsorResidual = sweep.Settings.Obstacle == ObstacleSolver.Psor ? 2 * sweep.Negligible / substeps : null,
            Meter = sweep.Meter,
        };
        for (int i = 0; i < substeps; i++)
        {
            if (stage.ChangesWithTime)
            {
                stage.Discretize(x, times[i].Elapsed, a);
                stepper.OperatorChanged();
            }

            stepper.Advance(stage.Low.At(i), stage.High.At(i));
            if (trace is not null)
            {
                trace[i] = Reading.AtProbe().Value;
            }

            if (sweep.ExerciseLog is { } log && !obstacle.IsEmpty && (i == substeps - 1 || times[i + 1].Move != Move.Backward))
            {
                ExerciseInterval.Find(stage, i == substeps - 1 ? stage.From : stage.To - times[i].Elapsed, x, u, obstacle, log);
            }
        }
    }
}
