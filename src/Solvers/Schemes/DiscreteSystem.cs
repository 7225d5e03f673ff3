using PdeBinaries.Markets;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers;

/// <summary>
/// A PDE made discrete in space, <c>du/dτ = A u</c>, as a <see cref="TimeScheme"/> sees it. The system looks after the
/// grid, the boundary conditions and the obstacle. It is valid only during the call that passes it.
/// </summary>
public abstract class DiscreteSystem
{
    private const int ScratchVectors = 8;

    private readonly ArraySegment<double> values;
    private readonly ArraySegment<double>[] scratch = new ArraySegment<double>[ScratchVectors];
    private readonly SpatialOperator matrix;
    private readonly Obstacle? obstacle;
    private readonly ComplementaritySolver solver;
    private readonly SolveResources resources;
    private double reached;

    private protected DiscreteSystem(
        ArraySegment<double> values,
        SpatialOperator matrix,
        Obstacle? obstacle,
        ComplementaritySolver? solver,
        SolveResources resources
    )
    {
        this.values = values;
        this.matrix = matrix;
        this.obstacle = obstacle;
        this.solver = solver ?? matrix.DefaultSolver;
        this.resources = resources;
    }

    /// <summary>The values u, one for each node, as the last implicit solve left them.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>One of eight work vectors, numbered from 0. Each keeps what is put in it until the next date.</summary>
    public Span<double> Scratch(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)ScratchVectors, nameof(index));
        ref ArraySegment<double> vector = ref scratch[index];
        if (vector.Array is null)
        {
            vector = resources.Workspace.Reserve(values.Count);
            vector.AsSpan().Clear();
        }

        return vector;
    }

    /// <summary>Writes <c>u + weight A u</c>, with A at the time of the values, and leaves them as they are.</summary>
    public void ExplicitStep(double weight, Span<double> result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, values.Count, nameof(result));
        WriteExplicitStep(weight, result);
    }

    /// <summary>
    /// Replaces the values by the solution of <c>(I - weight A) u = rightSide</c>, under the boundary conditions and
    /// above the obstacle. A weight of 0 only applies those two, which is how an explicit scheme ends its step.
    /// </summary>
    /// <param name="weight">The weight on A, in years; not negative.</param>
    /// <param name="rightSide">A value for each node. It may be <see cref="Values"/>, and is not changed.</param>
    /// <param name="elapsed">The time that the new values belong to, counted as in <see cref="TimeStep"/>.</param>
    public void SolveImplicit(double weight, ReadOnlySpan<double> rightSide, double elapsed)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(weight);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rightSide.Length, values.Count, nameof(rightSide));
        ReadOnlySpan<double> f = Prepare(weight, rightSide, elapsed);
        if (obstacle is null)
        {
            matrix.Solve(weight, f, values);
        }
        else if (weight == 0)
        {
            Project(f, obstacle.Values);
        }
        else
        {
            solver.Solve(
                new()
                {
                    Operator = matrix,
                    Weight = weight,
                    RightSide = f,
                    Obstacle = obstacle,
                    Values = values,
                    Resources = resources,
                }
            );
        }

        reached = elapsed;
        Solved();
    }

    internal virtual void BeginStep(TimeStep step) { }

    /// <exception cref="InvalidInputException">A user's scheme left the values at another time.</exception>
    internal virtual void EndStep(TimeStep step)
    {
        const double SameTime = 1e-6;
        if (!(Math.Abs(reached - step.End) <= SameTime * step.Length))
        {
            throw new InvalidInputException("scheme", "each step must end with SolveImplicit at the step's End");
        }
    }

    private protected abstract void WriteExplicitStep(double weight, Span<double> result);

    /// <summary>Moves the operator and the obstacle to a time.</summary>
    /// <returns>A copy of the right side, with the boundary conditions in it.</returns>
    private protected abstract ReadOnlySpan<double> Prepare(
        double weight,
        ReadOnlySpan<double> rightSide,
        double elapsed
    );

    private protected virtual void Solved() { }

    private void Project(ReadOnlySpan<double> f, ReadOnlySpan<double> least)
    {
        Span<double> u = values;
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Math.Max(f[i], least[i]);
        }
    }
}
