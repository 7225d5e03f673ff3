using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A contract that is nothing more than its claim.</summary>
internal sealed class ComposedContract(Claim claim, Payoff? measure = null) : Contract
{
    public override double Expiry => claim.Horizon;

    internal override Claim Claim => claim;

    internal override Payoff? Measure => measure;

    internal override ExerciseRules? ExerciseRulesIn(Market market) =>
        claim is Period { Exercise: not null, Then.Horizon: 0 } ? new(this, market) : null;
}
