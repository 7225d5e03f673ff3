using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// The matrix A of <c>du/dτ = A u</c>: a PDE's spatial part on a grid of one factor or two. This is all that the time
/// schemes and the complementarity solvers know of the grid.
/// </summary>
internal abstract class SpatialOperator
{
    /// <summary>Weights that differ by no more than the rounding of their dates share one factorisation.</summary>
    private const double SameWeight = 1e-11;

    /// <summary>The complementarity solver that suits this matrix best.</summary>
    public abstract ComplementaritySolver DefaultSolver { get; }

    /// <summary>One that solves each problem exactly, whatever the solves before it were.</summary>
    public abstract ComplementaritySolver ExactSolver { get; }

    public static bool SharesFactors(double weight, double other) => Math.Abs(weight - other) <= SameWeight * weight;

    /// <summary>One row of A u.</summary>
    public abstract double Apply(ReadOnlySpan<double> u, int node);

    /// <summary>The sum of the sizes of a row's entries off the diagonal.</summary>
    public abstract double Coupling(int node);

    /// <summary>Solves <c>(I - weight A) u = f</c>. The two may share their memory.</summary>
    public abstract void Solve(double weight, ReadOnlySpan<double> f, Span<double> u);

    /// <summary>The same, but a pinned node takes its entry of f as its value.</summary>
    public abstract void SolvePinned(double weight, ReadOnlySpan<bool> pinned, ReadOnlySpan<double> f, Span<double> u);

    /// <summary>Calls <see cref="Psor.Relax"/> with this operator's rows, which the compiler then inlines.</summary>
    public abstract PsorOutcome Relax(in ComplementarityProblem problem);
}
