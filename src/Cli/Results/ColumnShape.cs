using PdeBinaries.Cli.Terminal;

namespace PdeBinaries.Cli.Results;

/// <summary>The room that a table's column has needed so far. Its numbers line up at their points.</summary>
internal sealed class ColumnShape(string heading)
{
    private int textWidth = TextFit.Width(heading);

    // The most characters that a number has before its point or exponent, and from there on.
    private int wholeWidth;
    private int fractionWidth;

    private bool IsNumeric => wholeWidth > 0;

    /// <summary>The column's width, given a limit on that of its text. Numbers are never cut.</summary>
    public int Width(int widestText) => Math.Max(Math.Min(textWidth, widestText), wholeWidth + fractionWidth);

    public void WidenFor(string cell)
    {
        if (cell is [CellRowsFormat.NumberTag, .. var number])
        {
            fractionWidth = Math.Max(fractionWidth, FractionWidth(number));
            wholeWidth = Math.Max(wholeWidth, number.Length - FractionWidth(number));
        }
        else
        {
            textWidth = Math.Max(textWidth, TextFit.Width(cell));
        }
    }

    public void RoundUp(int step) => textWidth = (textWidth + step - 1) / step * step;

    /// <summary>
    /// A number without its tag, and with spaces after it to bring its point into line; text as it is.
    /// </summary>
    public string Aligned(string cell) =>
        cell is [CellRowsFormat.NumberTag, .. var number]
            ? number + new string(' ', fractionWidth - FractionWidth(number))
            : cell;

    public string Padded(string text, int width)
    {
        string padding = new(' ', Math.Max(0, width - TextFit.Width(text)));
        return IsNumeric ? padding + text : text + padding;
    }

    private static int FractionWidth(string number)
    {
        int point = number.AsSpan().IndexOfAny('.', 'e');
        return point < 0 ? 0 : number.Length - point;
    }
}
