namespace PdeBinaries.Analytic.Multivariate;

/// <summary>One factor of a product of prices: an asset's price on a date, to a power.</summary>
/// <param name="Asset">The asset's index in its market, from 0.</param>
/// <param name="Date">Years from today; 0 is the spot.</param>
/// <param name="Power">The exponent.</param>
public readonly record struct Observation(int Asset, double Date, double Power = 1);

/// <summary>The condition that a product of prices is on one side of a level, or at it.</summary>
/// <param name="Product">The factors.</param>
/// <param name="Level">The level, which is positive.</param>
/// <param name="Above">Whether the product must be above the level rather than below.</param>
public sealed record PowerCondition(IReadOnlyList<Observation> Product, double Level, bool Above)
{
    /// <summary>Whether the level itself fails, which matters only when the product is certain.</summary>
    internal bool IsStrict { get; init; }

    internal double Sign => Above ? 1 : -1;
}
