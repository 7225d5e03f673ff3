namespace PdeBinaries.Plotting.Drawing;

/// <summary>The sizes of a figure's text, in points.</summary>
internal static class FontSize
{
    public const float Title = 15;
    public const float AxisLabel = 14;

    /// <summary>For ticks, the legend, and labels within the axes.</summary>
    public const float Small = 12;
}
