using PdeBinaries.Products;
using ScottPlot;
using SkiaSharp;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>Draws a panel with ScottPlot. Sizes are in points.</summary>
internal sealed class Painter
{
    public const int Width = 720;
    public const int Height = 500;

    private const int LongestTitle = 76;
    private const int LongestName = 48;

    /// <summary>With more levels than this on an axis, none is marked.</summary>
    private const int MostLevels = 8;

    // The room left around the data, as fractions of its range.
    private const double HorizontalMargin = 0.04;
    private const double VerticalMargin = 0.07;
    private const double LevelLabelMargin = 0.07;

    /// <summary>Beyond this fraction of the axis, a level's label goes on the left of its line.</summary>
    private const double RightEdgeFraction = 0.85;

    /// <summary>About how much of the horizontal axis one letter of a label takes.</summary>
    private const double LetterShareOfAxis = 0.012;

    private const int LabelGap = 4;
    private const int LabelRows = 2;
    private const int LabelRowHeight = 14;

    private static readonly Color Grey = Color.FromHex("#666666");

    private readonly Panel panel;
    private readonly Plot plot;

    private Painter(Panel panel, Plot plot)
    {
        this.panel = panel;
        this.plot = plot;
    }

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

    private static string Shortened(string text, int longest) =>
        EmbeddedFont.Printable(text.Length > longest ? text[..(longest - 1)] + "…" : text);

    /// <summary>A range that holds the values with some room, and is not empty even if they are all alike.</summary>
    private static (double Low, double High) RangeAround(IEnumerable<double> values, double margin)
    {
        const double NegligibleSize = 1e-12;
        const double NegligibleSpread = 1e-5;
        const double MarginOfConstant = 0.1;

        double[] all = [.. values.DefaultIfEmpty(0)];
        double low = all.Min();
        double high = all.Max();
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (size <= NegligibleSize)
        {
            return (low - 1, high + 1);
        }

        bool varies = high - low > NegligibleSpread * size;
        double room = varies ? margin * (high - low) : MarginOfConstant * size;
        return (low - room, high + room);
    }

    private static PriceLevel[] LevelsToMark(IReadOnlyList<PriceLevel> levels, double low, double high)
    {
        PriceLevel[] visible = [.. levels.Where(level => level.Price > low && level.Price < high)];
        return visible.Length <= MostLevels ? visible : [];
    }

    private static string Label(PriceLevel level) => $"{level.Name} {Ticks.Label(level.Price)}";

    private static void SetUpAxis(IAxis axis, string label, ITickGenerator ticks)
    {
        axis.Label.Text = label;
        axis.TickGenerator = ticks;
        EmbeddedFont.Apply(axis.Label, FontSize.AxisLabel);
        EmbeddedFont.Apply(axis.TickLabelStyle, FontSize.Small);
    }

    private void Compose()
    {
        Coordinates[][] points = [.. panel.Series.Select(ToCoordinates)];
        AxisLimits limits = FindLimits(points);
        if (panel.Surface is (ValueSurface surface, string label))
        {
            SurfacePainter.Add(plot, surface, label);
        }

        bool hasLegendEntry = false;
        foreach ((Series series, Coordinates[] shown) in panel.Series.Zip(points))
        {
            if (shown.Length > 0)
            {
                AddSeries(series, shown);
                hasLegendEntry |= series is { Name: not null, Stroke: not Stroke.Guide };
            }
        }

        MarkXLevels(limits);
        MarkYLevels(limits);
        SetUpFrame(limits);

        // An empty legend would leave the whole panel blank.
        if (hasLegendEntry)
        {
            AddLegend();
        }
    }

    /// <summary>A logarithmic axis holds logarithms to base ten. Points with no finite place are left out.</summary>
    private Coordinates[] ToCoordinates(Series series) =>
        [.. series.Points.Select(ToCoordinates).Where(point => double.IsFinite(point.X + point.Y))];

    private Coordinates ToCoordinates((double X, double Y) point) =>
        new(panel.LogX ? Math.Log10(point.X) : point.X, panel.LogY ? Math.Log10(point.Y) : point.Y);

    private AxisLimits FindLimits(Coordinates[][] points)
    {
        Coordinates[] data =
        [
            .. points.Where((_, i) => panel.Series[i].Stroke != Stroke.Guide).SelectMany(series => series),
        ];
        (double left, double right) = panel.XRange ?? RangeAround(data.Select(point => point.X), HorizontalMargin);
        (double bottom, double top) = panel.YRange ?? RangeAround(data.Select(point => point.Y), VerticalMargin);
        if (panel.XLevels.Count > 0)
        {
            top += LevelLabelMargin * (top - bottom);
        }

        return new(left, right, bottom, top);
    }

