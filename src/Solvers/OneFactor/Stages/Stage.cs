using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>One end of a stage's grid.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Condition">Its boundary condition; null for the far edge of a market's truncated domain.</param>
internal readonly record struct Edge(double Position, Boundary? Condition = null)
{
    public bool IsBarrier => Condition is { GivesValue: true };

    public double? SteadyValue => Condition?.SteadyValue;
}

/// <summary>
/// One boundary-value problem between two dates: an equation, its terminal value, its ends and perhaps an obstacle.
/// The products pose a <see cref="MarketStage"/> and users their own; the same grids and schemes solve both.
/// </summary>
internal abstract class Stage(double from, double to)
{
    /// <summary>Times stay this share of the stage inside it, since a coefficient may jump at either end.</summary>
    private const double Inset = 1e-9;

    public double From { get; } = from;

    public double To { get; } = to;

    public double Length => To - From;

    public Edge Low { get; set; }

    public Edge High { get; set; }

    public abstract bool OperatorMoves { get; }

    public abstract bool HasObstacle { get; }

    public virtual bool ObstacleMoves => false;

    /// <summary>The calendar time, some time back from the stage's end.</summary>
    public double TimeAt(double elapsed) => From + (Length * Math.Clamp(1 - (elapsed / Length), Inset, 1 - Inset));

    /// <summary>Writes the operator's rows at a time.</summary>
    public abstract void Discretize(ReadOnlySpan<double> x, double time, Tridiagonal rows);

    /// <summary>The part of each end's du/dτ that does not depend on u.</summary>
    public virtual (double Low, double High) Sources(ReadOnlySpan<double> x, double time) => default;

    /// <summary>Writes the value at <see cref="To"/> on each node, the ends included.</summary>
    public abstract void SampleTerminal(MeshLevel nodes, Span<double> values);

    public abstract void SampleObstacle(MeshLevel nodes, double time, Span<double> values);

    /// <summary>The solution and its derivatives at the first node or the last.</summary>
    public virtual Parabola ReadEnd(ReadOnlySpan<double> x, ReadOnlySpan<double> u, int node, double gap) =>
        Differences.OneSided(x, u, node, direction: node == 0 ? 1 : -1, gap);
}

/// <summary>The nodes of one level of a mesh.</summary>
internal readonly ref struct MeshLevel(Mesh mesh, int level, ReadOnlySpan<double> positions)
{
    public Mesh Mesh { get; } = mesh;

    public int Level { get; } = level;

    public ReadOnlySpan<double> Positions { get; } = positions;
}
