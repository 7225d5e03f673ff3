using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>Solves min((1 - theta A) u - f, u - floor) = 0 for any contact set: pin the nodes in contact, solve, and revise until none moves (Howard, 1960).</summary>
internal static class PolicyIteration
{
    /// <summary>The margin that keeps rounding from flipping a node that is indifferent.</summary>
    private const double Rounding = 1e-14;

    public static bool GainsByWaiting(Tridiagonal a, double theta, ReadOnlySpan<double> f, ReadOnlySpan<double> u, int node) =>
        f[node] + (theta * a.Apply(u, node)) - u[node]
        > (Rounding * (Math.Abs(u[node]) + Math.Abs(f[node])) * (1 + (theta * (Math.Abs(a.Lower[node]) + Math.Abs(a.Upper[node]))))) + 1e-200;

    /// <summary>Improves the guess in <paramref name="u"/> to the solution.</summary>
    /// <exception cref="WorkLimitException">The meter ran out, or the contact set cycles, which an M-matrix rules out.</exception>
    public static void Solve(Tridiagonal a, double theta, ReadOnlySpan<double> f, ReadOnlySpan<double> floor, Span<double> u, Workspace workspace, WorkMeter? meter)
    {
        using Workspace.Scope scope = workspace.Open();
        int nodes = u.Length;
        var pinned = new Tridiagonal(workspace, nodes);
        var system = new ImplicitSystem(pinned, startsLow: true, workspace);
        Span<double> source = workspace.Take(nodes);
        Span<bool> contact = workspace.Take<bool>(nodes);
        for (int i = 0; i < nodes; i++)
        {
            contact[i] = u[i] <= floor[i];
        }

        for (int round = 0; round <= nodes + 10; round++)
        {
            for (int i = 0; i < nodes; i++)
            {
                (pinned.Lower[i], pinned.Upper[i], pinned.Decay[i], source[i]) = contact[i] ? (0, 0, 0, floor[i]) : (a.Lower[i], a.Upper[i], a.Decay[i], f[i]);
            }

            meter?.Spend(nodes, 2);
            system.Factor(Vector512.Create(theta));
            system.Solve(0, theta, source, u);
            bool moved = false;
            for (int i = 0; i < nodes; i++)
            {
                bool wanted = contact[i] ? !GainsByWaiting(a, theta, f, u, i) : u[i] < floor[i] - (100 * Rounding * Math.Abs(floor[i]));
                (moved, contact[i]) = (moved || wanted != contact[i], wanted);
            }

            if (!moved)
            {
                return;
            }
        }

        throw new WorkLimitException();
    }
}
