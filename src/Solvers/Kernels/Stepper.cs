namespace PdeBinaries.Solvers.Kernels;

/// <summary>Marches u' = A u, above an obstacle if there is one, one implicit solve at a time.</summary>
internal ref struct Stepper
{
    private const double MiddleWeight = 1 / (TimeGrid.Gamma * (2 - TimeGrid.Gamma));

    private readonly Tridiagonal a;
    private readonly Obstacle obstacle;
    private readonly Workspace workspace;
    private readonly ImplicitSystem system;
    private readonly Span<double> u;
    private readonly Span<double> earlier;
    private readonly Span<double> source;
    private double factored = double.NaN;
    private double lastTheta;
    private bool started;

    /// <param name="a">The operator. Call <see cref="OperatorChanged"/> after changing it.</param>
    /// <param name="obstacle">The floor; may be empty.</param>
    /// <param name="values">The starting values, which the march overwrites.</param>
    /// <param name="workspace">Scratch memory, held until the caller's scope ends.</param>
    public Stepper(Tridiagonal a, Obstacle obstacle, Span<double> values, Workspace workspace)
    {
        this.a = a;
        this.obstacle = obstacle;
        this.workspace = workspace;
        u = values;
        earlier = workspace.Take(u.Length);
        source = workspace.Take(u.Length);
        system = new(workspace, u.Length, startsLow: obstacle.IsEmpty || obstacle.Floor[0] >= obstacle.Floor[^1]);

        // The trapezoid reads A u off the last solve, as (u - f) / theta; this stands in for one before the first.
        lastTheta = 1;
        for (int i = 0; i < u.Length; i++)
        {
            double rate = a.Apply(u, i);
            source[i] = u[i] - (!obstacle.IsEmpty && u[i] <= obstacle.Floor[i] ? Math.Max(rate, 0) : rate);
        }

        OperatorChanged();
    }

    /// <summary>The residual at which PSOR stops, or null to solve directly.</summary>
    public double? PsorResidual { get; init; }

    /// <summary>The sweeps that PSOR has made.</summary>
    public int PsorSweeps { get; private set; }

    public void OperatorChanged()
    {
        factored = double.NaN;
        if (!obstacle.IsEmpty)
        {
            obstacle.Measure(a);
        }
    }

    /// <summary>Makes one solve. An end with a given value must have a zero row in the operator.</summary>
    public void Advance(Substep substep, double? lowValue, double? highValue)
    {
        SetSource(substep);
        started = true;
        source[0] = lowValue ?? source[0];
        source[^1] = highValue ?? source[^1];
        double theta = lastTheta = substep.Theta;
        if (!obstacle.IsEmpty && PsorResidual is { } allowed)
        {
            (bool converged, int sweeps) = Psor.Solve(a, theta, source, obstacle, allowed, u, workspace);
            PsorSweeps += sweeps;
            if (converged)
            {
                return;
            }

            // A sliver of a cell stalls any point relaxation; the direct solver finishes the step, so none is left unconverged.
        }

        if (factored != theta)
        {
            system.Factor(a, factored = theta);
        }

        if (obstacle.IsEmpty)
        {
            system.Solve(source, u);
        }
        else if (system.Solve(a, theta, source, obstacle, u) is > 0 and int gaps)
        {
            SolveFromOtherEnd(theta, gaps);
        }
    }

    private readonly void SetSource(Substep substep)
    {
        Span<double> now = u, f = source, before = earlier;
        switch (substep.Move)
        {
            case Move.Implicit:
                now.CopyTo(f);
                break;
            case Move.Trapezoid:
                double ratio = substep.Theta / lastTheta;
                ReadOnlySpan<double> floor = started ? obstacle.Floor : [];
                for (int i = 0; i < now.Length; i++)
                {
                    // A node resting on the floor is not falling, whatever brought it there.
                    double change = ratio * (now[i] - f[i]);
                    f[i] = now[i] + (!floor.IsEmpty && now[i] <= floor[i] ? 0 : change);
                }

                now.CopyTo(before);
                break;
            default:
                for (int i = 0; i < now.Length; i++)
                {
                    f[i] = before[i] + (MiddleWeight * (now[i] - before[i]));
                }

                break;
        }
    }

    /// <summary>With one run of contacts inside the grid, each direction is exact on its far side of it (Le Floc'h, 2021).</summary>
    private readonly void SolveFromOtherEnd(double theta, int gaps)
    {
        using Workspace.Scope scope = workspace.Open();
        var reverse = new ImplicitSystem(workspace, u.Length, !system.StartsLow);
        Span<double> other = workspace.Take(u.Length);
        reverse.Factor(a, theta);
        reverse.Solve(a, theta, source, obstacle, other);
        int runs = 0;
        bool resting = false;
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Math.Max(u[i], other[i]);
            bool rests = u[i] <= obstacle.Floor[i] && i > 0 && i < u.Length - 1;
            (runs, resting) = (runs + (rests && !resting ? 1 : 0), rests);
        }

        if (runs > 1 || gaps > 1)
        {
            PolicyIteration.Solve(a, theta, source, obstacle.Floor, u, workspace);
        }
    }
}
