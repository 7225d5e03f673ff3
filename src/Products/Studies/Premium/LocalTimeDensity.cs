namespace PdeBinaries.Products;

/// <summary>The density with which the local time at the strike is expected.</summary>
public enum LocalTimeDensity
{
    /// <summary>That of the paths which have not touched the barrier. The parts then add up to the price.</summary>
    Killed,

    /// <summary>
    /// That of all paths, as Gao and Wei print their Theorems 1 and 2. It overstates the price at a near barrier.
    /// </summary>
    AsPrinted,
}
