using PdeBinaries.Products;
using ScottPlot;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>Draws a value over two spots as a heat map, with contours and a scale of colours.</summary>
internal static class SurfacePainter
{
    private const int ContourCount = 10;

    public static void Add(Plot plot, ValueSurface surface, string scaleLabel)
    {
        int columns = surface.FirstSpots.Count;
        int rows = surface.SecondSpots.Count;
        double[,] topDownValues = new double[rows, columns];
        var nodes = new Coordinates3d[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                double value = surface[column, row];
                topDownValues[rows - 1 - row, column] = value;
                nodes[row, column] = new(surface.FirstSpots[column], surface.SecondSpots[row], value);
            }
        }

        var map = plot.Add.Heatmap(topDownValues);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.Smooth = true;
        map.Extent = new(
            surface.FirstSpots[0],
            surface.FirstSpots[^1],
            surface.SecondSpots[0],
            surface.SecondSpots[^1]
        );

        var contours = plot.Add.ContourLines(nodes, ContourCount);
        contours.LineColor = Colors.White.WithAlpha(0.6);
        contours.LineWidth = 1;
        contours.LabelStyle.IsVisible = false;

        var scale = plot.Add.ColorBar(map);
        scale.Label = scaleLabel;
        scale.Axis.TickGenerator = Ticks.Linear();
        EmbeddedFont.Apply(scale.LabelStyle, FontSize.AxisLabel);
        EmbeddedFont.Apply(scale.Axis.TickLabelStyle, FontSize.Small);
        plot.HideGrid();
    }
}
