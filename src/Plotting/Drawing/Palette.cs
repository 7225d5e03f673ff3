using ScottPlot;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>
/// The colour and marker for each index. The colours are Okabe and Ito's, which the colour-blind can tell apart, less
/// their yellow, which is too faint on white.
/// </summary>
internal static class Palette
{
    public const int Blue = 0;
    public const int Vermilion = 1;
    public const int Green = 2;
    public const int Purple = 3;
    public const int Orange = 4;
    public const int SkyBlue = 5;
    public const int Black = 6;

    private static readonly Color[] Colours = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ]);

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond,
        MarkerShape.OpenTriangleDown,
        MarkerShape.Eks,
    ];

    public static Color Colour(int index) => Colours[index % Colours.Length];

    public static MarkerShape Marker(int index) => Markers[index % Markers.Length];
}
