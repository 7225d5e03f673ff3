using PdeBinaries.Products.Formulas;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// A claim as it is if nobody ever exercises early. A part that has no such right stays the same object.
/// </summary>
internal sealed class WithoutRights : ClaimMemo<Claim>
{
    public static Claim Of(Claim claim) => new WithoutRights().Held(claim);

    /// <summary>
    /// Whether what early exercise adds is a sum of gains. It is not where some other choice depends on a later right.
    /// </summary>
    public static bool GainsAddUp(Claim claim)
    {
        var walk = new WithoutRights();
        return claim.AllParts().All(part => part is not Choice { IsEarlyExercise: false } || walk.Held(part) == part);
    }

    public override Claim Visit(Payment payment, double time) => payment;

    public override Claim Visit(SmoothPayment payment, double time) => payment;

    public override Claim Visit(DelayedPayment payment, double time) => payment;

    public override Claim Visit(Portfolio portfolio, double time)
    {
        (double, Claim)[] held = Array.ConvertAll(portfolio.Holdings, holding =>
            (holding.Quantity, Held(holding.Claim))
        );
        return held.SequenceEqual(portfolio.Holdings) ? portfolio : new Portfolio(held);
    }

    public override Claim Visit(PowerUnits units, double time) =>
        Held(units.Unit) is var unit && unit != units.Unit ? new PowerUnits(units.Power, unit) : units;

    public override Claim Visit(Choice choice, double time)
    {
        Claim first = Held(choice.First);
        Claim second = Held(choice.Second);
        if (choice.IsEarlyExercise)
        {
            return second;
        }

        return first == choice.First && second == choice.Second ? choice : new Choice(first, second);
    }

    public override Claim Visit(Branch branch, double time)
    {
        Claim below = Held(branch.Below);
        Claim above = Held(branch.Above);
        return below == branch.Below && above == branch.Above
            ? branch
            : new Branch(branch.Level, below, above, branch.TieGoesAbove);
    }

    public override Claim Visit(Period period, double time)
    {
        Claim then = Held(period.Then);
        ContinuousBarrier? lower = Held(period.Lower);
        ContinuousBarrier? upper = Held(period.Upper);
        bool isSame = period.Exercise is null && then == period.Then && lower == period.Lower && upper == period.Upper;
        return isSame ? period : new Period(period.Until, then, lower, upper);
    }

    /// <summary>The result does not depend on the time, so every part is looked up at the same one.</summary>
    private Claim Held(Claim claim) => Of(claim, time: 0);

    private ContinuousBarrier? Held(ContinuousBarrier? barrier) =>
        barrier is null ? null : barrier with { Delivers = Held(barrier.Delivers) };
}
