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

    public double Spent { get; private set; }

    public void Spend(double error) => Spent += error;
}
