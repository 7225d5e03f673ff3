using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>The problem <c>min((I - Weight A) u - RightSide, u - Obstacle) = 0</c>, node by node.</summary>
internal readonly ref struct ComplementarityProblem
{
    public required SpatialOperator Operator { get; init; }

    public required double Weight { get; init; }

    public required ReadOnlySpan<double> RightSide { get; init; }

    public required Obstacle Obstacle { get; init; }

    /// <summary>The values u: a first guess on the way in, and the solution on the way out.</summary>
    public required Span<double> Values { get; init; }

    public required SolveResources Resources { get; init; }
}

/// <summary>What the solves of one march through time may use.</summary>
/// <param name="Workspace">Scratch memory.</param>
/// <param name="Meter">Charged for iterations, whose number cannot be known beforehand.</param>
/// <param name="Residual">An iteration stops when no row's residual is above this.</param>
/// <param name="RelativeResidual">Or above that plus this share of the row's own value.</param>
internal sealed record SolveResources(
    Workspace Workspace,
    WorkMeter Meter,
    double Residual,
    double RelativeResidual = 0
)
{
    /// <summary>
    /// Shares PSOR's two negligible parts (see <see cref="ErrorConstants.NegligibleShare"/>) among the solves of a
    /// march. Each one's residual bounds its error.
    /// </summary>
    public static SolveResources Sharing(double negligible, TimeGrid times, Workspace workspace, WorkMeter meter) =>
        new(workspace, meter, Residual: 2 * negligible / times.Solves);
}
