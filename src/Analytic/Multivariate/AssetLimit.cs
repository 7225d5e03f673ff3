namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// A condition in the form that <see cref="FourierRecursion"/> takes: at a time, one asset's Brownian motion must be
/// above (or below) <c>Level + Slope * pivot</c>. The pivot is the motion of asset 0.
/// </summary>
internal readonly record struct AssetLimit(double Time, int Asset, bool IsLowerLimit, double Level, double Slope)
{
    public bool DependsOnPivot => Slope != 0;

    /// <summary>The part of a range that meets some limits, given the pivot.</summary>
    public static Interval Narrow(Interval range, IEnumerable<AssetLimit> limits, double pivot)
    {
        foreach (AssetLimit limit in limits)
        {
            double bound = limit.Level + (limit.Slope * pivot);
            range = range.Intersect(limit.IsLowerLimit ? Interval.Above(bound) : Interval.Below(bound));
        }

        return range;
    }

    /// <summary>
    /// The model's assets that matter, the pivot first, and the conditions as limits on them, indexed in that order.
    /// Null if no asset can be the pivot.
    /// </summary>
    public static (int[] Assets, List<AssetLimit> Limits)? Recognise(
        LognormalModel model,
        List<ConditionMargin> margins
    )
    {
        List<Observation[]> products = margins.ConvertAll(margin => UncertainFactors(margin.Condition, model));
        double lastDate = products.Max(product => product.Max(factor => factor.Date));
        int[] assets = [.. products.SelectMany(product => product).Select(factor => factor.Asset).Distinct()];
        int pivotIndex = Array.FindIndex(assets, asset =>
            products.TrueForAll(product => Fits(product, asset, lastDate))
        );
        if (pivotIndex < 0)
        {
            return null;
        }

        (assets[0], assets[pivotIndex]) = (assets[pivotIndex], assets[0]);
        List<AssetLimit> limits = [.. margins.Zip(products, (margin, product) => Of(margin, product, assets, model))];
        return (assets, limits);
    }

    private static Observation[] UncertainFactors(PowerCondition condition, LognormalModel model) =>
        [.. condition.Product.Where(factor => model.Variance(factor.Asset, 0, factor.Date) > 0)];

    /// <summary>Whether a product is one price, or the pivot's and another asset's on the last date.</summary>
    private static bool Fits(Observation[] product, int pivot, double lastDate)
    {
        if (product is not [var first, var second])
        {
            return product.Length == 1;
        }

        bool areOnLastDate = first.Date == lastDate && second.Date == lastDate;
        bool justOneIsPivot = (first.Asset == pivot) != (second.Asset == pivot);
        return areOnLastDate && justOneIsPivot;
    }

    /// <summary>Solves <c>mean + weight * own + pivotWeight * pivot > 0</c> for the asset's own motion.</summary>
    private static AssetLimit Of(ConditionMargin margin, Observation[] product, int[] assets, LognormalModel model)
    {
        bool startsWithPivot = product[0].Asset == assets[0];
        Observation own = startsWithPivot ? product[^1] : product[0];
        double weight = Weight(own);
        double pivotWeight = product.Where(factor => factor != own).Sum(Weight);
        return new(
            Time: own.Date + model.ExtraTime,
            Asset: Array.IndexOf(assets, own.Asset),
            IsLowerLimit: weight > 0,
            Level: -margin.Mean.Value / weight,
            Slope: -pivotWeight / weight
        );

        double Weight(Observation factor)
        {
            double time = factor.Date + model.ExtraTime;
            double volatility = Math.Sqrt(model.Variance(factor.Asset, 0, factor.Date) / time);
            return margin.Condition.Sign * factor.Power * volatility;
        }
    }
}
