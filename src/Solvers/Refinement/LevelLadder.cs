using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Stages;

namespace PdeBinaries.Solvers.Refinement;

/// <summary>
/// Refines a chain that takes time steps: it solves the whole of it at levels 2, 3, 4, 6, 8, 12 and so on, and
/// extrapolates each with the one half as fine. A free boundary leaves an irregular remainder, so the error asks
/// three extrapolations in a row to agree, and never claims more than a set gain over the finest grid.
/// </summary>
internal sealed class LevelLadder(Solver solver) : Solution
{
    private const int FewestRungs = 5;

    private readonly List<Pass> rungs = [];

    /// <summary>The best solution within the work limit; null if too few levels fit to judge an error.</summary>
    public static Solution? Climb(Solver solver, WorkMeter meter)
    {
        var ladder = new LevelLadder(solver);
        try
        {
            for (int level = 2; ; level = (level & (level - 1)) == 0 ? level * 3 / 2 : level * 4 / 3)
            {
                double before = meter.Spent;
                var resolution = new Resolution { Fineness = Tuning.StepFine, Level = level, TimeLevel = level };
                ladder.rungs.Add(solver.Run(resolution, meter, ladder.rungs.Count > 0 ? ladder.rungs[^1].Meshes : null));
                if (Tuning.Trace > 0) { Console.Error.WriteLine($"  level {level} nodes {ladder.rungs[^1].Nodes} raw {ladder.rungs[^1].Value.At(0).Value:F9} extrap {(ladder.rungs.Count > 2 ? ladder.Extrapolated(1, 0).Value : 0):F9} err/allowed {(ladder.rungs.Count >= FewestRungs ? solver.Worst(ladder) / solver.Settings.Allowed : 0):G3} work {meter.Spent}"); }
                if (ladder.rungs.Count >= FewestRungs && (solver.Worst(ladder) is var worst && (worst <= solver.Settings.Allowed || double.IsInfinity(worst)) || 1.7 * (meter.Spent - before) > meter.Left))
                {
                    return ladder;
                }
            }
        }
        catch (WorkLimitException)
        {
            return ladder.rungs.Count >= FewestRungs ? ladder : null;
        }
    }

    public override Jet At(double x)
    {
        Jet finest = rungs[^1].Value.At(x), best = Extrapolated(1, x);
        double previous = Extrapolated(2, x).Value, older = Extrapolated(3, x).Value;
        double error = Math.Max(Math.Max(1.5 * Math.Abs(best.Value - previous), 0.5 * Math.Abs(previous - older)), 0.02 * Math.Abs(best.Value - finest.Value));
        return best with { Error = error + solver.Cone.Truncation(rungs[^1].Meshes.Count) + (rungs[^1].Meshes.Count > 0 ? 0.01 * solver.Settings.Allowed : 0) };
    }

    public override double Revalue(Problem bumped, double x)
    {
        double fine = solver.Rerun(rungs[^1], bumped, x);
        return fine + ((fine - solver.Rerun(rungs[^3], bumped, x)) / 3);
    }

    private Jet Extrapolated(int fromTop, double x)
    {
        Jet fine = rungs[^fromTop].Value.At(x);
        return fine + (1.0 / 3 * (fine + (-1 * rungs[^(fromTop + 2)].Value.At(x))));
    }
}
