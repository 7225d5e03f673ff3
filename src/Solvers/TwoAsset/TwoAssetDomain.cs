namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The part of the plane that can matter: wherever any leg's numeraire may carry the spots.</summary>
/// <param name="Today">Around the spots.</param>
/// <param name="Speeds">Around the drifts of y under the numeraires, and zero.</param>
/// <param name="Reach">In standard deviations.</param>
internal sealed record TwoAssetDomain(Box Today, Box Speeds, double Reach)
{
    /// <param name="date">The date.</param>
    /// <param name="variance">The most variance that either axis has by then; in a flat market, the date.</param>
    public Box By(double date, double variance)
    {
        double longer = Math.Max(date, variance);
        var drifted = new Box(Today.Low + (longer * Speeds.Low), Today.High + (longer * Speeds.High));
        return drifted.Widen(Reach * Math.Sqrt(variance));
    }
}
