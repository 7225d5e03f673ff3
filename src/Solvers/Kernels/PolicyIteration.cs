using System.Runtime.Intrinsics;

namespace PdeBinaries.Solvers.Kernels;

/// <summary>Solves min((1 - theta A) u - f, u - floor) = 0 for any contact set: pin the nodes in contact, solve, and revise until none moves (Howard, 1960).</summary>
internal static class PolicyIteration
{
    /// <summary>Improves the guess in <paramref name="u"/> to the solution.</summary>
    /// <exception cref="WorkLimitException">The contact set cycles, which an M-matrix rules out.</exception>
    public static void Solve(Tridiagonal a, double theta, ReadOnlySpan<double> f, ReadOnlySpan<double> floor, Span<double> u, Workspace workspace)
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

            system.Factor(Vector512.Create(theta));
            system.Solve(0, theta, source, u);
            bool moved = false;
            for (int i = 0; i < nodes; i++)
            {
                // The margins keep rounding from flipping a node that is indifferent.
                double rounding = 1e-14 * (Math.Abs(u[i]) + Math.Abs(f[i]));
                bool wanted = contact[i] ? f[i] + (theta * a.Apply(u, i)) - u[i] <= rounding * (1 + (theta * (a.Lower[i] + a.Upper[i]))) : u[i] < floor[i] - (100 * rounding);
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
