using System.Text;
using ScottPlot;
using SkiaSharp;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>The one font of every figure. It travels in the assembly, since a bare machine has none.</summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private const string Alias = "PdeBinaries Sans";

    private static readonly SKTypeface Typeface = Load();

    /// <summary>The name by which ScottPlot finds it.</summary>
    public static string Name { get; } = Register();

    public static string Family => Typeface.FamilyName;

    public static void Apply(LabelStyle style, float size)
    {
        style.FontName = Name;
        style.FontSize = size;
        style.Bold = false;
    }

    /// <summary>A user's text on one line, without what the font or XML cannot hold.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            shown.Append(Printable(rune));
        }

        return shown.ToString();
    }

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Alias ? Typeface : null;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        fontName == Alias ? Typeface : null;

    private static char Printable(Rune rune)
    {
        if (Rune.IsWhiteSpace(rune))
        {
            return ' ';
        }

        bool canBeDrawn = rune.IsBmp && !Rune.IsControl(rune) && Typeface.ContainsGlyph(rune.Value);
        return canBeDrawn ? (char)rune.Value : '?';
    }

    private static SKTypeface Load()
    {
        using Stream stream = typeof(EmbeddedFont).Assembly.GetManifestResourceStream("font.ttf")!;
        return SKTypeface.FromData(SKData.Create(stream));
    }

    /// <summary>The resolver answers to its own alias only, so the host's other plots are not affected.</summary>
    private static string Register()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        return Alias;
    }
}
