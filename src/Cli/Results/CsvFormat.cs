using System.Buffers;
using System.Globalization;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// RFC 4180 at full precision, or the same with tabs, in which no text can become a spreadsheet formula.
/// </summary>
internal sealed class CsvFormat(string[] columns, char separator = ',') : ResultFormat(columns)
{
    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./"u8
    );

    private readonly byte[] gap = [(byte)separator];

    /// <summary>What makes a cell need quotes. Some spreadsheets split a CSV file at semicolons.</summary>
    private readonly string quoted = separator == ',' ? ",;\"\n" : "\"\n";

    public override void Begin(Stream output) =>
        output.Write(Encoding.UTF8.GetBytes(string.Join(separator, AllColumns.Select(Escaped)) + "\n"));

    public override void WriteRow(
        ArrayBufferWriter<byte> text,
        ReadOnlySpan<byte> id,
        ReadOnlySpan<byte> status,
        ReadOnlySpan<Cell> cells,
        string? message
    )
    {
        WriteId(text, id);
        Write(text, gap);
        Write(text, status);
        for (int i = 0; i < Columns.Length; i++)
        {
            Write(text, gap);
            WriteCell(text, CellAt(cells, i));
        }

        Write(text, gap);
        WriteText(text, message is null ? "" : Escaped(message));
        Write(text, "\n"u8);
    }

    private void WriteId(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> id)
    {
        bool mayNeedEscaping = id[0] == '-' || id.ContainsAnyExcept(PlainBytes);
        if (mayNeedEscaping)
        {
            WriteText(text, Escaped(Encoding.UTF8.GetString(id)));
        }
        else
        {
            Write(text, id);
        }
    }

    private void WriteCell(ArrayBufferWriter<byte> text, in Cell cell)
    {
        if (cell.Number is { } number)
        {
            WriteNumber(text, number);
        }
        else if (cell.Content is string words)
        {
            WriteText(text, IsNegativeNumber(words) ? words : Escaped(words));
        }
        else if (cell.Content is { } list)
        {
            WriteText(text, EscapedList(Joined(list, AllDigits)));
        }
    }

    /// <summary>A negative number in a kept column is no formula.</summary>
    private static bool IsNegativeNumber(string text)
    {
        const NumberStyles NothingAfter = NumberStyles.Float & ~NumberStyles.AllowTrailingWhite;
        return text.StartsWith('-')
            && double.TryParse(text, NothingAfter, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value);
    }

    /// <summary>Excel takes -1|2 for a formula. A space before it keeps it text, and number parsers skip it.</summary>
    private static string EscapedList(string list)
    {
        bool looksLikeFormula = list.StartsWith('-') && list.AsSpan().ContainsAny('|', ':');
        return looksLikeFormula ? " " + list : list;
    }

    private string Escaped(string value)
    {
        bool isPlainWord = !value.AsSpan().ContainsAnyExceptInRange('a', 'z');
        if (isPlainWord)
        {
            return value;
        }

        string safe = Spelling.Printable(value, keep: "\n");
        bool looksLikeFormula = value.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        if (looksLikeFormula)
        {
            safe = "'" + safe;
        }

        bool needsQuotes = safe.AsSpan().ContainsAny(quoted);
        return needsQuotes ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
