using System.Collections.ObjectModel;
using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>Several lognormal assets with constant correlations, in one money market. Immutable.</summary>
public sealed class MultiAssetMarket
{
    /// <summary>Added to the matrix's diagonal, so that a singular matrix passes despite rounding.</summary>
    private const double DiagonalShift = 1e-12;

    /// <summary>The upper triangle, row by row, without the diagonal.</summary>
    private readonly double[] correlations;

    private readonly Market[] assets;

    /// <summary>A flat market. It checks and copies its data.</summary>
    /// <param name="spots">Each asset's price today.</param>
    /// <param name="rate">The risk-free rate.</param>
    /// <param name="volatilities">Each asset's volatility.</param>
    /// <param name="correlations">
    /// The upper triangle of the correlation matrix, row by row, without the diagonal.
    /// </param>
    /// <param name="yields">Each asset's dividend yield; all zero if left out.</param>
    /// <exception cref="InvalidInputException">
    /// The lists differ in length, or the matrix is not positive semi-definite.
    /// </exception>
    public MultiAssetMarket(
        IEnumerable<double> spots,
        double rate,
        IEnumerable<double> volatilities,
        IEnumerable<double> correlations,
        IEnumerable<double>? yields = null
    )
        : this(Flat(spots, rate, volatilities, yields), correlations) { }

    private MultiAssetMarket(Market[] assets, IEnumerable<double> correlations)
    {
        this.assets = assets;
        Spots = Each(asset => asset.Spot);
        Volatilities = Each(asset => asset.VolatilityToday);
        Yields = Each(asset => asset.Yield.Forward(0));
        this.correlations = Require.Each(correlations, "correlations", Require.Correlation);
        int pairs = assets.Length * (assets.Length - 1) / 2;
        Require.Count(this.correlations, "correlations", pairs, "one for each pair of assets");
        RequireSemiDefinite();
    }

    /// <summary>Each asset's own market, with any curves.</summary>
    public IReadOnlyList<Market> Assets => Array.AsReadOnly(assets);

    /// <summary>Each asset's price today.</summary>
    public IReadOnlyList<double> Spots { get; }

    /// <summary>The risk-free rate; under a curve, today's forward rate.</summary>
    public double Rate => RateCurve.Forward(0);

    /// <summary>Each asset's volatility; under a curve, today's forward volatility.</summary>
    public IReadOnlyList<double> Volatilities { get; }

    /// <summary>Each asset's dividend yield; under a curve, today's forward yield.</summary>
    public IReadOnlyList<double> Yields { get; }

    internal TermStructure RateCurve => assets[0].Rate;

    internal bool HasFlatCurves => Array.TrueForAll(assets, asset => asset.HasFlatCurves);

    internal bool HasFlatVolatilities => Array.TrueForAll(assets, asset => asset.Variance.IsFlat);

    /// <summary>Joins the markets of several assets, each of which may have curves and be a quanto.</summary>
    /// <param name="assets">Lognormal markets without dividends on dates, all with the same rate or rate curve.</param>
    /// <param name="correlations">The upper triangle of their matrix, row by row, without the diagonal.</param>
    public static MultiAssetMarket Of(IEnumerable<Market> assets, IEnumerable<double> correlations)
    {
        Market[] each = RequireFew(Require.Each(assets, "spots", RequireLognormal));
        return Array.TrueForAll(each, asset => asset.Rate.IsSameAs(each[0].Rate))
            ? new(each, correlations)
            : throw new InvalidInputException("rate", "differs between the assets, which share one");
    }

    /// <summary>The correlation of two assets, by their indexes in <see cref="Spots"/>.</summary>
    public double Correlation(int first, int second)
    {
        int row = Math.Min(first, second);
        int column = Math.Max(first, second);
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, Spots.Count);
        if (row == column)
        {
            return 1;
        }

