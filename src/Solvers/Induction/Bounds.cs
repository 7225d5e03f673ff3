namespace PdeBinaries.Solvers.Induction;

/// <summary>The range of log-prices that matters at some time.</summary>
/// <param name="Low">The lower edge.</param>
/// <param name="High">The upper edge.</param>
/// <param name="Centre">Where the price is likeliest.</param>
/// <param name="Deviation">The standard deviation about it; infinite if the law is not known to be normal.</param>
internal readonly record struct Bounds(
    double Low,
    double High,
    double Centre = 0,
    double Deviation = double.PositiveInfinity
)
{
    /// <summary>A bound on the chance of getting as far out as a point.</summary>
    public double Likelihood(double x)
    {
        double distance = (x - Centre) / Deviation;
        return Math.Exp(-distance * distance / 2);
    }

    public Bounds Union(Bounds other) =>
        this with
        {
            Low = Math.Min(Low, other.Low),
            High = Math.Max(High, other.High),
        };
}
