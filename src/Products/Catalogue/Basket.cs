using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products;

/// <summary>
/// A call or a put on a weighted sum of all the assets of a market. Weights of 1 and -1 make it a spread option and,
/// with a strike of 0, an exchange option.
/// </summary>
public sealed class Basket : Contract
{
    private Basket(OptionType type, double[] weights, double strike, double expiry, bool isAmerican)
    {
        Type = type;
        Weights = weights;
        Strike = strike;
        Expiry = expiry;
        IsAmerican = isAmerican;
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    internal OptionType Type { get; }

    internal double[] Weights { get; }

    internal double Strike { get; }

    internal bool IsAmerican { get; }

    internal override Contract? WithoutEarlyExercise =>
        IsAmerican ? new Basket(Type, Weights, Strike, Expiry, isAmerican: false) : null;

    /// <summary>A European basket. The weights and the strike may be of either sign, or 0.</summary>
    public static Basket Create(OptionType type, IEnumerable<double> weights, double strike, double expiry) =>
        new(
            Require.Defined(type, "type"),
            Require.NotEmpty(Require.Each(weights, "weights", Require.Finite), "weights"),
            Require.Finite(strike, "strike"),
            Require.Date(expiry, "expiry"),
            isAmerican: false
        );

    /// <summary>The same option, exercisable at any time.</summary>
    public Basket American() => new(Type, Weights, Strike, Expiry, isAmerican: true);

    internal override void RequireAssets(int assets)
    {
        if (assets < 2)
        {
            throw new InvalidInputException("spots", "a basket needs two or more assets");
        }

        Require.Count(Weights, "weights", assets, "one for each of spots");
    }

    internal override LognormalFormula FormulaOn(int assets) => new BasketFormula(this);

    internal override TwoAssetClaim OnTwoAssets(MultiAssetMarket market, double allowed) =>
        BasketClaim.Of(this, market, allowed);

    internal override Contract? AmericanAfter(double years) =>
        IsAmerican ? new Basket(Type, Weights, Strike, Expiry - years, isAmerican: true) : null;
}
