using System.Diagnostics;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// Times a solve. A quick one is repeated and its best time kept, which leaves out compilation and noise.
/// </summary>
internal static class RungTimer
{
    private const int FewestRuns = 3;

    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(3);

    /// <summary>A solve that takes this long is not repeated just to make up the fewest runs.</summary>
    private static readonly TimeSpan LongSolve = TimeSpan.FromMilliseconds(100);

    /// <summary>The rung, without its error and order; null if the solve gives nothing.</summary>
    /// <param name="solve">The solve.</param>
    /// <param name="mayCompile">Whether its first run may include compilation, and so must be repeated.</param>
    public static ConvergenceRung? Run(Func<GridPrice?> solve, bool mayCompile)
    {
        TimeSpan best = TimeSpan.MaxValue;
        TimeSpan spent = TimeSpan.Zero;
        for (int runs = 1; ; runs++)
        {
            long start = Stopwatch.GetTimestamp();
            if (solve() is not (double value, GridEffort effort))
            {
                return null;
            }

            TimeSpan took = Stopwatch.GetElapsedTime(start);
            spent += took;
            if (took < best)
            {
                best = took;
            }

            bool isOverBudget = spent > (runs < FewestRuns ? LongSolve : Budget);
            bool onlyCompiled = mayCompile && runs == 1;
            if (isOverBudget && !onlyCompiled)
            {
                return new(effort.Nodes, effort.Steps, value, Error: 0, Order: null, best.TotalSeconds)
                {
                    PsorSweeps = effort.PsorSweeps,
                    StalledSteps = effort.StalledSolves,
                };
            }
        }
    }
}
