using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The solution of a claim whose stages all take the contour step, and so extrapolate and bound their own errors
/// (see <see cref="ContourStage"/>). Refinement only chooses how fine their meshes are.
/// </summary>
internal sealed class StagewiseSolution(OneFactorSolver solver, GridSolution solved) : OneFactorSolution
{
    // On cells of this width, in local scales, a jump's error is just under this share of its height.
    private const double UsualFineness = 0.56;
    private const double UsualError = 1e-6;

    /// <summary>A kink's error against that of a jump, in a claim of the same size.</summary>
    private const double KinkShare = 0.1;

    /// <summary>Further stages add no more error, since each is shorter and its kink less likely to be met.</summary>
    private const double MostStagesThatAdd = 12;

    /// <summary>A second try aims at this share of the allowed error, so that a third is rare.</summary>
    private const double RetryAim = 0.4;

    /// <summary>The best solution within the work limit; null if not even the coarsest fits.</summary>
    public static Attempt<OneFactorSolution>? Refine(OneFactorSolver solver, WorkMeter meter) =>
        Refiner.Refine(Attempts(solver, meter), solver.Settings.Allowed, Fallback.LeastErrorUntilStalled);

    public override LocalValue At(double x) =>
        solved.Value.At(x).WithMoreError(solver.Domain.Truncation(solved.Meshes.Count));

    public override double? Change(ClaimProblem bumped, double x) => solver.Change(solved, bumped, x);

    private static IEnumerable<Attempt<OneFactorSolution>> Attempts(OneFactorSolver solver, WorkMeter meter)
    {
        double allowed = solver.Settings.Allowed;
        double fineness = UsualFineness * Rescaling(allowed / ErrorAtUsualFineness(solver), least: 0.2, most: 1.5);
        while (true)
        {
            GridSolution solved = solver.Run(new() { Fineness = fineness, ExtrapolatesStages = true }, meter);
            Attempt<OneFactorSolution> attempt = solver.AsAttempt(new StagewiseSolution(solver, solved));
            yield return attempt;
            fineness *= Rescaling(RetryAim * allowed / attempt.Error, least: 0.4, most: 0.8);
        }
    }

    private static double ErrorAtUsualFineness(OneFactorSolver solver)
    {
        ref readonly ClaimSummary claim = ref solver.Problem.Claim.Summary;
        double stages = Math.Clamp(claim.Depth + solver.Problem.Dynamics.JumpDates.Length, 1, MostStagesThatAdd);
        double height = solver.Domain.Largest * (claim.MayJump ? 1 : KinkShare);
        return UsualError * height * Math.Sqrt(stages);
    }

    /// <summary>The factor on the cells that multiplies the error by a ratio, within limits.</summary>
    private static double Rescaling(double errorRatio, double least, double most) =>
        Math.Clamp(Math.Pow(errorRatio, 1 / SmoothErrorModel.Order), least, most);
}
