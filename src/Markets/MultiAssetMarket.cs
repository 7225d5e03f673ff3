using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>Several correlated lognormal assets and one flat rate. Immutable.</summary>
public sealed class MultiAssetMarket
{
    /// <summary>Added to the matrix's diagonal, so that a singular matrix passes despite rounding.</summary>
    private const double DiagonalShift = 1e-12;

    /// <summary>The upper triangle, row by row, without the diagonal.</summary>
    private readonly double[] correlations;

    /// <summary>Checks and copies the market's data.</summary>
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
    {
        Spots = Array.AsReadOnly(Require.NotEmpty(Require.Each(spots, "spots", Require.Positive), "spots"));
        int count = Spots.Count;
        if (count > Require.MostAssets)
        {
            throw new InvalidInputException(
                "spots",
                Invariant($"has {count} assets, more than the limit of {Require.MostAssets}")
            );
        }

        Rate = Require.Finite(rate, "rate");
        Volatilities = Array.AsReadOnly(PerAsset(volatilities, "vols", Require.NotNegative));
        Yields = Array.AsReadOnly(PerAsset(yields ?? new double[count], "yields", Require.Finite));
        this.correlations = Require.Each(correlations, "correlations", Require.Correlation);
        int pairs = count * (count - 1) / 2;
        Require.Count(this.correlations, "correlations", pairs, "one for each pair of assets");
        RequireSemiDefinite();
    }

    /// <summary>Each asset's price today.</summary>
    public IReadOnlyList<double> Spots { get; }

    /// <summary>The risk-free rate.</summary>
    public double Rate { get; }

    /// <summary>Each asset's volatility.</summary>
    public IReadOnlyList<double> Volatilities { get; }

    /// <summary>Each asset's dividend yield.</summary>
    public IReadOnlyList<double> Yields { get; }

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
    public MultiAssetMarket WithSpots(IEnumerable<double> spots) =>
        new(spots, Rate, Volatilities, correlations, Yields);

    internal MultiAssetMarket ShiftRate(double amount) => new(Spots, Rate + amount, Volatilities, correlations, Yields);

    internal MultiAssetMarket ShiftYield(int asset, double amount) =>
        new(Spots, Rate, Volatilities, correlations, Yields.Select((yield, i) => i == asset ? yield + amount : yield));

    internal MultiAssetMarket ShiftVolatility(int asset, double amount) =>
        new(
            Spots,
            Rate,
            Volatilities.Select((volatility, i) => i == asset ? volatility + amount : volatility),
            correlations,
            Yields
        );

    private double[] PerAsset(IEnumerable<double> values, string field, Func<double, string, double> check) =>
        Require.Count(Require.Each(values, field, check), field, Spots.Count, "one for each of spots");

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
