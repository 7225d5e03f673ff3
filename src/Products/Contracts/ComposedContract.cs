using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A contract that is nothing more than its parts.</summary>
internal sealed class ComposedContract(Claim claim, Payoff? measure = null) : Contract
{
    public override double Expiry => claim.Horizon;

    internal override Claim Claim => claim;

    internal override Payoff? Measure => measure;

    /// <summary>Takes its size from its largest part if all pay the same power of the price, and else from the spot.</summary>
    public static ComposedContract Of(Claim claim, params ReadOnlySpan<Contract> parts)
    {
        Payoff? largest = null;
        foreach (Contract part in parts)
        {
            if (part == Nothing)
            {
                continue;
            }

            Payoff measure = part.Measure ?? Payoff.Asset;
            if (measure.Payment.Terms is not [var term] || (largest is not null && largest.Payment.Terms[0].Power != term.Power))
            {
                return new(claim);
            }

            largest = largest is null || Math.Abs(term.Coefficient) > Math.Abs(largest.Payment.Terms[0].Coefficient) ? measure : largest;
        }

        return new(claim, largest);
    }
}
