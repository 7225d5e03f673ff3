namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Refines a chain whose stages are all smooth, and so extrapolate and bound their own errors (see <see cref="ContourStage"/>).</summary>
internal sealed class StagewiseSolution(OneFactorSolver solver, GridSolution pass) : OneFactorSolution
{
    /// <summary>The order of the error that the stages report.</summary>
    private const double Order = 6;

    /// <summary>The cell width, in local scales, at which a jump's error is just under a millionth of its height.</summary>
    private const double UsualFineness = 0.56;

    /// <summary>A kink's error against that of a jump, in a claim of the same size.</summary>
    private const double KinkShare = 0.1;

    /// <summary>The best solution within the work limit; null if not even the coarsest fits.</summary>
    public static OneFactorSolution? Refine(OneFactorSolver solver, WorkMeter meter)
    {
        double allowed = solver.Settings.Allowed, stages = solver.Problem.Claim.Summary.Depth + solver.Problem.Dynamics.JumpDates.Length;

        // Past a dozen stages their errors add no more, since each is shorter and its kink less likely to be met.
        double roughness = solver.Domain.Largest * (solver.Problem.Claim.Summary.MayJump ? 1 : KinkShare);
        double fineness = UsualFineness * Math.Clamp(Math.Pow(allowed / (1e-6 * roughness * Math.Sqrt(Math.Clamp(stages, 1, 12))), 1 / Order), 0.2, 1.5);
        (OneFactorSolution? best, double least) = (null, double.PositiveInfinity);
        try
        {
            for (int setbacks = 0; setbacks < 3;)
            {
                var solution = new StagewiseSolution(solver, solver.Run(new() { Fineness = fineness }, meter));
                double error = solver.Worst(solution);
                if (error <= allowed)
                {
                    return solution;
                }

                // An error that stops falling is rounding, which no finer grid will mend.
                setbacks += error < 0.7 * least ? 0 : 1;
                (best, least) = error < least || best is null ? (solution, error) : (best, least);
                fineness *= Math.Clamp(Math.Pow(0.4 * allowed / error, 1 / Order), 0.4, 0.8);
            }
        }
        catch (WorkLimitException)
        {
            // The best solution so far stands, with its own error.
        }

        return best;
    }

    public override LocalValue At(double x) => pass.Value.At(x) + new LocalValue(0, Error: solver.Domain.Truncation(pass.Meshes.Count));

    public override double? Sensitivity(ClaimProblem bumped, double x) => solver.Change(pass, bumped, x);
}
