using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers;

/// <summary>
/// Projected successive over-relaxation (Cryer, SIAM J. Control 9, 1971). Each sweep visits every node in turn, moves
/// it past the value that would satisfy its own row, and lifts it onto the obstacle if it has fallen below.
/// </summary>
/// <remarks>
/// It stops when no row's residual is above a bound, which by the maximum principle then bounds the error. Beside a
/// very thin cell any such iteration stalls; a direct solver then finishes the step, and a study counts it.
/// </remarks>
public sealed class Psor : ComplementaritySolver
{
    internal static readonly Psor Instance = new();

    /// <summary>A sweep costs about half a direct solve.</summary>
    private const double PassesOfSweep = 0.5;

    internal override bool UsesSmoothFit => true;

    /// <summary>The best relaxation, given the spectral radius of Jacobi's iteration (Young, 1954).</summary>
    internal static double OptimalRelaxation(double jacobiRadius) =>
        2 / (1 + Math.Sqrt(1 - (jacobiRadius * jacobiRadius)));

    /// <summary>Sweeps until the residuals are small, or the rows' limit comes.</summary>
    internal static PsorOutcome Relax<TRows>(in ComplementarityProblem problem, scoped TRows rows)
        where TRows : IPsorRows, allows ref struct
    {
        Span<double> u = problem.Values;
        ReadOnlySpan<double> obstacle = problem.Obstacle.Values;
        for (int node = 0; node < u.Length; node++)
        {
            u[node] = Math.Max(u[node], obstacle[node]);
        }

        for (int sweep = 1; sweep <= rows.MostSweeps; sweep++)
        {
            if (Sweep(problem, rows))
            {
                return new(Converged: true, sweep);
            }
        }

        return new(Converged: false, rows.MostSweeps);
    }

    internal override void Solve(in ComplementarityProblem problem)
    {
        WorkMeter meter = problem.Resources.Meter;
        PsorOutcome outcome = problem.Operator.Relax(problem);
        meter.PsorSweeps += outcome.Sweeps;
        meter.Spend(problem.Values.Length, PassesOfSweep * outcome.Sweeps);
        if (!outcome.Converged)
        {
            meter.StalledSolves++;
            problem.Operator.ExactSolver.Solve(problem);
        }
    }

    /// <summary>Visits every node once: in one run on a line, and in two for each row of a plane.</summary>
    /// <returns>Whether every residual was small enough.</returns>
    private static bool Sweep<TRows>(in ComplementarityProblem problem, scoped TRows rows)
        where TRows : IPsorRows, allows ref struct
    {
        Span<double> u = problem.Values;
        ReadOnlySpan<double> f = problem.RightSide;
        ReadOnlySpan<double> obstacle = problem.Obstacle.Values;
        double weight = problem.Weight;
        double allowed = problem.Resources.Residual;
        double allowedShare = problem.Resources.RelativeResidual;
        bool converged = true;
        for (int run = 0; run < rows.Runs; run++)
        {
            (int first, int end, int stride) = rows.Run(run);
            for (int i = first; i < end; i += stride)
            {
                double residual = f[i] + (weight * rows.Apply(u, i)) - u[i];
                double gaussSeidelMove = residual * rows.InverseDiagonal(i);
                double excess = u[i] + gaussSeidelMove - obstacle[i];
                SmoothFit fit = rows.SmoothFitAt(u, i);
                if (fit.Reaches(excess))
                {
                    // The projection: onto the obstacle, or just above it beside the free boundary.
                    double projected = obstacle[i] + fit.ExcessWithGhost(excess);
                    residual = (projected - u[i]) / rows.InverseDiagonal(i);
                    u[i] = projected;
                }
                else
                {
                    // The over-relaxation.
                    u[i] = Math.Max(obstacle[i], u[i] + (rows.Relaxation(i) * gaussSeidelMove));
                }

                converged &= Math.Abs(residual) <= allowed + (allowedShare * Math.Abs(u[i]));
            }
        }

        return converged;
    }
}
