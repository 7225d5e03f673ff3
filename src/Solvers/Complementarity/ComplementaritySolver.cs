using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers;

/// <summary>
/// A way to solve one implicit step above an obstacle g: the linear complementarity problem
/// <c>min((I - weight A) u - f, u - g) = 0</c>. Take <see cref="Psor"/>, <see cref="BrennanSchwartz"/>,
/// <see cref="PolicyIteration"/> or <see cref="OperatorSplitting"/>. None keeps any state.
/// </summary>
public abstract class ComplementaritySolver
{
    private protected ComplementaritySolver() { }

    /// <summary>Whether, on one factor, it places a free boundary between nodes by <see cref="SmoothFit"/>.</summary>
    internal virtual bool UsesSmoothFit => false;

    /// <summary>Overwrites the problem's guess with its solution.</summary>
    /// <exception cref="WorkLimitException">The meter ran out, or an iteration does not end.</exception>
    internal abstract void Solve(in ComplementarityProblem problem);
}