        int rowStart = row * ((2 * Spots.Count) - row - 1) / 2;
        return correlations[rowStart + (column - row - 1)];
    }

    /// <summary>The same market at other spots.</summary>
    public MultiAssetMarket WithSpots(IEnumerable<double> spots)
    {
        double[] prices = PerAsset(spots, "spots", Require.Positive, assets.Length);
        return new([.. assets.Zip(prices, (asset, spot) => asset.WithSpot(spot))], correlations);
    }

    internal Market Asset(int asset) => assets[asset];

    /// <summary>
    /// The product of two assets' forward volatilities. With their correlation, it is their covariance.
    /// </summary>
    internal TermStructure ProductOfVolatilities(int first, int second) =>
        assets[first].Variance.With(assets[second].Variance, (one, other) => Math.Sqrt(one * other));

    /// <summary>The covariance of two log-prices between two times.</summary>
    internal double Covariance(int first, int second, double from, double to) =>
        Correlation(first, second) * ProductOfVolatilities(first, second).Integral(from, to);

    /// <summary>The dates up to a horizon on which some curve changes, in no order.</summary>
    internal IEnumerable<double> ChangesUntil(double horizon) =>
        assets.SelectMany(asset => asset.ChangesUntil(horizon));

    internal MultiAssetMarket ShiftRate(double amount) => WithEach(asset => asset.ShiftRate(amount));

    internal MultiAssetMarket ShiftYield(int asset, double amount) => With(asset, assets[asset].ShiftYield(amount));

    internal MultiAssetMarket ShiftVolatility(int asset, double amount) =>
        With(asset, assets[asset].ShiftVolatility(amount));

    internal MultiAssetMarket With(int asset, Market market) =>
        new([.. assets.Select((own, i) => i == asset ? market : own)], correlations);

    internal MultiAssetMarket WithEach(Converter<Market, Market> change) =>
        new(Array.ConvertAll(assets, change), correlations);

    private static Market[] Flat(
        IEnumerable<double> spots,
        double rate,
        IEnumerable<double> volatilities,
        IEnumerable<double>? yields
    )
    {
        double[] spot = RequireFew(Require.Each(spots, "spots", Require.Positive));
        Require.Finite(rate, "rate");
        double[] volatility = PerAsset(volatilities, "vols", Require.NotNegative, spot.Length);
        double[] yield = PerAsset(yields ?? new double[spot.Length], "yields", Require.Finite, spot.Length);
        return [.. spot.Select((price, i) => new Market(price, rate, volatility[i], yield[i]))];
    }

    private static T[] RequireFew<T>(T[] assets) =>
        Require.NotEmpty(assets, "spots").Length <= Require.MostAssets
            ? assets
            : throw new InvalidInputException(
                "spots",
                Invariant($"has {assets.Length} assets, more than the limit of {Require.MostAssets}")
            );

    private static Market RequireLognormal(Market asset, string field)
    {
        ArgumentNullException.ThrowIfNull(asset);
        return asset.IsLognormal && asset.Dividends.Count == 0
            ? asset
            : throw new InvalidInputException(
                field,
                "several assets take no local volatility, and no dividends on dates"
            );
    }

    private static double[] PerAsset(
        IEnumerable<double> values,
        string field,
        Func<double, string, double> check,
        int count
    ) => Require.Count(Require.Each(values, field, check), field, count, "one for each of spots");

    private ReadOnlyCollection<double> Each(Converter<Market, double> read) =>
        Array.AsReadOnly(Array.ConvertAll(assets, read));

    /// <summary>The shifted matrix has a Cholesky factor exactly when no eigenvalue is negative.</summary>
    private void RequireSemiDefinite()
    {
        int count = Spots.Count;
        double[] factor = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            Span<double> row = factor.AsSpan(i * count, count);
            for (int j = 0; j < i; j++)
            {
                Span<double> earlierRow = factor.AsSpan(j * count, count);
                row[j] = LessProducts(Correlation(i, j), row[..j], earlierRow) / earlierRow[j];
            }

            double pivot = LessProducts(1 + DiagonalShift, row[..i], row);
            if (pivot <= 0)
            {
                throw new InvalidInputException(
                    "correlations",
                    "the matrix is not positive semi-definite: "
                        + Invariant($"assets 1 to {i + 1} cannot have these correlations together")
                );
            }

            row[i] = Math.Sqrt(pivot);
        }

        static double LessProducts(double value, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        {
            for (int k = 0; k < first.Length; k++)
            {
                value -= first[k] * second[k];
            }

            return value;
        }
    }
}
