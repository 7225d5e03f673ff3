using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>Several correlated lognormal assets and one flat rate. Immutable.</summary>
public sealed class MultiAssetMarket
{
    private readonly double[] correlations;

    /// <summary>Checks and copies the market's data.</summary>
    /// <param name="spots">Each asset's price today.</param>
    /// <param name="rate">The risk-free rate.</param>
    /// <param name="volatilities">Each asset's volatility.</param>
    /// <param name="correlations">The upper triangle of the correlation matrix, row by row, without the diagonal.</param>
    /// <param name="yields">Each asset's dividend yield; all zero if left out.</param>
    /// <exception cref="InvalidInputException">The lists differ in length, or the matrix is not positive semi-definite.</exception>
    public MultiAssetMarket(IEnumerable<double> spots, double rate, IEnumerable<double> volatilities, IEnumerable<double> correlations, IEnumerable<double>? yields = null)
    {
        Spots = Array.AsReadOnly(Require.NotEmpty(Require.Each(spots, "spots", Require.Positive), "spots"));
        int count = Spots.Count;
        if (count > Require.MostAssets)
        {
            throw new InvalidInputException("spots", Invariant($"has {count} assets, more than the limit of {Require.MostAssets}"));
        }

        Rate = Require.Finite(rate, "rate");
        Volatilities = Array.AsReadOnly(Require.Count(Require.Each(volatilities, "vols", Require.NotNegative), "vols", count, "one for each of spots"));
        Yields = Array.AsReadOnly(Require.Count(Require.Each(yields ?? new double[count], "yields", Require.Finite), "yields", count, "one for each of spots"));
        this.correlations = Require.Count(Require.Each(correlations, "correlations", Coefficient), "correlations", count * (count - 1) / 2, "one for each pair of assets");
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
        (int row, int column) = (Math.Min(first, second), Math.Max(first, second));
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, Spots.Count);
        return row == column ? 1 : correlations[(row * ((2 * Spots.Count) - row - 1) / 2) + column - row - 1];
    }

    /// <summary>The same market at other spots.</summary>
    public MultiAssetMarket WithSpots(IEnumerable<double> spots) => new(spots, Rate, Volatilities, correlations, Yields);

    internal MultiAssetMarket ShiftRate(double amount) => new(Spots, Rate + amount, Volatilities, correlations, Yields);

    internal MultiAssetMarket ShiftVolatility(int asset, double amount) =>
        new(Spots, Rate, Volatilities.Select((volatility, i) => i == asset ? volatility + amount : volatility), correlations, Yields);

    private static double Coefficient(double value, string field) =>
        Math.Abs(Require.Finite(value, field)) <= 1 ? value : throw new InvalidInputException(field, Invariant($"must lie between -1 and 1, but one is {value}"));

    /// <summary>A Cholesky factor exists, after a shift that forgives rounding, exactly when no eigenvalue is negative.</summary>
    private void RequireSemiDefinite()
    {
        const double Rounding = 1e-12;
        int count = Spots.Count;
        double[] factor = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = Correlation(i, j) + (i == j ? Rounding : 0);
                for (int k = 0; k < j; k++)
                {
                    rest -= factor[(i * count) + k] * factor[(j * count) + k];
                }

                if (i == j && rest <= 0)
                {
                    throw new InvalidInputException("correlations", Invariant($"the matrix is not positive semi-definite: assets 1 to {i + 1} cannot have these correlations together"));
                }

                factor[(i * count) + j] = i == j ? Math.Sqrt(rest) : rest / factor[(j * count) + j];
            }
        }
    }
}
