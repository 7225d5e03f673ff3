namespace PdeBinaries.Analytic.Piecewise;

/// <summary>A place where a function changed quickly before it was convolved with a Gaussian.</summary>
/// <param name="Range">The place.</param>
/// <param name="Width">The widest panel that resolved it before; 0 for a jump or a kink.</param>
/// <param name="Blur">The Gaussian's standard deviation.</param>
internal readonly record struct BlurredDetail(Interval Range, double Width, double Blur)
{
    /// <summary>How many standard deviations of a blurred jump one panel resolves.</summary>
    private const double DeviationsPerPanel = 5.4;

    /// <summary>The widest panel that can resolve what is left.</summary>
    public double WidestPanel { get; } = double.Hypot(Width, DeviationsPerPanel * Blur);
}
