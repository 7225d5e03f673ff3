namespace PdeBinaries.Analytic.Profiles;

/// <summary>
/// What one valuation's tables may lose, and what they have lost. A table's error counts by the discounted probability
/// of the prices at which it is made, so tails are cheap. No barrier, choice or condition can magnify it.
/// </summary>
/// <param name="size">The amount that the valuation is measured against.</param>
/// <param name="powers">The least and the greatest power of the price like which a value may grow; 0 lies between.</param>
/// <param name="growth">The logarithm of the most by which such a power is expected to grow.</param>
internal sealed class ErrorBudget(double size, Interval powers = default, double growth = 0)
{
    public double Size { get; } = size;

    public Interval Powers { get; } = powers;

    /// <summary>The number of standard deviations beyond which less than a rounding error lies.</summary>
    public double Reach { get; } = Math.Sqrt(74 + (2 * Math.Max(growth, 0)));

    /// <summary>The widest range over which no power grows by more than a digit or so.</summary>
    public double WidestPanel { get; } = 3 / Math.Max(Math.Abs(powers.Lower), powers.Upper);

    /// <summary>
    /// Whether no amount is ever negative. A relative error in a table is then at most that relative error today, which is the
    /// better bound where a high power is huge on paths that earlier conditions rule out.
    /// </summary>
    public bool IsPositive { get; init; }

    public double Spent { get; private set; }

    /// <summary>What has been lost besides <see cref="Spent"/>, as a fraction of today's value.</summary>
    public double SpentRelative { get; private set; }

    public void Spend(double error, double relative = 0) => (Spent, SpentRelative) = (Spent + error, SpentRelative + relative);
}
