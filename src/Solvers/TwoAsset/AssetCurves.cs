using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The variances of two variables, and their covariance.</summary>
internal readonly record struct Covariance(double First, double Second, double Cross)
{
    public static Covariance operator *(double factor, Covariance of) =>
        new(factor * of.First, factor * of.Second, factor * of.Cross);

    /// <summary>The covariance of two weighted sums of the variables.</summary>
    public double Between(Pair one, Pair other) =>
        (one.First * other.First * First)
        + (one.Second * other.Second * Second)
        + (((one.First * other.Second) + (one.Second * other.First)) * Cross);
}

/// <summary>What the curves of a market of two assets add up to between two dates.</summary>
internal sealed class AssetCurves(MultiAssetMarket market)
{
    private readonly Market first = market.Asset(0);
    private readonly Market second = market.Asset(1);
    private readonly double correlation = market.Correlation(0, 1);
    private readonly TermStructure productOfVolatilities = market.ProductOfVolatilities(0, 1);

    public bool HasFlatVolatilities { get; } = market.HasFlatVolatilities;

    /// <summary>The dates before a horizon on which some curve changes, in no order.</summary>
    public IEnumerable<double> KnotsBefore(double horizon) =>
        market.ChangesUntil(horizon).Where(knot => knot > 0 && knot < horizon);

    public double Interest(double date) => first.Rate.Integral(0, date);

    /// <summary>The mean move of the log prices.</summary>
    public Pair Drift(double from, double to) => new(Drift(first, from, to), Drift(second, from, to));

    /// <summary>That of the log prices' moves.</summary>
    public Covariance Noise(double from, double to) =>
        new(
            first.Variance.Integral(from, to),
            second.Variance.Integral(from, to),
            correlation * productOfVolatilities.Integral(from, to)
        );

    private static double Drift(Market asset, double from, double to) =>
        asset.LogGrowth(from, to) - (asset.Variance.Integral(from, to) / 2);
}
