using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The solution of a claim that takes time steps. The whole of it is solved on each level of a <see cref="Ladder"/>,
/// and a <see cref="LadderErrorModel"/> extrapolates the results and judges their error.
/// </summary>
internal sealed class LevelLadder(OneFactorSolver solver) : OneFactorSolution
{
    private readonly List<GridSolution> rungs = [];
    private readonly LadderErrorModel model = ModelFor(solver.Problem);
    private GreekLadder? ofGreeks;
    private bool fellShort;

    /// <summary>The best solution within the work limit; null if too few levels fit to judge an error.</summary>
    public static Attempt<OneFactorSolution>? Refine(OneFactorSolver solver, WorkMeter meter)
    {
        var ladder = new LevelLadder(solver);
        Attempt<OneFactorSolution>? last = Refiner.Refine(
            ladder.Climb(meter),
            solver.Settings.Allowed,
            Fallback.Latest
        );
        Shortfall shortfall = last?.Shortfall ?? Shortfall.None;
        if (shortfall == Shortfall.None)
        {
            return last;
        }

        ladder.fellShort = true;
        return solver.AsAttempt(ladder) with { Shortfall = shortfall };
    }

    /// <summary>In a pass that splits the premium, the error is the largest of the value's and its parts'.</summary>
    public override LocalValue At(double x)
    {
        LocalValue whole = Of(static (rung, x) => rung.Value.At(x), x);
        return solver.Settings.SplitsPremium
            ? whole with
            {
                Error = PremiumParts.All.Select(part => PartAt(part, x).Error).Append(whole.Error).Max(),
            }
            : whole;
    }

    /// <summary>
    /// One part of the premium, from its own ladder. It shares the doubt beside an exercise boundary.
    /// </summary>
    public LocalValue PartAt(PremiumPart part, double x) =>
        Of((rung, x) => rung.Value.Part(part).At(x) with { Error = rung.Value.At(x).Error }, x);

    public override (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
    {
        bool contactMayEnd = ReferenceEquals(model, ErrorConstants.EndingContactLadder);
        ofGreeks ??= new(solver, rungs, contactMayEnd);
        return ofGreeks.Measure(quantity);
    }

    private static LadderErrorModel ModelFor(ClaimProblem problem)
    {
        ref readonly ClaimSummary claim = ref problem.Claim.Summary;
        Market market = problem.Dynamics.Market;
        bool boundariesMayMeet =
            claim.NeedsSteps && market.Rate.Minimum(claim.Horizon) < 0 && market.Yield.Minimum(claim.Horizon) < 0;
        bool hasDates = claim.Depth > 1 || problem.Dynamics.NextChange(0, claim.Horizon) < claim.Horizon;
        bool boundaryRestarts = claim.NeedsSteps && hasDates;
        bool exerciseMeetsJump =
            claim.ExerciseJumps || claim is { NeedsSteps: true, MayJump: true, HasBarriers: false };
        if (exerciseMeetsJump || boundariesMayMeet || boundaryRestarts)
        {
            return ErrorConstants.EndingContactLadder;
        }

        return claim.NeedsSteps ? ErrorConstants.FreeBoundaryLadder : ErrorConstants.SmoothLadder;
    }

    /// <summary>Derivatives are noisier than values, so they take the simpler extrapolation.</summary>
    private static LocalValue Derivatives(LocalValue coarse, LocalValue fine)
    {
        // Gamma jumps at the exercise boundary, so it cannot be extrapolated across it.
        bool boundaryCrossedSpot = fine.IsExercised != coarse.IsExercised;
        return boundaryCrossedSpot ? fine : LocalValue.Extrapolate(coarse, fine, ratio: 2, order: 2);
    }

    /// <summary>The finest cell of today's mesh, or less where two levels nearly meet and slopes are rough.</summary>
    private static double FinestCell(GridSolution solved)
    {
        if (solved.Meshes is not [.., Mesh today])
        {
            return 0;
        }

        double scale = today.Finest;
        foreach (Segment segment in today.Segments)
        {
            scale = Math.Min(scale, ErrorConstants.MostSliverRatio * (segment.End - segment.Start));
        }

        return scale / solved.Resolution.Level;
    }

    private LocalValue Of(Func<GridSolution, double, LocalValue> read, double x)
    {
        Span<LocalValue> readings = stackalloc LocalValue[rungs.Count];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = read(rungs[i], x);
        }

        LocalValue last = Extrapolate(readings);
        return fellShort ? last with { Error = ErrorIfUnsettled(last, readings) } : last;
    }

    private IEnumerable<Attempt<OneFactorSolution>> Climb(WorkMeter meter)
    {
        GridSolution Solve(int level) => solver.Run(Resolution.OfLadder(level), meter, rungs.LastOrDefault()?.Meshes);

        foreach (GridSolution rung in Ladder.Climb(Solve, meter))
        {
            rungs.Add(rung);
            if (rungs.Count < model.FewestRungs)
            {
                continue;
            }

            Attempt<OneFactorSolution> attempt = solver.AsAttempt(this);
            yield return attempt;
            bool finerCannotHelp = double.IsInfinity(attempt.Error) || rung.Meshes.Count == 0;
            if (finerCannotHelp)
            {
                yield break;
            }
        }
    }

    /// <summary>The best value from the readings of the first so many rungs, with all its error.</summary>
    private LocalValue Extrapolate(ReadOnlySpan<LocalValue> readings)
    {
        Span<Rung> values = stackalloc Rung[readings.Length];
        Span<Rung> slopes = stackalloc Rung[readings.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            values[i] = new(rungs[i].Resolution.Level, readings[i].Value);
            slopes[i] = new(rungs[i].Resolution.Level, readings[i].Slope);
        }

        GridSolution top = rungs[readings.Length - 1];
        (double best, double ofLadder) = model.BestWithError(values);

        // Values that agree by luck at this point would not agree a few cells away.
        double ofNeighbours = model.LastChangeOf(slopes) * ErrorConstants.CellsOfSlopeChange * FinestCell(top);
        int stages = top.Meshes.Count;
        double neglected = stages > 0 ? ErrorConstants.NegligibleShare * solver.Settings.Allowed : 0;
        double error = ofLadder + ofNeighbours + readings[^1].Error + solver.Domain.Truncation(stages) + neglected;
        return Derivatives(readings[^3], readings[^1]) with { Value = best, Error = error };
    }

    /// <summary>If an earlier level looked about as good, either of the two may be the right one.</summary>
    private double ErrorIfUnsettled(LocalValue last, ReadOnlySpan<LocalValue> readings)
    {
        double error = last.Error;
        for (int count = model.FewestRungs; count < readings.Length; count++)
        {
            LocalValue earlier = Extrapolate(readings[..count]);
            if (earlier.Error < ErrorConstants.UnsettledRatio * last.Error)
            {
                error = Math.Max(error, Math.Abs(last.Value - earlier.Value) + earlier.Error);
            }
        }

        return error;
    }
}
