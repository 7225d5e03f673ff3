namespace PdeBinaries.Analytic.Piecewise;

/// <summary>A Chebyshev series that stands for a value on a range, with how finely and how well it does so.</summary>
internal sealed class ChebyshevPanel(ChebyshevSeries series, double detailWidth, double noise)
{
    public const int NodeCount = ChebyshevSeries.SampleCount;

    public static readonly ChebyshevFit Fit = ChebyshevFit.AtInteriorNodes(NodeCount);

    private readonly ChebyshevSeries series = series;

    public ref readonly ChebyshevSeries Series => ref series;

    /// <summary>The width over which <see cref="NodeCount"/> samples would just resolve this function.</summary>
    public double DetailWidth { get; } = detailWidth;

    /// <summary>How far the series may be from the function that it stands for.</summary>
    public double Noise { get; } = noise;

    /// <summary>The panel of a series that has been cut down to the terms that it needs.</summary>
    public static ChebyshevPanel OfTruncated(ChebyshevSeries series, double noise)
    {
        double detailWidth = 2 * series.HalfWidth * (NodeCount - 2) / series.Count;
        return new(series, detailWidth, noise);
    }

    /// <summary>The panel of <c>factor * f(y + shift)</c>.</summary>
    public ChebyshevPanel Moved(double shift, double factor) =>
        new(series.Moved(shift, factor), DetailWidth, Math.Abs(factor) * Noise);
}
