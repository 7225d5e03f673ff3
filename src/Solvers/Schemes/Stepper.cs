using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Schemes;

/// <summary>Marches u' = A u, above an obstacle if there is one, one implicit solve at a time.</summary>
internal ref struct Stepper
{
    private const double MiddleWeight = 1 / (TimeGrid.Gamma * (2 - TimeGrid.Gamma));

    private readonly Tridiagonal a;
    private readonly Obstacle obstacle;
    private readonly TimeGrid times;
    private readonly Workspace workspace;
    private readonly ImplicitSystem system;
    private readonly Span<double> u;
    private readonly Span<double> earlier;
    private readonly Span<double> source;
    private int done;
    private int resting;
    private int? factoredFrom;
    private double lastTheta;

    /// <param name="a">The operator. Call <see cref="OperatorChanged"/> after changing it.</param>
    /// <param name="obstacle">The floor, in workspace memory; may be empty.</param>
    /// <param name="times">The steps to take.</param>
    /// <param name="values">The starting values, in workspace memory, which the march overwrites.</param>
    /// <param name="workspace">Scratch memory, held until the caller's scope ends.</param>
    public Stepper(Tridiagonal a, Obstacle obstacle, TimeGrid times, Span<double> values, Workspace workspace)
    {
        this.a = a;
        this.obstacle = obstacle;
        (this.times, this.workspace) = (times, workspace);
        u = values;
        earlier = workspace.Take(u.Length);
        source = workspace.Take(u.Length);
        system = new(a, startsLow: obstacle.IsEmpty || obstacle.Floor[0] >= obstacle.Floor[^1], workspace);

        // The trapezoid reads A u off the last solve, as (u - f) / theta; this stands in for one before the first.
        lastTheta = times.Theta(0);
        for (int i = 0; i < u.Length; i++)
        {
            double rate = a.Apply(u, i);
            source[i] = u[i] - (lastTheta * (!obstacle.IsEmpty && u[i] <= obstacle.Floor[i] && rate < 0 ? 0 : rate));
        }

        OperatorChanged();
    }

    /// <summary>The residual at which PSOR stops, or null to solve directly.</summary>
    public double? PsorResidual { get; init; }

    /// <summary>Charged for the iterations, whose number cannot be known beforehand.</summary>
    public WorkMeter? Meter { get; init; }

    public void OperatorChanged()
    {
        factoredFrom = null;
        if (!obstacle.IsEmpty)
        {
            obstacle.Measure(a);
        }
    }

    /// <summary>Makes the next solve. An end with a given value must have a zero row in the operator.</summary>
    public void Advance(double? lowValue, double? highValue)
    {
        Substep substep = times[done];
        SetSource(substep);
        SetEnd(0, lowValue);
        SetEnd(u.Length - 1, highValue);
        double theta = lastTheta = substep.Theta;
        done++;
        if (!obstacle.IsEmpty && PsorResidual is { } allowed)
        {
            (bool converged, int sweeps) = Psor.Solve(a, theta, source, obstacle, allowed, u, workspace);
            Meter?.Spend(u.Length, sweeps / 2.0);
            if (converged)
            {
                return;
            }

            // A sliver of a cell stalls any point relaxation; the direct solver finishes the step, so none is left unconverged.
        }

        int lane = LaneOf(substep.Step);
        if (obstacle.IsEmpty)
        {
            system.Solve(lane, theta, source, u);
        }
        else
        {
            SolveAboveObstacle(lane, theta);
        }
    }

    /// <summary>A boundary moves a few nodes in a step, so most of the last contact set needs no solving. Any guess is verified.</summary>
    private void SolveAboveObstacle(int lane, double theta)
    {
        const int Margin = 6;
        Index first = system.StartsLow ? 0 : ^1;
        bool firstRests = source[first] <= obstacle.Floor[first] && u[first] <= obstacle.Floor[first] && a.Decay[first] >= 0;
        resting = resting > Margin && firstRests && PsorResidual is null ? system.Solve(lane, theta, source, obstacle, u, resting - Margin) : -1;
        resting = resting < 0 ? system.Solve(lane, theta, source, obstacle, u) : resting;
        if (resting < 0)
        {
            SolveFromOtherEnd(theta);
        }
    }

    /// <summary>The holder may exercise an instant before a barrier.</summary>
    private readonly void SetEnd(int node, double? value)
    {
        if (value is { } given)
        {
            source[node] = obstacle.IsEmpty ? given : Math.Max(given, obstacle.Floor[node]);
        }
    }

    /// <summary>The lane that holds a step's pivots, once they are found.</summary>
    private int LaneOf(int step)
    {
        if (factoredFrom is { } first && (!times.IsGraded || step - first < ImplicitSystem.Lanes))
        {
            return times.IsGraded ? step - first : 0;
        }

        system.Factor(Vector512.Create(
            times.Theta(step), times.Theta(step + 1), times.Theta(step + 2), times.Theta(step + 3), times.Theta(step + 4), times.Theta(step + 5), times.Theta(step + 6), times.Theta(step + 7)));
        factoredFrom = step;
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void SetSource(Substep substep)
    {
        // A node resting on the floor is not falling, whatever brought it there.
        bool mayRest = done > 0 && !obstacle.IsEmpty;
        ref double values = ref MemoryMarshal.GetReference(u), sources = ref MemoryMarshal.GetReference(source);
        ref double olds = ref MemoryMarshal.GetReference(earlier), floors = ref MemoryMarshal.GetReference(obstacle.Floor);
        double ratio = substep.Move == Move.Trapezoid ? substep.Theta / lastTheta : 0;
        for (nuint i = 0; i < (nuint)u.Length; i += (nuint)Vector512<double>.Count)
        {
            Vector512<double> now = Vector512.LoadUnsafe(ref values, i);
            if (substep.Move == Move.Backward)
            {
                Vector512<double> before = Vector512.LoadUnsafe(ref olds, i);
                (before + (MiddleWeight * (now - before))).StoreUnsafe(ref sources, i);
                continue;
            }

            Vector512<double> change = ratio * (now - Vector512.LoadUnsafe(ref sources, i));
            change = mayRest ? change & Vector512.GreaterThan(now, Vector512.LoadUnsafe(ref floors, i)) : change;
            (now + change).StoreUnsafe(ref sources, i);
            now.StoreUnsafe(ref olds, i);
        }
    }

    /// <summary>With one run of contacts inside the grid, each direction is exact on its far side of it.</summary>
    private readonly void SolveFromOtherEnd(double theta)
    {
        using Workspace.Scope scope = workspace.Open();
        var reverse = new ImplicitSystem(a, !system.StartsLow, workspace);
        Span<double> other = workspace.Take(u.Length);
        reverse.Factor(Vector512.Create(theta));
        reverse.Solve(0, theta, source, obstacle, other);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Math.Max(u[i], other[i]);
        }

        // A lower bound at which no node gains by waiting is the solution.
        for (int i = 1; i < u.Length - 1; i++)
        {
            if (PolicyIteration.GainsByWaiting(a, theta, source, u, i))
            {
                PolicyIteration.Solve(a, theta, source, obstacle.Floor, u, workspace, Meter);
                return;
            }
        }
    }
}
