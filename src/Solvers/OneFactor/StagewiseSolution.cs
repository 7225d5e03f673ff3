using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The solution of a claim whose stages all take the contour step, and so extrapolate and estimate their own errors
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

    /// <summary>The contour step's own error leaves no room below this share of the claim's size.</summary>
    private const double LeastRelativeError = 2e-12;

    /// <summary>The solution that an earlier quantity needed, which serves the later ones too.</summary>
    private StagewiseSolution? finer;

    private bool hasTriedFiner;

    /// <summary>The best solution within the work limit; null if not even the coarsest fits.</summary>
    public static Attempt<OneFactorSolution>? Refine(OneFactorSolver solver, WorkMeter meter) =>
        Refiner.Refine(Attempts(solver, meter), solver.Settings.Allowed, Fallback.LeastErrorUntilStalled);

    public override LocalValue At(double x) =>
        solved.Value.At(x).WithMoreError(solver.Domain.Truncation(solved.Meshes.Count));

    /// <summary>
    /// The stages give the errors of the derivatives in the spot. The value's error is smooth in any other input too,
    /// so its derivative there is within its bar over the input's scale.
    /// </summary>
    public override (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
    {
        StagewiseSolution solution = this;
        while (quantity.NeedsSolves && solution.finer is { } known && solution.MayFallShort(quantity))
        {
            solution = known;
        }

        (double Value, double Error) best = (double.NaN, double.PositiveInfinity);
        while (true)
        {
            (double value, double ofReading, double ofGrid) = solution.Read(quantity);
            if (!(ofReading + ofGrid < best.Error))
            {
                return best;
            }

            best = (value, ofReading + ofGrid);
            double room = Math.Max(quantity.Allowed(value) - ofReading, ofReading);
            if (ofGrid <= room || solution.Finer(RetryAim * room / ofGrid) is not { } next)
            {
                return best;
            }

            solution = next;
        }
    }

    private bool MayFallShort(Quantity<GridAtSpot> quantity) =>
        solved.Value.At(0).Error * quantity.Gain(solver.Scale) > quantity.Allowed(0);

    /// <returns>The quantity, the error that no finer grid would lower, and the rest.</returns>
    private (double Value, double OfReading, double OfGrid) Read(Quantity<GridAtSpot> quantity)
    {
        (double value, double error) = quantity.Read(solver.Read(solved));
        double truncation = ErrorConstants.ShareOfNeglected * solver.Domain.Truncation(solved.Meshes.Count);
        double gain = quantity.Gain(solver.Scale);
        return quantity.NeedsSolves
            ? (value, error, (solved.Value.At(0).Error + truncation) * gain)
            : (value, 0, error + (truncation * gain));
    }

    /// <summary>A solution with a share of this one's error, or the one made earlier; null if none is better.</summary>
    private StagewiseSolution? Finer(double share)
    {
        if (hasTriedFiner)
        {
            return finer;
        }

        hasTriedFiner = true;
        double error = At(0).Error;
        double allowed = Math.Max(share * error, LeastRelativeError * solver.Domain.Largest);
        Attempt<OneFactorSolution>? attempt =
            allowed < error
                ? Refine(solver.Tightened(allowed / solver.Settings.Allowed), new(WorkMeter.GreeksLimit))
                : null;
        if (attempt?.Error < error)
        {
            finer = (StagewiseSolution)attempt.Value.Result;
            finer.hasTriedFiner = attempt.Value.Shortfall != Shortfall.None;
        }

        return finer;
    }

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
