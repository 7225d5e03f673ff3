using System.Buffers;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>RFC 4180 at full precision, in which no text can become a spreadsheet formula.</summary>
internal sealed class CsvFormat(string[] columns) : ResultFormat(columns)
{
    private static readonly SearchValues<byte> Plain = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./"u8);

    public override void Begin(Stream output) => output.Write(Encoding.UTF8.GetBytes(string.Join(',', AllColumns) + "\n"));

    public override void WriteRow(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> id, ReadOnlySpan<byte> status, ReadOnlySpan<Cell> cells, string? message)
    {
        Write(text, id[0] == '-' || id.ContainsAnyExcept(Plain) ? Encoding.UTF8.GetBytes(Escaped(Encoding.UTF8.GetString(id))) : id);
        Write(text, ","u8);
        Write(text, status);
        for (int i = 0; i < Columns.Length; i++)
        {
            Write(text, ","u8);
            Cell cell = i < cells.Length ? cells[i] : default;
            if (cell.Number is { } number)
            {
                WriteNumber(text, number);
            }
            else if (cell.Content is { } content)
            {
                WriteText(text, content is string words ? Escaped(words) : Inert(Joined(content, "R")));
            }
        }

        Write(text, ","u8);
        WriteText(text, message is null ? "" : Escaped(message));
        Write(text, "\n"u8);
    }

    /// <summary>Excel takes -1|2 for a formula; a space before it keeps it text, and every number parser skips that.</summary>
    private static string Inert(string list) => list.StartsWith('-') && list.AsSpan().ContainsAny('|', ':') ? " " + list : list;

    private static string Escaped(string value)
    {
        if (!value.AsSpan().ContainsAnyExceptInRange('a', 'z'))
        {
            return value;
        }

        string safe = (value.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + Spelling.Printable(value, keep: "\n");
        return safe.AsSpan().ContainsAny(",;\"\n") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
