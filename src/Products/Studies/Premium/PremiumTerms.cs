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
    public static PremiumTerms? ByPde(Contract contract, Market market, double allowed, SolverChoice choice)
    {
        var solver = new OneFactorSolver(new(contract.Claim!, market), new(allowed, choice) { SplitsPremium = true });
        if (LevelLadder.Refine(solver, new(WorkMultiple * WorkMeter.UsualLimit))?.Result is not LevelLadder ladder)
        {
            return null;
        }

        Estimate Solved(PremiumPart part)
        {
            LocalValue today = ladder.PartAt(part, x: 0);
            return new(today.Value, today.Error);
        }

        if (contract is not Option option)
        {
            // An issuer's right makes a part negative.
            return new(
                Solved(PremiumPart.Carry),
                Solved(PremiumPart.LocalTime),
                Solved(PremiumPart.AtBarrier),
                Solved(PremiumPart.AtDates)
            );
        }

        // A part that an option's terms rule out is exactly zero, and no part is less.
        Estimate Of(PremiumPart part, bool canArise) =>
            canArise && Solved(part) is var solved ? solved with { Value = Math.Max(solved.Value, 0) } : default;

        bool isAmerican = option.Exercise == ExerciseStyle.American;
        return new(
            Of(PremiumPart.Carry, isAmerican),
            Of(PremiumPart.LocalTime, isAmerican && option.BinaryPayoff is not null),
            Of(PremiumPart.AtBarrier, isAmerican && option.Barrier?.OnceAlive is not null),
            Of(
                PremiumPart.AtDates,
                !isAmerican || option.Maturity.IsDelayed || !market.DividendsUntil(option.Expiry).IsEmpty
            )
        );
    }
}
