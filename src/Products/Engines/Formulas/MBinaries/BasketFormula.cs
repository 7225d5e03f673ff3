using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Baskets;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A European basket, as the positive part of a sum of lognormal amounts.</summary>
internal sealed class BasketFormula(Basket basket) : LognormalFormula
{
    public override (double First, double Last) ObservedDates => (basket.Expiry, basket.Expiry);

    public override string? Refusal =>
        (basket.IsAmerican, basket.Weights.Length) switch
        {
            (false, _) => null,
            (true, 2) => "an American basket has no exact formula; use method pde",
            _ => "an American basket has no exact formula, and method pde takes two assets only",
        };

    public override bool IsQuick(Trade trade) => !basket.IsAmerican;

    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        double discount = Math.Exp(model.LogDiscount(basket.Expiry));
        return LognormalSum.PositivePart(Amounts(model), budget.Per(discount)).Times(discount);
    }

    /// <summary>
    /// The payoff bends where the sum is 0. Both its mean and its noise are taken over its gross size.
    /// </summary>
    public override IEnumerable<PayoffEdge> Edges(LognormalModel model)
    {
        LognormalAmount[] amounts = Amounts(model);
        double gross = amounts.Sum(amount => Math.Abs(amount.Mean));
        return gross > 0
            ? [new(amounts.Sum(amount => amount.Mean) / gross, Vectors.Norm(LognormalSum.Noise(amounts)) / gross)]
            : [];
    }

    private LognormalAmount[] Amounts(LognormalModel model)
    {
        double sign = basket.Type.Sign();
        double expiry = basket.Expiry;
        LognormalAmount OfAsset(double weight, int asset) =>
            new(
                sign * weight * model.Spots[asset] * Math.Exp(model.Growth(asset, 0, expiry)),
                model.Loadings([new(asset, expiry)], [0, expiry])
            );

        return [.. basket.Weights.Select(OfAsset), new(-sign * basket.Strike, new double[basket.Weights.Length])];
    }
}
