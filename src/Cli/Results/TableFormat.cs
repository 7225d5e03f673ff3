using System.Buffers;
using System.Globalization;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>Aligned columns for a person to read. Rows are laid out a page at a time, so that a book of any size streams.</summary>
internal sealed class TableFormat(string[] columns) : ResultFormat(columns)
{
    private const int PageRows = 500, WidestAligned = 60;
    private const char NumberTag = '\u0001';

    private readonly List<string[]> page = [];
    private readonly int[] widths = new int[columns.Length + 3];
    private readonly int[] decimals = new int[columns.Length + 3];
    private readonly bool[] numeric = new bool[columns.Length + 3];
    private bool headed;

    /// <summary>A number down to the place of its error's first digit, and to twelve digits at most.</summary>
    public static string Supported(double value, double error)
    {
        double step = Math.Max(error, Math.Abs(value) * 1e-11);
        int places = step > 0 ? (int)-Math.Floor(Math.Log10(step)) : 0;
        double unit = Math.Pow(10, -places), rounded = places < 0 ? Math.Round(value / unit) * unit : value;
        string text = places > 15 && value != 0 ? value.ToString($"0.{new string('0', Math.Max(0, places + (int)Math.Floor(Math.Log10(Math.Abs(value)))))}e+0", CultureInfo.InvariantCulture)
            : rounded.ToString($"F{Math.Clamp(places, 0, 15)}", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    public override void WriteRow(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> id, ReadOnlySpan<byte> status, ReadOnlySpan<Cell> cells, string? message)
    {
        WriteText(text, $"{Spelling.Printable(Encoding.UTF8.GetString(id))}\t{Encoding.UTF8.GetString(status)}\t");
        for (int i = 0; i < Columns.Length; i++)
        {
            WriteText(text, Show(i < cells.Length ? cells[i] : default) + "\t");
        }

        WriteText(text, Spelling.Printable(message ?? "") + "\n");
    }

    public override void Pass(ReadOnlySpan<byte> rows, Stream output)
    {
        foreach (string row in Encoding.UTF8.GetString(rows).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            page.Add(row.Split('\t'));
        }

        if (page.Count >= PageRows)
        {
            End(output);
        }
    }

    public override void End(Stream output)
    {
        for (int i = 0; i < widths.Length; i++)
        {
            AlignPoints(i);
        }

        string[] headings = AllColumns;
        headings[^1] = page.Exists(row => row[^1].Length > 0) ? headings[^1] : "";
        page.InsertRange(0, headed ? [] : [headings]);
        for (int i = 0; i < widths.Length; i++)
        {
            foreach (string[] row in page)
            {
                widths[i] = Math.Max(widths[i], Math.Min(Width(row[i]), WidestAligned));
            }
        }

        page.InsertRange(headed ? 0 : 1, headed ? [] : [[.. headings.Select((heading, i) => new string('-', i < widths.Length - 1 ? widths[i] : heading.Length))]]);
        var text = new StringBuilder();
        foreach (string[] row in page)
        {
            text.Append(string.Join("  ", row.Select(Padded)).TrimEnd()).Append('\n');
        }

        output.Write(Encoding.UTF8.GetBytes(text.ToString()));
        page.Clear();
        headed = true;
    }

    private static string Show(Cell cell) => cell switch
    {
        { Number: { } number, Accuracy: { } error } => NumberTag + Supported(number, error),
        { Number: { } number } => NumberTag + (number + 0.0).ToString(cell.Digits == 2 && number != 0 ? "0.0e+00" : $"g{cell.Digits}", CultureInfo.InvariantCulture),
        { Content: string words } => Spelling.Printable(words),
        { Content: { } list } => Joined(list, $"g{cell.Digits}"),
        _ => "",
    };

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : WideWidth(text);

    // Kept apart so that Spectre is loaded only when some text needs it.
    private static int WideWidth(string text) => new Spectre.Console.Rendering.Segment(text).CellCount();

    private static int Decimals(string number) => number.AsSpan().IndexOfAny('.', 'e') is >= 0 and int point ? number.Length - point : 0;

    private void AlignPoints(int column)
    {
        List<string[]> rows = page.FindAll(row => row[column].StartsWith(NumberTag));
        foreach (string[] row in rows)
        {
            (numeric[column], decimals[column]) = (true, Math.Max(decimals[column], Decimals(row[column])));
        }

        foreach (string[] row in rows)
        {
            row[column] = row[column][1..] + new string(' ', decimals[column] - Decimals(row[column]));
        }
    }

    private string Padded(string cell, int column)
    {
        string padding = new(' ', Math.Max(0, widths[column] - Width(cell)));
        return numeric[column] ? padding + cell : cell + padding;
    }
}