    private void AddSeries(Series series, Coordinates[] points)
    {
        Color colour = Palette.Colour(series.Colour);
        string name = Shortened(series.Name ?? "", LongestName);
        switch (series.Stroke)
        {
            case Stroke.Area or Stroke.Patch:
                var area = plot.Add.Polygon(points);
                area.FillColor =
                    series.Stroke == Stroke.Area ? colour.WithAlpha(0.3) : colour.MixedWith(Colors.White, 0.4);
                area.LineWidth = 0;
                area.LegendText = name;
                break;
            case Stroke.Guide:
                AddLine(series, points, Grey);
                var label = AddText(name, points[points.Length / 2], Alignment.UpperRight);
                label.OffsetY = LabelGap;
                break;
            default:
                var line = AddLine(series, points, colour);
                line.LegendText = name;
                break;
        }
    }

    private ScottPlot.Plottables.Scatter AddLine(Series series, Coordinates[] points, Color colour)
    {
        bool isDashed = series.Stroke is Stroke.Dashed or Stroke.DashedAndMarkers or Stroke.Guide;
        bool hasMarkers = series.Stroke is Stroke.Markers or Stroke.LineAndMarkers or Stroke.DashedAndMarkers;
        var line = plot.Add.Scatter(points, colour);
        line.LineWidth = series.Stroke switch
        {
            Stroke.Markers => 0,
            Stroke.Guide => 1,
            _ => 2,
        };
        line.LinePattern = isDashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        line.MarkerShape = hasMarkers ? Palette.Marker(series.Colour) : MarkerShape.None;
        line.MarkerSize = 8;
        line.MarkerLineWidth = 1.5f;
        return line;
    }

    /// <summary>
    /// Each label takes the first row that has room for it. A level too crowded for any has only its line.
    /// </summary>
    private void MarkXLevels(AxisLimits limits)
    {
        double[] rowEnds = [.. Enumerable.Repeat(double.NegativeInfinity, LabelRows)];
        foreach (PriceLevel level in LevelsToMark(panel.XLevels, limits.Left, limits.Right))
        {
            plot.Add.VerticalLine(level.Price, width: 1, Grey, LinePattern.Dotted);
            bool isNearRightEdge = level.Price > double.Lerp(limits.Left, limits.Right, RightEdgeFraction);
            double width = Label(level).Length * LetterShareOfAxis * limits.HorizontalSpan;
            double start = isNearRightEdge ? level.Price - width : level.Price;
            int row = Array.FindIndex(rowEnds, end => end <= start);
            if (row < 0)
            {
                continue;
            }

            rowEnds[row] = start + width;
            Alignment alignment = isNearRightEdge ? Alignment.UpperRight : Alignment.UpperLeft;
            var label = AddText(Label(level), new(level.Price, limits.Top), alignment);
            label.OffsetX = isNearRightEdge ? -LabelGap : LabelGap;
            label.OffsetY = 3 + (row * LabelRowHeight);
        }
    }

    private void MarkYLevels(AxisLimits limits)
    {
        foreach (PriceLevel level in LevelsToMark(panel.YLevels, limits.Bottom, limits.Top))
        {
            plot.Add.HorizontalLine(level.Price, width: 1, Grey, LinePattern.Dotted);
            var label = AddText(Label(level), new(limits.Left, level.Price), Alignment.LowerLeft);
            label.OffsetX = LabelGap;
            label.OffsetY = -2;
        }
    }

    private ScottPlot.Plottables.Text AddText(string words, Coordinates at, Alignment alignment)
    {
        var text = plot.Add.Text(words, at);
        EmbeddedFont.Apply(text.LabelStyle, FontSize.Small);
        text.LabelFontColor = Grey;
        text.LabelAlignment = alignment;
        return text;
    }

    private void SetUpFrame(AxisLimits limits)
    {
        plot.Axes.SetLimits(limits.Left, limits.Right, limits.Bottom, limits.Top);
        ITickGenerator xTicks = panel.LogX ? Ticks.Logarithmic(limits.Left, limits.Right) : Ticks.Linear();
        ITickGenerator yTicks = panel.LogY ? Ticks.Logarithmic(limits.Bottom, limits.Top) : Ticks.Linear();
        SetUpAxis(plot.Axes.Bottom, panel.XLabel, xTicks);
        SetUpAxis(plot.Axes.Left, panel.YLabel, yTicks);
        plot.Title(Shortened(panel.Title, LongestTitle));
        EmbeddedFont.Apply(plot.Axes.Title.Label, FontSize.Title);
        plot.Grid.MajorLineColor = Color.FromHex("#ECECEC");
        plot.Axes.Right.MinimumSize = 24;
        plot.Axes.Left.MinimumSize = 76;
    }

    /// <summary>The legend goes below the axes, where it can hide no data.</summary>
    private void AddLegend()
    {
        plot.ShowLegend(Edge.Bottom);
        Legend legend = plot.Legend;
        legend.FontName = EmbeddedFont.Name;
        legend.FontSize = FontSize.Small;
        legend.Orientation = Orientation.Horizontal;
        legend.OutlineWidth = 0;
        legend.ShadowColor = Colors.Transparent;
        legend.SymbolWidth = 26;
    }
}
