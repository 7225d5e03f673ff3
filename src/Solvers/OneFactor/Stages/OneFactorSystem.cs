using System.Numerics;
using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A stage's grid as a time scheme sees it.</summary>
internal sealed class OneFactorSystem(StageGrid grid, ComplementaritySolver? solver, SolveResources resources)
    : DiscreteSystem(grid.Values, grid.Operator, grid.Obstacle, solver, resources)
{
    // What one implicit solve costs, in passes over the grid.
    private const double PassesOfSolve = 0.5;
    private const double PassesOfMovingSolve = 3;

    private readonly ArraySegment<double> lastRightSide = resources.Workspace.Reserve(grid.Values.Count);
    private readonly WorkMeter meter = resources.Meter;
    private readonly bool moves = grid.Moves;
    private (double Low, double High) endSources = grid.Stage.Sources(grid.Nodes, grid.Stage.TimeAt(0));
    private double lastWeight;
    private int solves;

    /// <summary>Called after each implicit solve, with its index.</summary>
    public Action<int>? AfterSolve { get; init; }

    /// <summary>Called after each whole step.</summary>
    public Action<TimeStep>? AfterStep { get; init; }

    /// <summary>Called after each implicit solve, with its weight and its right side.</summary>
    public Action<double, ReadOnlySpan<double>>? WithSolved { get; set; }

    /// <summary>What a source adds to the right side of each implicit solve in turn; null if there is none.</summary>
    public Queue<double[]>? Sources { get; set; }

    /// <summary>Carries several systems back, a step of each in turn.</summary>
    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    public static void MarchTogether(OneFactorSystem[] systems, TimeGrid times)
    {
        Array.ForEach(systems, system => system.Book(times));
        for (int step = 0; step < times.Steps; step++)
        {
            foreach (OneFactorSystem system in systems)
            {
                times.Take(step, system);
            }
        }
    }

    /// <summary>Carries the grid's values back to the stage's start.</summary>
    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    public void March(TimeGrid times)
    {
        Book(times);
        times.March(this);
    }

    internal override void BeginStep(TimeStep step) => grid.Operator.Step = step.Index;

    internal override void EndStep(TimeStep step)
    {
        base.EndStep(step);
        AfterStep?.Invoke(step);
    }

    private protected override void WriteExplicitStep(double weight, Span<double> result)
    {
        if (lastWeight > 0)
        {
            StepByLastSolve(weight, result);
        }
        else
        {
            StepByOperator(weight, result);
        }

        if (grid.Obstacle is { Growth: { } growth } obstacle)
        {
            FollowObstacle(obstacle.Values, growth, weight, result);
        }
    }

    private protected override ReadOnlySpan<double> Prepare(
        double weight,
        ReadOnlySpan<double> rightSide,
        double elapsed
    )
    {
        if (moves)
        {
            grid.MoveTo(elapsed);
        }

        if (weight == 0)
        {
            grid.Obstacle?.LastContactRun = 0;
        }

        Stage stage = grid.Stage;
        double time = stage.TimeAt(elapsed);
        Span<double> f = lastRightSide;
        rightSide.CopyTo(f);
        if (Sources is not null)
        {
            Lines.AddScaled(1, Sources.Peek(), f);
        }

        endSources = stage.Sources(grid.Nodes, time);
        f[0] = EndOfRightSide(0, stage.Low.Condition?.ValueAt(time, solves)) ?? (f[0] + (weight * endSources.Low));
        f[^1] = EndOfRightSide(^1, stage.High.Condition?.ValueAt(time, solves)) ?? (f[^1] + (weight * endSources.High));
        lastWeight = weight;
        return f;
    }

    private protected override void Solved()
    {
        // Without the sources in it, the right side gives all of du/dτ to the next explicit step.
        Span<double> f = lastRightSide;
        f[0] -= lastWeight * endSources.Low;
        f[^1] -= lastWeight * endSources.High;
        if (Sources is not null)
        {
            Lines.AddScaled(-1, Sources.Dequeue(), f);
        }

        WithSolved?.Invoke(lastWeight, f);
        AfterSolve?.Invoke(solves);
        solves++;
    }

    private void Book(TimeGrid times)
    {
        meter.Spend(lastRightSide.Count, times.Solves * (moves ? PassesOfMovingSolve : PassesOfSolve));
        grid.Operator.Times = times;
    }

    /// <summary>An end's given value, or the obstacle if more: the holder exercises just before a barrier.</summary>
    private double? EndOfRightSide(Index end, double? given) =>
        given is { } value && grid.Obstacle is { } obstacle ? Math.Max(value, obstacle.Values[end]) : given;

    /// <summary>
    /// The last solve was u - weight A u = f, so A u = (u - f) / weight. Unlike a product with A, that does not cancel
    /// on a thin cell, and it has the ghost beside a free boundary in it. Where the obstacle binds, du/dτ is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepByLastSolve(double weight, Span<double> result)
    {
        ReadOnlySpan<double> u = Values;
        ReadOnlySpan<double> f = lastRightSide;
        ReadOnlySpan<double> obstacle = grid.Obstacle is null ? [] : grid.Obstacle.Values;
        double ratio = weight / lastWeight;
        ref double values = ref Lines.Start(u, result.Length);
        ref double rightSides = ref Lines.Start(f, result.Length);
        ref double obstacles = ref Lines.Start(obstacle, obstacle.Length);
        ref double results = ref Lines.Start(result, result.Length);
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> now = Lines.Load(ref values, i);
            Vector<double> change = ratio * (now - Lines.Load(ref rightSides, i));
            if (!obstacle.IsEmpty)
            {
                change &= Vector.GreaterThan<double>(now, Lines.Load(ref obstacles, i));
            }

            Lines.Store(now + change, ref results, i);
        }

        for (; i < result.Length; i++)
        {
            bool isFree = obstacle.IsEmpty || u[i] > obstacle[i];
            result[i] = isFree ? u[i] + (ratio * (u[i] - f[i])) : u[i];
        }
    }

    /// <summary>
    /// With no solve to read it from, A u is a product. The obstacle stops a node in contact falling.
    /// </summary>
    private void StepByOperator(double weight, Span<double> result)
    {
        ReadOnlySpan<double> u = Values;
        ReadOnlySpan<double> obstacle = grid.Obstacle is null ? [] : grid.Obstacle.Values;
        Tridiagonal rows = grid.Operator.Rows;
        for (int i = 0; i < u.Length; i++)
        {
            double rate = rows.Apply(u, i);
            bool isHeldUp = !obstacle.IsEmpty && u[i] <= obstacle[i] && rate < 0;
            result[i] = isHeldUp ? u[i] : u[i] + (weight * rate);
        }

        result[0] += weight * endSources.Low;
        result[^1] += weight * endSources.High;
    }

    /// <summary>A node in contact with a moving obstacle moves with it.</summary>
    private void FollowObstacle(ReadOnlySpan<double> obstacle, double[] growth, double weight, Span<double> result)
    {
        ReadOnlySpan<double> u = Values;
        for (int i = 0; i < u.Length; i++)
        {
            if (u[i] <= obstacle[i] && result[i] == u[i])
            {
                result[i] += weight * growth[i];
            }
        }
    }
}
