namespace PdeBinaries.Analytic.Piecewise;

/// <summary>
/// What one valuation's tables may lose, and what they have lost. A table's error counts by the discounted probability
/// of the prices at which it is made, so tails are cheap. No barrier, choice or condition can magnify it.
/// </summary>
/// <param name="size">The amount that the valuation is measured against.</param>
/// <param name="powers">The least and greatest power of the price like which a value may grow; 0 lies between.</param>
/// <param name="logGrowth">The logarithm of the most by which such a power is expected to grow.</param>
internal sealed class TabulationBudget(double size, Interval powers = default, double logGrowth = 0)
{
    /// <summary>The exponential of minus this is less than a rounding error.</summary>
    private const double NegligibleExponent = 37;

    /// <summary>The logarithm of the most by which a power may grow over one panel: a digit or so.</summary>
    private const double LogGrowthPerPanel = 3;

    public double Size { get; } = size;

    public Interval Powers { get; } = powers;

    /// <summary>The number of standard deviations beyond which less than a rounding error lies.</summary>
    public double Reach { get; } = Math.Sqrt(2 * (NegligibleExponent + Math.Max(logGrowth, 0)));

    public double WidestPanel { get; } = LogGrowthPerPanel / Math.Max(Math.Abs(powers.Lower), powers.Upper);

    /// <summary>
    /// Whether no amount is ever negative. A relative error in a table is then at most that relative error today,
    /// which is the better bound where a high power is huge on paths that earlier conditions rule out.
    /// </summary>
    public bool IsPositive { get; init; }

    public double Spent { get; private set; }

    /// <summary>What has been lost besides <see cref="Spent"/>, as a fraction of today's value.</summary>
    public double SpentRelative { get; private set; }

    public void Spend(double error, double relativeError = 0)
    {
        Spent += error;
        SpentRelative += relativeError;
    }
}
