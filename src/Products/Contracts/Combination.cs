using System.Runtime.CompilerServices;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// A sum, choice or branch of contracts that are all acquired at once. If that is today, each part keeps what a market
/// settles about its early exercise, and with that its formula and its quickest PDE.
/// </summary>
/// <param name="parts">The contracts, each of which has a claim.</param>
/// <param name="combine">Makes the whole claim from those of the parts.</param>
/// <param name="measure">The payoff that gives its size.</param>
internal class Combination(Contract[] parts, Func<Claim[], Claim> combine, Payoff? measure)
    : ComposedContract(combine(Array.ConvertAll(parts, part => part.Claim!)), measure)
{
    private readonly Contract[] parts = parts;
    private readonly Func<Claim[], Claim> combine = combine;

    internal override bool MayHaveKnownExercise { get; } = Array.Exists(parts, part => part.MayHaveKnownExercise);

    internal override Claim ClaimIn(Market market) => Recombine(this, part => part.ClaimIn(market)!, []);

    internal override Claim ClaimForFormulas(Market market) =>
        Recombine(this, part => part.ClaimForFormulas(market)!, []);

    /// <summary>Builds the claim anew from what each part makes of itself. A part that is shared stays so.</summary>
    private static Claim Recombine(Contract contract, Func<Contract, Claim> claimOf, Dictionary<Contract, Claim> known)
    {
        if (!contract.MayHaveKnownExercise)
        {
            return contract.Claim!;
        }

        if (known.TryGetValue(contract, out Claim? claim))
        {
            return claim;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return DeepRecursion.OnFreshStack(() => Recombine(contract, claimOf, known));
        }

        claim = contract is Combination whole
            ? whole.combine(Array.ConvertAll(whole.parts, part => Recombine(part, claimOf, known)))
            : claimOf(contract);
        known[contract] = claim;
        return claim;
    }
}

/// <summary>A quantity of one contract.</summary>
internal sealed class Multiple(double quantity, Contract contract)
    : Combination(
        [contract],
        claims => new Portfolio((quantity, claims[0])),
        quantity * (contract.Measure ?? Payoff.Asset)
    )
{
    private readonly Contract unit = contract is Multiple inner ? inner.unit : contract;

    internal override bool IsConvex { get; } = quantity >= 0 && contract.IsConvex;

    internal override (double Rate, double Yield) WaysThatFavourWaiting => unit.WaysThatFavourWaiting;

    internal override IEnumerable<PriceLevel> Levels => unit.Levels;

    internal override Contract? WithoutEarlyExercise =>
        unit.WithoutEarlyExercise is null ? null : base.WithoutEarlyExercise;

    /// <summary>Whoever holds the right uses it as on one unit, whether the quantity is long or short.</summary>
    internal override ExerciseRules? ExerciseRulesIn(Market market) => unit.ExerciseRulesIn(market);
}
