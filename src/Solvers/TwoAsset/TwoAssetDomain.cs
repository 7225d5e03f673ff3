namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The part of the plane that can matter: wherever any leg's numeraire may carry the spots.</summary>
/// <param name="Today">Around the spots.</param>
/// <param name="Speeds">Around the drifts of y under the numeraires, and zero.</param>
/// <param name="Reach">In standard deviations.</param>
internal sealed record TwoAssetDomain(Box Today, Box Speeds, double Reach)
{
    public Box By(double date)
    {
        var drifted = new Box(Today.Low + (date * Speeds.Low), Today.High + (date * Speeds.High));
        return drifted.Widen(Reach * Math.Sqrt(date));
    }
}
