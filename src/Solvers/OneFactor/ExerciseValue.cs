using System.Diagnostics;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// What an exercise right pays, over a range of log-prices. It serves a whole stage, so unlike the induction it leaves
/// out no branch that is out of reach at one time.
/// </summary>
internal sealed class ExerciseValue(RollbackContext context) : IClaimVisitor<Bounds, SpotFunction>
{
    private double Spot => context.Dynamics.Market.Spot;

    public static SpotFunction Over(Claim exercise, Bounds range, RollbackContext context) =>
        exercise.Accept(new ExerciseValue(context), range with { Deviation = double.PositiveInfinity });

    public SpotFunction Visit(Payment payment, Bounds range) => PowerSum.Of(payment, Spot);

    public SpotFunction Visit(SmoothPayment payment, Bounds range) => new SmoothAmount(payment, Spot);

    public SpotFunction Visit(DelayedPayment payment, Bounds range) =>
        Visit(payment.In(context.Dynamics.Market), range);

    public SpotFunction Visit(Portfolio portfolio, Bounds range) =>
        new WeightedSum(
            Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, holding.Claim.Accept(this, range)))
        );

    public SpotFunction Visit(PowerUnits units, Bounds range) =>
        new PowerProduct(units.Power, Spot, units.Unit.Accept(this, range));

    public SpotFunction Visit(Choice choice, Bounds range)
    {
        SpotFunction first = choice.First.Accept(this, range);
        SpotFunction second = choice.Second.Accept(this, range);
        return PointwiseMax.Of(first, second, new(range, Negligible: 0, Level: 1), context.Workspace);
    }

    public SpotFunction Visit(Branch branch, Bounds range)
    {
        SpotFunction below = branch.Below.Accept(this, range);
        SpotFunction above = branch.Above.Accept(this, range);
        return new Spliced(context.Dynamics.LogOf(branch.Level), below, above, branch.TieGoesAbove);
    }

    public SpotFunction Visit(Period period, Bounds range) =>
        throw new UnreachableException("An exercise right pays at once.");
}
