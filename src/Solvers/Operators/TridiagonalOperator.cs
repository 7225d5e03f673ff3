using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Operators;

/// <summary>The operator of one factor. It keeps its factors for as long as its rows and the weight stay.</summary>
internal sealed class TridiagonalOperator(int nodes, Workspace workspace) : SpatialOperator
{
    private const int Lanes = TridiagonalFactors.Lanes;

    private readonly ArraySegment<double> lower = workspace.Reserve(nodes);
    private readonly ArraySegment<double> upper = workspace.Reserve(nodes);
    private readonly ArraySegment<double> decay = workspace.Reserve(nodes);
    private readonly ArraySegment<double> inversePivots = workspace.Reserve(nodes * Lanes);
    private InlineArray8<double> factoredWeights;
    private int? stepOfFirstLane;

    /// <summary>The rows. Call <see cref="RowsChanged"/> after writing to them.</summary>
    public Tridiagonal Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(lower, upper, decay);
    }

    /// <summary>The end at which substitution starts. Set it before the first solve.</summary>
    public bool StartsLow { get; set; } = true;

    /// <summary>The time steps, if known. The weights of the next few are then foreseen and factored too.</summary>
    public TimeGrid Times { get; set; }

    /// <summary>The index of the step being taken.</summary>
    public int Step { get; set; }

    public override ComplementaritySolver DefaultSolver => BrennanSchwartz.Instance;

    public override ComplementaritySolver ExactSolver => BrennanSchwartz.Instance;

    public void RowsChanged() => stepOfFirstLane = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TridiagonalFactors Factors(double weight)
    {
        int lane = Times.IsGraded ? Step - stepOfFirstLane.GetValueOrDefault() : 0;
        bool isFactored = stepOfFirstLane is not null && lane < Lanes && SharesFactors(weight, factoredWeights[lane]);
        if (!isFactored)
        {
            Factor(weight);
            lane = 0;
        }

        return new(Rows, StartsLow, inversePivots, lane, factoredWeights[lane]);
    }

    public override double Apply(ReadOnlySpan<double> u, int node) => Rows.Apply(u, node);

    public override double Coupling(int node) => Math.Abs(lower[node]) + Math.Abs(upper[node]);

    public override void Solve(double weight, ReadOnlySpan<double> f, Span<double> u) => Factors(weight).Solve(f, u);

    public override void SolvePinned(double weight, ReadOnlySpan<bool> pinned, ReadOnlySpan<double> f, Span<double> u)
    {
        using Workspace.Scope scope = workspace.Open();
        Tridiagonal free = Rows;
        var rows = new Tridiagonal(workspace, nodes);
        for (int i = 0; i < nodes; i++)
        {
            rows.Lower[i] = pinned[i] ? 0 : free.Lower[i];
            rows.Upper[i] = pinned[i] ? 0 : free.Upper[i];
            rows.Decay[i] = pinned[i] ? 0 : free.Decay[i];
        }

        TridiagonalFactors.Of(rows, weight, startsLow: true, workspace).Solve(f, u);
    }

    public override PsorOutcome Relax(in ComplementarityProblem problem)
    {
        using Workspace.Scope scope = workspace.Open();
        var obstacle = (SmoothFitObstacle)problem.Obstacle;
        obstacle.LastContactRun = 0;
        return Psor.Relax(problem, new TridiagonalPsorRows(Rows, problem.Weight, obstacle, workspace));
    }

    /// <summary>A scheme's weight is a fixed share of its step, so the later weights follow from this one.</summary>
    private void Factor(double weight)
    {
        double perLength = Times.IsGraded ? weight / Times.LengthOf(Step) : 0;
        factoredWeights[0] = weight;
        for (int lane = 1; lane < Lanes; lane++)
        {
            factoredWeights[lane] = perLength * Times.LengthOf(Step + lane);
        }

        var factors = new TridiagonalFactors(Rows, StartsLow, inversePivots, lane: 0, weight);
        factors.FindPivots(Vector512.Create<double>(factoredWeights));
        stepOfFirstLane = Step;
    }
}
