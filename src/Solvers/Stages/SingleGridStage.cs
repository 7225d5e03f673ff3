using PdeBinaries.Grids;
using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Kernels;

namespace PdeBinaries.Solvers.Stages;

/// <summary>Solves a stage on one level of its mesh, by time steps or by the contour step. The error is left to whoever compares levels.</summary>
internal readonly ref struct SingleGridStage
{
    private readonly Stage stage;
    private readonly Sweep sweep;
    private readonly Mesh mesh;
    private readonly Span<double> x;
    private readonly Span<double> u;
    private readonly Tridiagonal a;
    private readonly Obstacle obstacle;

    private SingleGridStage(Stage stage, Sweep sweep, Mesh mesh)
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
            Sampling.Terminal(stage, Face.Value, mesh, Level, x, u);
        }

        (u[0], u[^1]) = (stage.Low.Value ?? u[0], stage.High.Value ?? u[^1]);
        stage.Discretize(x, 0, a);
        if (stage.Exercise is { } exercise)
        {
            obstacle = new(x, RaiseTo(exercise), sweep.Workspace);
        }
    }

    private int Level => sweep.Resolution.Level;

    /// <param name="stage">The stage.</param>
    /// <param name="sweep">Its sweep.</param>
    /// <param name="largest">A bound on the claim's value.</param>
    /// <param name="times">The time steps, or null for the contour step.</param>
    /// <param name="trace">Receives the value at the probe after each substep, if given.</param>
    public static SpotFunction Solve(Stage stage, Sweep sweep, double largest, TimeGrid? times, double[]? trace = null)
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

        return grid.Result(features);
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
        };
        for (int i = 0; i < substeps; i++)
        {
            if (stage.ChangesWithTime)
            {
                stage.Discretize(x, times[i].Elapsed, a);
                stepper.OperatorChanged();
            }

            int sweeps = stepper.PsorSweeps;
            stepper.Advance(stage.Low.At(i), stage.High.At(i));
            sweep.Meter.Spend(x.Length, (stepper.PsorSweeps - sweeps) / 2.0);
            if (trace is not null)
            {
                trace[i] = AtProbe().Value;
            }

            if (sweep.ExerciseLog is { } log && !obstacle.IsEmpty && (i == substeps - 1 || times[i + 1].Move != Move.Backward))
            {
                ExerciseInterval.Find(stage, i == substeps - 1 ? stage.From : stage.To - times[i].Elapsed, x, u, obstacle, log);
            }
        }
    }

    private Parabola AtProbe()
    {
        double probe = stage.Probe!.Value;
        if (!sweep.Resolution.IsUnaligned)
        {
            int node = mesh.JointNear(probe) * Level;
            return RestsOnKink(node) ? Read(node, -1) : stage.Read(x, u, node, mesh.Sliver / 1000);
        }

        int cell = Math.Clamp((int)((probe - x[0]) / (x[1] - x[0])), 0, x.Length - 2);
        return QuinticSpline.Between(x[cell], Read(cell, 1), x[cell + 1], Read(cell + 1, -1), probe);
    }

    /// <summary>The derivatives at a node as a cell on one side sees them. They differ where the solution rests on a kink of the floor.</summary>
    private Parabola Read(int node, int side) => RestsOnKink(node) ? Differences.OneSided(x, u, node, side, mesh.Sliver) : stage.Read(x, u, node, mesh.Sliver);

    private bool RestsOnKink(int node) =>
        !obstacle.IsEmpty && node > 0 && node < u.Length - 1 && Rests(node) && node % Level == 0 && mesh.JointNear(x[node]) * Level == node;

    /// <summary>
    /// Within a few cells of the exercise boundary no expansion of the error holds yet, and every level may even agree
    /// that the probe rests on the floor. The error there is a small part of the excess's rise over one cell.
    /// </summary>
    private double DoubtBesideBoundary()
    {
        const int Cells = 3;
        const double ShareOfRise = 0.06;
        int probe = mesh.JointNear(stage.Probe!.Value) * Level;
        double doubt = 0;
        for (int side = -1; side <= 1 && !obstacle.IsEmpty; side += 2)
        {
            // A sliver beside the probe has many nodes but no width, so cells are counted from its far end.
            int node = probe, last = side < 0 ? 0 : u.Length - 1;
            for (int cells = 0; cells < (Rests(probe) ? 1 : Cells) && node != last; node += side)
            {
                cells += Math.Abs(x[node + side] - x[probe]) > mesh.Finest / Level / 2 ? 1 : 0;
                int free = Rests(node) ? node + side : node, resting = Rests(node) ? node : node + side;
                doubt = Rests(resting) && !Rests(free) ? Math.Max(doubt, ShareOfRise * Math.Max(obstacle.Rise(true)[free], obstacle.Rise(false)[free])) : doubt;
            }
        }

        return doubt;
    }

    private bool Rests(int node) => u[node] <= obstacle.Floor[node];

    /// <summary>Gives a free probe's resting neighbour its ghost value (see <see cref="Obstacle"/>), so that gamma is the free side's.</summary>
    private void ContinuePastBoundary()
    {
        int node = mesh.JointNear(stage.Probe!.Value) * Level;
        for (int side = -1; side <= 1 && !obstacle.IsEmpty && !sweep.Resolution.IsUnaligned && node > 0 && node < u.Length - 1; side += 2)
        {
            double excess = u[node] - obstacle.Floor[node], rise = obstacle.Rise(side < 0)[node];
            if (excess > 0 && excess < rise && Rests(node + side))
            {
                u[node + side] += Math.Pow(Math.Sqrt(rise) - Math.Sqrt(excess), 2);
            }
        }
    }

    private SpotFunction Result(Feature[] features)
    {
        if (stage.WantsProbeOnly)
        {
            double doubt = DoubtBesideBoundary();
            ContinuePastBoundary();
            Parabola there = AtProbe();
            return new PointValue(stage.Discount * new Jet(there.Value, there.Slope, there.Curvature, Error: doubt));
        }

        double[] nodes = new double[x.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = x[i] - stage.Shift;
            u[i] *= stage.Discount;
        }

        var spline = new QuinticSpline(nodes);
        Parabola start = Read(0, 1);
        for (int i = 1; i < nodes.Length; i++)
        {
            Parabola end = Read(i, -1);
            spline.SetCell(i - 1, start, end);
            start = RestsOnKink(i) ? Read(i, 1) : end;
        }

        if (stage.Exercise is { } exercise)
        {
            // The solution may keep the floor's kinks.
            List<Feature> all = [.. features];
            exercise.AddFeatures(all, x[0], x[^1]);
            features = [.. all];
        }

        return new Profile(spline, null, features);
    }
}
