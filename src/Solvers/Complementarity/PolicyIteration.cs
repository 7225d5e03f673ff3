using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers;

/// <summary>
/// Solves <c>min((I - weight A) u - f, u - g) = 0</c> exactly, for any contact set: pin the nodes in contact, solve,
/// and revise the set until no node moves (Howard, 1960). Its free boundaries lie on nodes.
/// </summary>
public sealed class PolicyIteration : ComplementaritySolver
{
    internal static readonly PolicyIteration Instance = new();

    /// <summary>The margin, relative to the terms of a row, that keeps rounding from freeing a node.</summary>
    private const double MarginToFree = 1e-14;

    /// <summary>A wider one to pin a node, so that one that is indifferent cannot flip to and fro.</summary>
    private const double MarginToPin = 100 * MarginToFree;

    /// <summary>Below this, values are underflow and have no relative accuracy.</summary>
    private const double Underflow = 1e-200;

    /// <summary>On an M-matrix it ends within a round for each node. These spare rounds are for rounding.</summary>
    private const int SpareRounds = 10;

    /// <summary>A round factors and solves.</summary>
    private const double PassesOfRound = 2;

    /// <summary>Whether a node's own row would raise it.</summary>
    internal static bool GainsByWaiting(in ComplementarityProblem problem, int node)
    {
        double value = problem.Values[node];
        double rightSide = problem.RightSide[node];
        double gain = rightSide + (problem.Weight * problem.Operator.Apply(problem.Values, node)) - value;
        double rowSize = 1 + (problem.Weight * problem.Operator.Coupling(node));
        return gain > (MarginToFree * (Math.Abs(value) + Math.Abs(rightSide)) * rowSize) + Underflow;
    }

    internal override void Solve(in ComplementarityProblem problem)
    {
        Workspace workspace = problem.Resources.Workspace;
        using Workspace.Scope scope = workspace.Open();
        Span<double> u = problem.Values;
        ReadOnlySpan<double> obstacle = problem.Obstacle.Values;
        Span<double> rightSide = workspace.Take(u.Length);
        Span<bool> inContact = workspace.Take<bool>(u.Length);
        for (int i = 0; i < u.Length; i++)
        {
            inContact[i] = u[i] <= obstacle[i];
        }

        for (int round = 0; round <= u.Length + SpareRounds; round++)
        {
            for (int i = 0; i < u.Length; i++)
            {
                rightSide[i] = inContact[i] ? obstacle[i] : problem.RightSide[i];
            }

            problem.Resources.Meter.Spend(u.Length, PassesOfRound);
            problem.Operator.SolvePinned(problem.Weight, inContact, rightSide, u);
            if (!Revise(problem, inContact))
            {
                return;
            }
        }

        // The contact set cycles, as it can where the drift outweighs the diffusion across a cell.
        throw new WorkLimitException();
    }

    /// <summary>Frees the nodes that gain by waiting, and pins those below the obstacle.</summary>
    /// <returns>Whether any node changed.</returns>
    private static bool Revise(in ComplementarityProblem problem, Span<bool> inContact)
    {
        ReadOnlySpan<double> obstacle = problem.Obstacle.Values;
        bool changed = false;
        for (int i = 0; i < inContact.Length; i++)
        {
            bool isBelow = problem.Values[i] < obstacle[i] - (MarginToPin * Math.Abs(obstacle[i]));
            bool wanted = inContact[i] ? !GainsByWaiting(problem, i) : isBelow;
            changed |= wanted != inContact[i];
            inContact[i] = wanted;
        }

        return changed;
    }
}
