using PdeBinaries.Products;
using ScottPlot;
using SkiaSharp;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>Draws a panel with ScottPlot.</summary>
internal sealed class Painter
{
    public const int Width = 720, Height = 500;

    private const int LongestTitle = 76, LongestName = 48, MostLevels = 8;

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart; their yellow is too faint on white.</summary>
    private static readonly Color[] Palette = Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]);

    private static readonly MarkerShape[] Shapes =
        [MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond, MarkerShape.OpenTriangleDown, MarkerShape.Eks];

    private static readonly Color Grey = Color.FromHex("#666666");

    private readonly Panel panel;
    private readonly Plot plot;

    private Painter(Panel panel, Plot plot) => (this.panel, this.plot) = (panel, plot);

    public static void Draw(Panel panel, SKCanvas canvas, float left, float top)
    {
        using var plot = new Plot();
        new Painter(panel, plot).Compose();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        int state = canvas.Save();
        canvas.Translate(left, top);
        plot.Render(canvas, Width, Height);
        canvas.RestoreToCount(state);
    }

    private static string Shortened(string text, int longest) => EmbeddedFont.Printable(text.Length > longest ? text[..(longest - 1)] + "…" : text);

    private static (double Low, double High) Span(IEnumerable<double> values, double margin)
    {
        double[] all = [.. values.DefaultIfEmpty(0)];
        double low = all.Min(), high = all.Max(), size = Math.Max(Math.Abs(low), Math.Abs(high));
        double room = high - low > 1e-5 * size && size > 1e-12 ? margin * (high - low) : size > 1e-12 ? 0.1 * size : 1;
        return (low - room, high + room);
    }

    private static void Letter(LabelStyle style, float size) => (style.FontName, style.FontSize, style.Bold) = (EmbeddedFont.Name, size, false);

    private void Compose()
    {
        Coordinates[][] points = [.. panel.Series.Select(Placed)];
        Coordinates[] data = [.. points.Where((_, i) => panel.Series[i].Stroke != Stroke.Guide).SelectMany(series => series)];
        (double left, double right) = panel.XRange ?? Span(data.Select(point => point.X), 0.04);
        (double bottom, double top) = panel.YRange ?? Span(data.Select(point => point.Y), 0.07);
        top += panel.XLevels.Count > 0 ? 0.07 * (top - bottom) : 0;
        if (panel.Surface is (ValueSurface surface, string label))
        {
            AddSurface(surface, label);
        }

        for (int i = 0; i < points.Length; i++)
        {
            Add(panel.Series[i], points[i]);
        }

        Mark([.. panel.XLevels.Where(level => level.Price > left && level.Price < right)], top, vertical: true, double.Lerp(left, right, 0.85));
        Mark([.. panel.YLevels.Where(level => level.Price > bottom && level.Price < top)], left, vertical: false, double.PositiveInfinity);
        plot.Axes.SetLimits(left, right, bottom, top);
        Dress(plot.Axes.Bottom, panel.XLabel, panel.LogX ? Ticks.Logarithmic(left, right) : Ticks.Linear());
        Dress(plot.Axes.Left, panel.YLabel, panel.LogY ? Ticks.Logarithmic(bottom, top) : Ticks.Linear());
        plot.Title(Shortened(panel.Title, LongestTitle));
        Letter(plot.Axes.Title.Label, 15);
        plot.Grid.MajorLineColor = Color.FromHex("#ECECEC");
        plot.Axes.Right.MinimumSize = 24;
        plot.Axes.Left.MinimumSize = 76;

        // An empty legend would leave the whole panel blank.
        if (panel.Series.Where((series, i) => series is { Name: not null, Stroke: not Stroke.Guide } && points[i].Length > 0).Any())
        {
            AddLegend();
        }
    }

    private Coordinates[] Placed(Series series) =>
        [.. series.Points.Select(point => new Coordinates(panel.LogX ? Math.Log10(point.X) : point.X, panel.LogY ? Math.Log10(point.Y) : point.Y)).Where(point => double.IsFinite(point.X + point.Y))];

    private void Add(Series series, Coordinates[] points)
    {
        if (points.Length == 0)
        {
            return;
        }

        (Color colour, string name) = (Palette[series.Colour % Palette.Length], Shortened(series.Name ?? "", LongestName));
        if (series.Stroke == Stroke.Area)
        {
            var area = plot.Add.Polygon(points);
            (area.FillColor, area.LineWidth, area.LegendText) = (colour.WithAlpha(0.3), 0, name);
            return;
        }

        var line = plot.Add.Scatter(points, series.Stroke == Stroke.Guide ? Grey : colour);
        line.LineWidth = series.Stroke switch { Stroke.Markers => 0, Stroke.Guide => 1, _ => 2 };
        line.LinePattern = series.Stroke is Stroke.Dashed or Stroke.DashedAndMarkers or Stroke.Guide ? LinePattern.DenselyDashed : LinePattern.Solid;
        line.MarkerShape = series.Stroke is Stroke.Markers or Stroke.LineAndMarkers or Stroke.DashedAndMarkers ? Shapes[series.Colour % Shapes.Length] : MarkerShape.None;
        (line.MarkerSize, line.MarkerLineWidth) = (8, 1.5f);
        if (series.Stroke == Stroke.Guide)
        {
            Write(name, points[points.Length / 2], Alignment.UpperRight).OffsetY = 4;
        }
        else
        {
            line.LegendText = name;
        }
    }

    private void Mark(PriceLevel[] levels, double edge, bool vertical, double crampedFrom)
    {
        for (int i = 0; i < levels.Length && levels.Length <= MostLevels; i++)
        {
            (string name, double price) = levels[i];
            _ = vertical ? plot.Add.VerticalLine(price, 1, Grey, LinePattern.Dotted) : (object)plot.Add.HorizontalLine(price, 1, Grey, LinePattern.Dotted);

            // Neighbours take turns on two rows, so that close levels stay readable.
            Alignment alignment = !vertical ? Alignment.LowerLeft : price > crampedFrom ? Alignment.UpperRight : Alignment.UpperLeft;
            var text = Write($"{name} {Ticks.Label(price)}", vertical ? new(price, edge) : new(edge, price), alignment);
            (text.OffsetX, text.OffsetY) = (price > crampedFrom ? -4 : 4, vertical ? 3 + (i % 2 * 14) : -2);
        }
    }

    private ScottPlot.Plottables.Text Write(string words, Coordinates at, Alignment alignment)
    {
        var text = plot.Add.Text(words, at);
        Letter(text.LabelStyle, 12);
        (text.LabelFontColor, text.LabelAlignment) = (Grey, alignment);
        return text;
    }

    private static void Dress(IAxis axis, string label, ITickGenerator ticks)
    {
        (axis.Label.Text, axis.TickGenerator) = (label, ticks);
        Letter(axis.Label, 14);
        Letter(axis.TickLabelStyle, 12);
    }

    /// <summary>Below the axes, where it can hide no data.</summary>
    private void AddLegend()
    {
        plot.ShowLegend(Edge.Bottom);
        Legend legend = plot.Legend;
        (legend.FontName, legend.FontSize, legend.Orientation) = (EmbeddedFont.Name, 12, Orientation.Horizontal);
        (legend.OutlineWidth, legend.ShadowColor, legend.SymbolWidth) = (0, Colors.Transparent, 26);
    }

    private void AddSurface(ValueSurface surface, string label)
    {
        (int across, int up) = (surface.FirstSpots.Count, surface.SecondSpots.Count);
        double[,] values = new double[up, across];
        var nodes = new Coordinates3d[up, across];
        for (int i = 0; i < across * up; i++)
        {
            (int row, int column) = Math.DivRem(i, across);
            values[up - 1 - row, column] = surface[column, row];
            nodes[row, column] = new(surface.FirstSpots[column], surface.SecondSpots[row], surface[column, row]);
        }

        var map = plot.Add.Heatmap(values);
        (map.Colormap, map.Smooth) = (new ScottPlot.Colormaps.Viridis(), true);
        map.Extent = new(surface.FirstSpots[0], surface.FirstSpots[^1], surface.SecondSpots[0], surface.SecondSpots[^1]);
        var contours = plot.Add.ContourLines(nodes, 10);
        (contours.LineColor, contours.LineWidth, contours.LabelStyle.IsVisible) = (Colors.White.WithAlpha(0.6), 1, false);
        var scale = plot.Add.ColorBar(map);
        (scale.Label, scale.Axis.TickGenerator) = (label, Ticks.Linear());
        Letter(scale.LabelStyle, 14);
        Letter(scale.Axis.TickLabelStyle, 12);
        plot.HideGrid();
    }
}
