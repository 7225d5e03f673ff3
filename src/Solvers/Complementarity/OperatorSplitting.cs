using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers;

/// <summary>
/// Operator splitting (Ikonen and Toivanen, Appl. Math. Lett. 17, 2004). It solves the linear system with the last
/// step's reaction λ as a source, then updates the values and λ node by node. It never needs other factors, and its
/// error is part of the time step's.
/// </summary>
/// <remarks>It converges slowly where the solution rests on a jump or a kink of the obstacle.</remarks>
public sealed class OperatorSplitting : ComplementaritySolver
{
    internal static readonly OperatorSplitting Instance = new();

    internal override void Solve(in ComplementarityProblem problem)
    {
        Span<double> u = problem.Values;
        ReadOnlySpan<double> obstacle = problem.Obstacle.Values;
        Span<double> reaction = problem.Obstacle.Reaction;
        double weight = problem.Weight;

        problem.RightSide.CopyTo(u);
        Lines.AddScaled(weight, reaction, u);
        problem.Operator.Solve(weight, u, u);
        for (int i = 0; i < u.Length; i++)
        {
            double withoutReaction = u[i] - (weight * reaction[i]);
            u[i] = Math.Max(withoutReaction, obstacle[i]);
            reaction[i] = (u[i] - withoutReaction) / weight;
        }
    }
}
