using System.Buffers;
using System.Globalization;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// Aligned columns for a person to read. Rows are first written with tabs between their cells, then laid out a page
/// at a time, so that a book of any size streams. A column may widen from page to page, but never narrows.
/// </summary>
internal sealed class TableFormat : ResultFormat
{
    private const int PageRows = 500;

    /// <summary>A wider cell overflows its column.</summary>
    private const int WidestColumn = 60;

    /// <summary>Limits a number to twelve digits.</summary>
    private const double LeastRelativeError = 1e-11;

    /// <summary>A number that needs more decimals is shown with an exponent.</summary>
    private const int MostDecimals = 15;

    private const string UsualFormat = "g6";
    private const string ErrorFormat = "0.0e+00";

    /// <summary>Starts each cell that is a number. No text can hold it, since control characters are escaped.</summary>
    private const char NumberTag = '\u0001';

    private readonly List<string[]> page = [];
    private readonly int[] widths;

    /// <summary>For each column, the most characters that a number has from its point or exponent on.</summary>
    private readonly int[] fractionWidths;

    private readonly bool[] isNumeric;
    private bool isFirstPage = true;

    public TableFormat(string[] columns)
        : base(columns)
    {
        int count = AllColumns.Length;
        widths = new int[count];
        fractionWidths = new int[count];
        isNumeric = new bool[count];
    }

    /// <summary>A number down to the place of its error's first digit, and to twelve digits at most.</summary>
    public static string SupportedDigits(double value, double error)
    {
        double resolution = Math.Max(error, Math.Abs(value) * LeastRelativeError);
        int decimals = resolution > 0 ? -DecimalExponent(resolution) : 0;
        string text = decimals > MostDecimals && value != 0 ? Scientific(value, decimals) : FixedPoint(value, decimals);
        bool showsZero = !text.AsSpan().ContainsAnyInRange('1', '9');
        return showsZero ? text.TrimStart('-') : text;
    }

    public override void WriteRow(
        ArrayBufferWriter<byte> text,
        ReadOnlySpan<byte> id,
        ReadOnlySpan<byte> status,
        ReadOnlySpan<Cell> cells,
        string? message
    )
    {
        WriteText(text, $"{Spelling.Printable(Encoding.UTF8.GetString(id))}\t{Encoding.UTF8.GetString(status)}\t");
        for (int i = 0; i < Columns.Length; i++)
        {
            WriteText(text, Show(CellAt(cells, i)) + "\t");
        }

        WriteText(text, Spelling.Printable(message ?? "") + "\n");
    }

    public override void Emit(ReadOnlySpan<byte> rows, Stream output)
    {
        foreach (string row in Encoding.UTF8.GetString(rows).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            page.Add(row.Split('\t'));
        }

        if (page.Count >= PageRows)
        {
            WritePage(output);
        }
    }

    public override void End(Stream output) => WritePage(output);

    private static int DecimalExponent(double number) => (int)Math.Floor(Math.Log10(number));

    private static string Scientific(double value, int decimals)
    {
        int mantissaDecimals = Math.Max(0, decimals + DecimalExponent(Math.Abs(value)));
        return value.ToString($"0.{new string('0', mantissaDecimals)}e+0", CultureInfo.InvariantCulture);
    }

    /// <summary>Negative decimals round to tens, hundreds and so on.</summary>
    private static string FixedPoint(double value, int decimals)
    {
        double unit = Math.Pow(10, -decimals);
        double rounded = decimals < 0 ? Math.Round(value / unit) * unit : value;
        return rounded.ToString($"F{Math.Clamp(decimals, 0, MostDecimals)}", CultureInfo.InvariantCulture);
    }

    private static string Show(Cell cell) =>
        cell switch
        {
            { Number: { } number, Accuracy: { } error } => NumberTag + SupportedDigits(number, error),
            { Number: { } number } => NumberTag + ShowNumber(number, cell.IsError),
            { Content: string words } => Spelling.Printable(words),
            { Content: { } list } => Joined(list, UsualFormat),
            _ => "",
        };

    private static string ShowNumber(double number, bool isError)
    {
        string format = isError && number != 0 ? ErrorFormat : UsualFormat;
        return WithoutNegativeZero(number).ToString(format, CultureInfo.InvariantCulture);
    }

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : TerminalWidth(text);

    // Kept apart so that Spectre is loaded only when some text needs it.
    private static int TerminalWidth(string text) => new Spectre.Console.Rendering.Segment(text).CellCount();

    private static int FractionWidth(string number)
    {
        int point = number.AsSpan().IndexOfAny('.', 'e');
        return point < 0 ? 0 : number.Length - point;
    }

    private void WritePage(Stream output)
    {
        for (int column = 0; column < widths.Length; column++)
        {
            AlignPoints(column);
        }

        foreach (string[] row in page)
        {
            WidenFor(row);
        }

        if (isFirstPage)
        {
            InsertHeadings();
            isFirstPage = false;
        }

        var text = new StringBuilder();
        foreach (string[] row in page)
        {
            text.Append(string.Join("  ", row.Select(Padded)).TrimEnd()).Append('\n');
        }

        output.Write(Encoding.UTF8.GetBytes(text.ToString()));
        page.Clear();
    }

    /// <summary>Takes the tags off a column's numbers, and pads their ends so that their points line up.</summary>
    private void AlignPoints(int column)
    {
        List<string[]> rows = page.FindAll(row => row[column].StartsWith(NumberTag));
        foreach (string[] row in rows)
        {
            isNumeric[column] = true;
            fractionWidths[column] = Math.Max(fractionWidths[column], FractionWidth(row[column]));
        }

        foreach (string[] row in rows)
        {
            string number = row[column][1..];
            row[column] = number + new string(' ', fractionWidths[column] - FractionWidth(number));
        }
    }

    private void WidenFor(string[] row)
    {
        for (int column = 0; column < widths.Length; column++)
        {
            widths[column] = Math.Max(widths[column], Math.Min(Width(row[column]), WidestColumn));
        }
    }

    private void InsertHeadings()
    {
        string[] headings = AllColumns;
        bool hasMessages = page.Exists(row => row[^1].Length > 0);
        if (!hasMessages)
        {
            headings[^1] = "";
        }

        WidenFor(headings);

        // The rule under the messages is only as long as their heading.
        string[] rules = Array.ConvertAll(widths, width => new string('-', width));
        rules[^1] = new string('-', headings[^1].Length);
        page.Insert(0, headings);
        page.Insert(1, rules);
    }

    private string Padded(string cell, int column)
    {
        string padding = new(' ', Math.Max(0, widths[column] - Width(cell)));
        return isNumeric[column] ? padding + cell : cell + padding;
    }
}
