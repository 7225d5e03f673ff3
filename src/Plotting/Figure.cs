using System.Text;
using PdeBinaries.Markets;
using PdeBinaries.Plotting.Drawing;
using SkiaSharp;

namespace PdeBinaries.Plotting;

/// <summary>A picture's file format.</summary>
public enum FigureFormat
{
    /// <summary>Portable Network Graphics.</summary>
    Png,

    /// <summary>Scalable Vector Graphics.</summary>
    Svg,
}

/// <summary>An immutable picture of one or more panels. Drawing it needs no display and no installed font.</summary>
public sealed class Figure
{
    /// <summary>The most panels of one figure.</summary>
    public const int MostPanels = 24;

    private const float PixelsPerPoint = 1.5f;

    internal Figure(params Panel[] panels) => Panels = panels;

    /// <summary>What a reader should know of the data drawn, such as a missed tolerance; null if nothing.</summary>
    public string? Warning { get; internal init; }

    internal Panel[] Panels { get; }

    private int Columns =>
        Panels.Length switch
        {
            1 => 1,
            2 or 4 => 2,
            <= 12 => 3,
            _ => 4,
        };

    /// <summary>Several figures' panels side by side, in reading order.</summary>
    /// <exception cref="InvalidInputException">There is no panel, or more than <see cref="MostPanels"/>.</exception>
    public static Figure Join(params IEnumerable<Figure> figures)
    {
        Figure[] all = [.. figures];
        Panel[] panels = [.. all.SelectMany(figure => figure.Panels)];
        if (panels.Length is 0 or > MostPanels)
        {
            throw new InvalidInputException("figures", $"must have from 1 to {MostPanels} panels in all");
        }

        string? firstWarning = all.Select(figure => figure.Warning).FirstOrDefault(warning => warning is not null);
        return new(panels) { Warning = firstWarning };
    }

    /// <summary>The format that a file's extension names; null if it names neither.</summary>
    public static FigureFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => FigureFormat.Png,
            ".SVG" => FigureFormat.Svg,
            _ => null,
        };

    /// <summary>Writes a .png or .svg file.</summary>
    /// <exception cref="InvalidInputException">The file has another extension.</exception>
    public void Save(string path)
    {
        FigureFormat format = FormatOf(path) ?? throw new InvalidInputException("path", "must end in .png or .svg");
        File.WriteAllBytes(path, Render(format));
    }

    /// <summary>The bytes of the picture's file.</summary>
    public byte[] Render(FigureFormat format)
    {
        int rows = (Panels.Length + Columns - 1) / Columns;
        int width = Columns * Painter.Width;
        int height = rows * Painter.Height;
        return format == FigureFormat.Svg ? Svg(width, height) : Png(width, height);
    }

    private byte[] Png(int width, int height)
    {
        int pixelsAcross = (int)(width * PixelsPerPoint);
        int pixelsDown = (int)(height * PixelsPerPoint);
        var info = new SKImageInfo(pixelsAcross, pixelsDown, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using var surface = SKSurface.Create(info);
        surface.Canvas.Scale(PixelsPerPoint);
        Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return data.ToArray();
    }

    private byte[] Svg(int width, int height)
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), stream))
        {
            Draw(canvas);
        }

        string svg = Encoding.UTF8.GetString(stream.ToArray());

        // Skia leaves a comma after a list of positions, which a viewer may reject.
        svg = svg.Replace(", \"", "\"", StringComparison.Ordinal);

        // An SVG's text is drawn by its viewer, which may lack the font.
        string family = $"font-family=\"{EmbeddedFont.Family}";
        svg = svg.Replace(family + "\"", family + ", Verdana, sans-serif\"", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(svg);
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        for (int i = 0; i < Panels.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, Columns);
            Painter.Draw(Panels[i], canvas, left: column * Painter.Width, top: row * Painter.Height);
        }
    }
}
