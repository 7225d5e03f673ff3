using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Studies;

/// <summary>The four parts of an early-exercise premium, each with an error of its own.</summary>
internal readonly record struct PremiumTerms(
    Estimate Carry,
    Estimate LocalTime,
    Estimate AtBarrier = default,
    Estimate AtDates = default
)
{
    /// <summary>Four more equations are solved beside the value's, so they get this many times its work.</summary>
    private const double WorkMultiple = 3;

    public Estimate Sum => Carry.Plus(LocalTime).Plus(AtBarrier).Plus(AtDates);

    /// <summary>Each by its own linear PDE, in any market. Null if no grid fits the work limit.</summary>
    public static PremiumTerms? ByPde(Option option, Market market, double allowed, SolverChoice choice)
    {
        var solver = new OneFactorSolver(new(option.Claim, market), new(allowed, choice) { SplitsPremium = true });
        if (LevelLadder.Refine(solver, new(WorkMultiple * WorkMeter.UsualLimit))?.Result is not LevelLadder ladder)
        {
            return null;
        }

        // A part that the terms rule out is exactly zero, and no part is less.
        Estimate Of(PremiumPart part, bool canArise)
        {
            LocalValue today = ladder.PartAt(part, x: 0);
            return canArise ? new(Math.Max(today.Value, 0), today.Error) : default;
        }

        bool isAmerican = option.Exercise == ExerciseStyle.American;
        return new(
            Of(PremiumPart.Carry, isAmerican),
            Of(PremiumPart.LocalTime, isAmerican && option.BinaryPayoff is not null),
            Of(PremiumPart.AtBarrier, isAmerican && option.Barrier?.OnceAlive is not null),
            Of(PremiumPart.AtDates, !isAmerican || !market.DividendsUntil(option.Expiry).IsEmpty)
        );
    }
}
