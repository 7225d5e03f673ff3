using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A contract that is nothing more than its claim.</summary>
internal class ComposedContract(Claim claim, Payoff? measure = null) : Contract
{
    public override double Expiry => claim.Horizon;

    internal override Claim Claim => claim;

    internal override Payoff? Measure => measure;

    internal override Contract? WithoutEarlyExercise =>
        WithoutRights.Of(claim) is var held && held != claim ? new ComposedContract(held, measure) : null;

    internal override ExerciseRules? ExerciseRulesIn(Market market) => ComposedExerciseRules.Of(this, market);
}

/// <summary>A product of the catalogue whose choices, such as a compound option's, are no early exercise.</summary>
internal sealed class NamedProduct(Claim claim) : Contract
{
    public override double Expiry => claim.Horizon;

    internal override Claim Claim => claim;
}
