using PdeBinaries.Products;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>How a series is drawn.</summary>
internal enum Stroke
{
    Line,
    Dashed,
    Markers,
    LineAndMarkers,
    DashedAndMarkers,

    /// <summary>A thin grey line that is not data, with its name beside it.</summary>
    Guide,

    /// <summary>A filled polygon.</summary>
    Area,

    /// <summary>A filled polygon that hides what lies under it.</summary>
    Patch,
}

/// <summary>Points drawn one way. A series without a name stays out of the legend.</summary>
/// <param name="Name">Its entry in the legend.</param>
/// <param name="Points">The data; those that cannot be shown on the panel's axes are left out.</param>
/// <param name="Stroke">How it is drawn.</param>
/// <param name="Colour">An index into the <see cref="Palette"/>, which also picks the marker's shape.</param>
internal sealed record Series(string? Name, (double X, double Y)[] Points, Stroke Stroke, int Colour = Palette.Blue);

/// <summary>One pair of axes, as data.</summary>
internal sealed record Panel(string Title, string XLabel, string YLabel, Series[] Series)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Prices marked on the horizontal axis.</summary>
    public IReadOnlyList<PriceLevel> XLevels { get; init; } = [];

    /// <summary>Prices marked on the vertical axis.</summary>
    public IReadOnlyList<PriceLevel> YLevels { get; init; } = [];

    public (double Low, double High)? XRange { get; init; }

    public (double Low, double High)? YRange { get; init; }

    /// <summary>Values over evenly spaced spots, shown as colours, with the label of their scale.</summary>
    public (ValueSurface Values, string Label)? Surface { get; init; }
}
