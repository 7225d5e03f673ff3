using PdeBinaries.Analytic;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// A vanilla's carry, over the boundary of ever finer grids and extrapolated. A boundary's own error is irregular, but
/// the true carry is the true premium, so the distance to the computed premium bounds the error.
/// </summary>
internal static class VanillaCarry
{
    private const int CoarseCells = 100;
    private const int CoarseSteps = 50;
    private const int FinestLevel = 64;

    /// <summary>The solver's errors other than the grid's take one part in this many of the allowed error.</summary>
    private const double SolverParts = 10;

    /// <summary>No grid can bring the error under the premium's own, so this multiple of that is enough.</summary>
    private const double NearPremiumError = 1.5;

    /// <summary>Null if no grid fits the work limit.</summary>
    public static Estimate? Of(ExerciseRules rules, PremiumIntegrals integrals, Estimate premium, double allowed)
    {
        IEnumerable<Attempt<double>> Attempts()
        {
            List<Rung> ladder = [];
            for (int level = 2; level <= FinestLevel; level *= 2)
            {
                var grid = new HistoryGrid(CoarseCells, CoarseSteps, allowed / SolverParts) { Level = level };
                if (ExerciseHistory.Of(rules, grid) is not { } history)
                {
                    yield break;
                }

                ladder.Add(new(level, integrals.CarryOver(history).Value));
                double carry = Extrapolation.SecondOrder(rungsDown: 1).Of([.. ladder]);
                yield return new(carry, Math.Abs(carry - premium.Value) + premium.Error);
            }
        }

        double goodEnough = Math.Max(allowed, NearPremiumError * premium.Error);
        return Refiner.Refine(Attempts(), goodEnough, Fallback.LeastError) is { } best
            ? new(best.Result, best.Error)
            : null;
    }
}
