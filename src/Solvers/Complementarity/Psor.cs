using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>Projected successive over-relaxation (Cryer, 1971) for min((1 - theta A) u - f, u - floor) = 0.</summary>
internal static class Psor
{
    /// <summary>Relaxes the guess in <paramref name="u"/> until no row's residual is above a bound, which by the maximum principle then bounds the error.</summary>
    /// <returns>Whether it got there, and the sweeps that it took.</returns>
    public static (bool Converged, int Sweeps) Solve(Tridiagonal a, double theta, ReadOnlySpan<double> f, Obstacle obstacle, double allowed, Span<double> u, Workspace workspace)
    {
        using Workspace.Scope scope = workspace.Open();
        int nodes = u.Length;
        Span<double> inverse = workspace.Take(nodes), relaxation = workspace.Take(nodes);
        double longestWave = Math.Cos(Math.PI / nodes);
        for (int i = 0; i < nodes; i++)
        {
            // Young's optimum, from the Jacobi radius that this row would have on an even grid.
            inverse[i] = 1 / (1 + (theta * (a.Decay[i] + a.Lower[i] + a.Upper[i])));
            double jacobi = Math.Min(1, 2 * theta * Math.Sqrt(Math.Max(0, a.Lower[i] * a.Upper[i])) * inverse[i]) * longestWave;
            relaxation[i] = 2 / (1 + Math.Sqrt(1 - (jacobi * jacobi)));
            u[i] = Math.Max(u[i], obstacle.Floor[i]);
        }

        int most = 100 + (2 * nodes);
        for (int sweep = 1; sweep <= most; sweep++)
        {
            double worst = 0;
            for (int i = 0; i < nodes; i++)
            {
                double floor = obstacle.Floor[i], residual = f[i] + (theta * a.Apply(u, i)) - u[i], move = residual * inverse[i];
                bool fromBelow = i == nodes - 1 || (i > 0 && u[i - 1] - obstacle.Floor[i - 1] < u[i + 1] - obstacle.Floor[i + 1]);
                double plain = u[i] + move - floor, rise = obstacle.Rise(fromBelow)[i];
                if (plain < rise)
                {
                    double settled = floor + Obstacle.Excess(plain, theta * (fromBelow ? a.Lower[i] : a.Upper[i]) * inverse[i], rise);
                    (residual, u[i]) = ((settled - u[i]) / inverse[i], settled);
                }
                else
                {
                    u[i] = Math.Max(floor, u[i] + (relaxation[i] * move));
                }

                worst = Math.Max(worst, Math.Abs(residual));
            }

            if (worst <= allowed)
            {
                return (true, sweep);
            }
        }

        return (false, most);
    }
}
