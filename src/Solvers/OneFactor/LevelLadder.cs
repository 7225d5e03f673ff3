using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// Refines a chain that takes time steps, by solving the whole of it at levels 2, 3, 4, 6, 8, 12 and so on. Extrapolation
/// cancels the error of order 2 and the next, which a free boundary crossing the time steps makes of order 2.5. What is
/// left is irregular, so the error asks three extrapolations in a row to agree, and never claims more than a set gain
/// over the simpler values.
/// </summary>
internal sealed class LevelLadder(OneFactorSolver solver) : OneFactorSolution
{
    private const double Fineness = 0.9;
    private const int FewestRungs = 6;

    /// <summary>The share of the allowed error that all the stages' negligible errors come to.</summary>
    private const double NegligibleShare = 0.02;

    private readonly List<GridSolution> rungs = [];
    private bool gaveUp;

    /// <summary>The best solution within the work limit; null if too few levels fit to judge an error.</summary>
    public static OneFactorSolution? Climb(OneFactorSolver solver, WorkMeter meter)
    {
        var ladder = new LevelLadder(solver);
        try
        {
            for (int level = 2; ; level = (level & (level - 1)) == 0 ? level * 3 / 2 : level * 4 / 3)
            {
                double before = meter.Spent;
                var resolution = new Resolution { Fineness = Fineness, Level = level, TimeLevel = level };
                ladder.rungs.Add(solver.Run(resolution, meter, ladder.rungs.Count > 0 ? ladder.rungs[^1].Meshes : null));
                if (ladder.rungs.Count < FewestRungs)
                {
                    continue;
                }

                // The next level costs about twice this one.
                double worst = solver.Worst(ladder);
                if (worst <= solver.Settings.Allowed || double.IsInfinity(worst) || meter.Spent == before)
                {
                    return ladder;
                }

                if (1.7 * (meter.Spent - before) > meter.Left)
                {
                    break;
                }
            }
        }
        catch (WorkLimitException)
        {
            // The levels so far stand.
        }

        ladder.gaveUp = true;
        return ladder.rungs.Count >= FewestRungs ? ladder : null;
    }

    public override LocalValue At(double x)
    {
        LocalValue last = Judged(rungs.Count - 1, x);
        double error = last.Error;
        for (int rung = FewestRungs - 1; gaveUp && rung < rungs.Count - 1; rung++)
        {
            // If an earlier level looked better, the ladder has not settled, and either of the two may be the right one.
            LocalValue earlier = Judged(rung, x);
            error = earlier.Error < 2 * last.Error ? Math.Max(error, Math.Abs(last.Value - earlier.Value) + earlier.Error) : error;
        }

        return last with { Error = error };
    }

    public override double? Sensitivity(ClaimProblem bumped, double x)
    {
        double? fine = solver.Change(rungs[^1], bumped, x);
        return fine + ((fine - solver.Change(rungs[^3], bumped, x)) / 3);
    }

    private LocalValue Judged(int top, double x)
    {
        LocalValue finest = rungs[top].Value.At(x), plain = Richardson(top, x), best = Extrapolated(top, x);
        LocalValue previous = Extrapolated(top - 1, x), older = Extrapolated(top - 2, x);

        // The node on a jump leaves the floor at a moment between two steps, an error that falls too slowly to discount the past.
        (double lastWeight, double olderWeight) = solver.Problem.Claim.Summary.ExerciseJumps ? (2, 1) : (1, 0.25);
        double unsettled = (lastWeight * Math.Abs(best.Value - previous.Value)) + (olderWeight * Math.Abs(previous.Value - older.Value));
        double claimed = (0.5 * Math.Abs(best.Value - plain.Value)) + (0.004 * Math.Abs(best.Value - finest.Value));

        // Values that agree by luck at this point would not agree a cell away.
        double nearby = Math.Abs(best.Slope - previous.Slope) * Cell(rungs[top]);
        int stages = rungs[top].Meshes.Count;

        // Derivatives are noisier than values, and take the gentler extrapolation; none if the exercise boundary, where
        // theta is exactly 0 on one side and gamma jumps, has passed between the two levels.
        LocalValue smooth = finest.Theta == 0 == (rungs[top - 2].Value.At(x).Theta == 0) ? plain : finest;
        return smooth with { Value = best.Value, Error = unsettled + claimed + nearby + finest.Error + solver.Domain.Truncation(stages) + (stages > 0 ? NegligibleShare * solver.Settings.Allowed : 0) };
    }

    /// <summary>About the width of a cell at the spot, or less where two levels nearly coincide and slopes are rough.</summary>
    private static double Cell(GridSolution pass)
    {
        double scale = pass.Meshes.Count == 0 ? 0 : pass.Meshes[^1].Finest;
        foreach (Segment segment in pass.Meshes.Count == 0 ? [] : pass.Meshes[^1].Segments)
        {
            scale = Math.Min(scale, 30 * (segment.End - segment.Start));
        }

        return 3 * scale / pass.Resolution.Level;
    }

    private LocalValue Richardson(int rung, double x)
    {
        LocalValue fine = rungs[rung].Value.At(x);
        return fine + (1.0 / 3 * (fine + (-1 * rungs[rung - 2].Value.At(x))));
    }

    /// <summary>Cancels the second-order error and the next, from a rung and the ones one and three below it.</summary>
    private LocalValue Extrapolated(int rung, double x)
    {
        (GridSolution fine, GridSolution middle, GridSolution coarse) = (rungs[rung], rungs[rung - 1], rungs[rung - 3]);
        (double Second, double Next) Excess(GridSolution pass)
        {
            double ratio = (double)fine.Resolution.Level / pass.Resolution.Level;
            return ((ratio * ratio) - 1, (ratio * ratio * (solver.Problem.Claim.Summary.NeedsSteps ? Math.Sqrt(ratio) : ratio)) - 1);
        }

        ((double a, double b), (double c, double d)) = (Excess(middle), Excess(coarse));
        double toMiddle = (c - d) / ((a * d) - (b * c)), toCoarse = (b - a) / ((a * d) - (b * c));
        LocalValue top = fine.Value.At(x);
        return top + (toMiddle * (middle.Value.At(x) + (-1 * top))) + (toCoarse * (coarse.Value.At(x) + (-1 * top)));
    }
}
