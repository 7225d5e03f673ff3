using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.Pde;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products;

// What the engines and the studies ask of a product, so that none of them switches on its type. A product that is
// built from the contract parts has a Claim, and the defaults here do the rest.
public abstract partial class Contract
{
    /// <summary>The contract as a claim on one asset's current price; null if it depends on more than that.</summary>
    internal virtual Claim? Claim => null;

    /// <summary>The payoff whose amount today is the contract's size; null for the spot.</summary>
    internal virtual Payoff? Measure => null;

    /// <summary>Whether a market may settle in advance when its holder exercises.</summary>
    internal virtual bool MayHaveKnownExercise => false;

    /// <summary>Whether its value is convex in the spot in every market.</summary>
    internal virtual bool IsConvex => false;

    /// <summary>The longest time over which the rate or the yield compounds in its value.</summary>
    internal virtual double YearsOfInterest => Math.Max(Expiry, Claim?.Summary.LastDelivery ?? 0);

    /// <summary>The signs of the changes in the rate and in the yield that give no new reason to exercise.</summary>
    internal virtual (double Rate, double Yield) WaysThatFavourWaiting => (1, 1);

    /// <summary>The same contract without early exercise; null if it has none, or has no such twin.</summary>
    internal virtual Contract? WithoutEarlyExercise => null;

    /// <summary>The prices that it names, in any order.</summary>
    internal virtual IEnumerable<PriceLevel> Levels => Claim is { } claim ? PriceLevel.Within(claim) : [];

    /// <summary>The contract as a claim on two assets' current prices; null if it is not one.</summary>
    /// <param name="market">Its market.</param>
    /// <param name="allowed">
    /// The error allowed in its price, of which a curved edge of its payoff may take a little.
    /// </param>
    internal virtual TwoAssetClaim? OnTwoAssets(MultiAssetMarket market, double allowed) => null;

    /// <summary>What is left of an American on several assets after some years; null for any other contract.</summary>
    internal virtual Contract? AmericanAfter(double years) => null;

    /// <summary>The amount of which a tolerance is a fraction, in a market of several assets.</summary>
    internal virtual double Size(IReadOnlyList<double> spots) => spots.Max();

    /// <exception cref="InvalidInputException">The contract does not fit a market of so many assets.</exception>
    internal virtual void RequireAssets(int assets)
    {
        if (assets > 1)
        {
            throw new InvalidInputException(
                "spots",
                "this product is on one asset; only a rainbow, a basket or an M-binary takes several"
            );
        }
    }

    /// <summary>The claim in a market, which may settle terms that <see cref="Claim"/> leaves open.</summary>
    internal virtual Claim? ClaimIn(Market market) => Claim;

    /// <summary>
    /// The claim that the formulas value. They may know more of its early exercise than the PDE uses.
    /// </summary>
    internal virtual Claim? ClaimForFormulas(Market market) => ClaimIn(market);

    /// <summary>Its own formula, on some number of assets; null if the formulas are to value its claim.</summary>
    internal virtual LognormalFormula? FormulaOn(int assets) => null;

    /// <summary>When and where its holder may exercise; null if that is no range of one price at each time.</summary>
    internal virtual ExerciseRules? ExerciseRulesIn(Market market) => null;

    /// <summary>Why it is no PDE in one variable in a market; null if it is one.</summary>
    internal virtual string? PdeRefusal(Market market) => null;

    /// <summary>Why the PDE cannot price it on several assets, when <see cref="OnTwoAssets"/> does not serve.</summary>
    internal virtual string MultiAssetRefusal(int assets) =>
        assets switch
        {
            2 => "the two-asset PDE needs the payoff and each condition to look at a single date; use method analytic",
            _ when WithoutEarlyExercise is null => "the PDE takes at most two assets; use method analytic",
            _ => "the PDE takes at most two assets, and method analytic has no formula for an American on several",
        };

    /// <summary>The contract as a PDE in one variable, in a market that it does not refuse.</summary>
    /// <param name="market">The market.</param>
    /// <param name="settlesExercise">
    /// The market that may settle when the holder exercises; null leaves that to the solver. A bump passes the market
    /// before it, so as not to change how the contract is solved.
    /// </param>
    internal virtual Reduction Reduce(Market market, Market? settlesExercise) =>
        new(new((settlesExercise is null ? Claim : ClaimIn(settlesExercise))!, market));
}
