using System.Runtime.InteropServices;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// Measures quantities on the levels of a <see cref="LevelLadder"/>. Each has a ladder of its own readings, which is
/// extrapolated and judged as the value's is, and climbs as far as it needs. They share the solves of each level.
/// </summary>
/// <param name="solver">The problem.</param>
/// <param name="solved">The levels that the value took.</param>
/// <param name="contactMayEnd">Whether a contact with the obstacle may end between two steps.</param>
internal sealed class GreekLadder(OneFactorSolver solver, List<GridSolution> solved, bool contactMayEnd)
{
    /// <summary>What every level neglects may take this share of a quantity's allowed error.</summary>
    private const double NeglectedShare = 0.1;

    private const double LeastTightening = 1e-5;

    /// <summary>
    /// No error can be judged below this level. It is one above the value's least, so it is affordable.
    /// </summary>
    private const int LeastTopLevel = 16;

    /// <summary>A few cells of this level are about half a standard deviation.</summary>
    private const int LevelOfNearness = 4;

    private readonly WorkMeter meter = new(WorkMeter.GreeksLimit);
    private readonly int levelOfValue = solved[^1].Resolution.Level;
    private readonly int stages = solved[^1].Meshes.Count;
    private readonly List<GridSolution> known = [.. solved];
    private OneFactorSolver solver = solver;

    /// <summary>Whether bumps converge irregularly. A spot beside the exercise boundary shows that too.</summary>
    private readonly bool isRough = contactMayEnd || solved.Exists(IsBesideBoundary);

    /// <summary>The error that all levels share, and so no ladder can see.</summary>
    private double Neglected
    {
        get
        {
            double byStages = stages > 0 ? ErrorConstants.NegligibleShare * solver.Settings.Allowed : 0;
            return ErrorConstants.ShareOfNeglected * (solver.Domain.Truncation(stages) + byStages);
        }
    }

    private LadderErrorModel BumpModel => isRough ? ErrorConstants.RoughBumpLadder : ErrorConstants.BumpLadder;

    public (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
    {
        double roughly = quantity.NeedsSolves
            ? 0
            : quantity.Read(solver.Read(known.LastOrDefault() ?? solved[^1])).Value;
        double excess = Neglected * quantity.Gain(solver.Scale) / (NeglectedShare * quantity.Allowed(roughly));
        if (excess > 1)
        {
            solver = solver.Tightened(Math.Max(1 / (2 * excess), LeastTightening));
            known.Clear();
        }

        return quantity.Refine(Estimates(quantity));
    }

    private static bool IsBesideBoundary(GridSolution rung) =>
        rung.Resolution.Level >= LevelOfNearness && rung.Value.At(0).Error > 0;

    private IEnumerable<(double Value, double Error)> Estimates(Quantity<GridAtSpot> quantity)
    {
        LadderErrorModel model = quantity.NeedsSolves ? BumpModel : ErrorConstants.GreekLadder;
        List<Rung> readings = [];
        for (int level = Ladder.FirstLevel; ; level = quantity.NeedsSolves ? 2 * level : Ladder.After(level))
        {
            GridSolution rung = At(level);
            GridAtSpot reading = solver.Read(rung);
            (double value, double ofReading) = quantity.Read(reading);
            readings.Add(new(level, value));

            // The levels that the value took cost nothing to read, so a quantity takes them all.
            bool nextIsFree =
                !quantity.NeedsSolves && level < levelOfValue && known.Exists(other => other.Resolution.Level > level);
            if (readings.Count < model.FewestRungs || nextIsFree)
            {
                continue;
            }

            (double best, double ofLadder) = model.BestWithError(CollectionsMarshal.AsSpan(readings));
            double ofNeglected = Neglected * quantity.Gain(solver.Scale);

            // Beside a free boundary the slope's error shows how much the value's can change over the mesh's scale.
            double ofBoundary = reading.Local.SlopeError * rung.Scale * quantity.Gain(rung.Scale);
            double luck = quantity.NeedsSolves ? ErrorConstants.LuckOfBump : ErrorConstants.LuckOfSpotGreek;
            double ofLuck = stages > 0 ? luck * quantity.Allowed(best) : 0;
            yield return (best, ofLadder + ofReading + ofNeglected + ofBoundary + ofLuck);
            if (stages == 0)
            {
                yield break;
            }
        }
    }

    /// <exception cref="WorkLimitException">The level is not solved yet, and is beyond the work limit.</exception>
    private GridSolution At(int level)
    {
        if (known.Find(rung => rung.Resolution.Level == level) is not { } found)
        {
            found = solver.Run(
                Resolution.OfLadder(level),
                level <= LeastTopLevel ? new(WorkMeter.FixedGridLimit) : meter,
                known.LastOrDefault()?.Meshes
            );
            known.Add(found);
        }

        return found;
    }
}
