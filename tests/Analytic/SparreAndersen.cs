namespace PdeBinaries.Tests.Analytic;

/// <summary>
/// Sparre Andersen's theorem, which gives an exact value for a barrier watched on evenly spaced dates.
/// </summary>
internal static class SparreAndersen
{
    /// <summary>A symmetric walk stays positive for n steps with probability C(2n, n) / 4^n.</summary>
    public static double StaysPositive(int steps) =>
        Enumerable.Range(1, steps).Aggregate(1.0, (product, k) => product * (k - 0.5) / k);
}
