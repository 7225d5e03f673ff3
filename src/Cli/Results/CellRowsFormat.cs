using System.Buffers;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// A format that lays its rows out only once they are in order. Until then a row is its cells' text, with marks between
/// them that no text can hold, since control characters are escaped.
/// </summary>
internal abstract class CellRowsFormat(string[] columns) : ResultFormat(columns)
{
    /// <summary>Starts each cell that is a number.</summary>
    public const char NumberTag = '\u0001';

    private const char CellEnd = '\u001F';
    private const char RowEnd = '\u001E';

    public override bool ShowsTotals => true;

    public override void WriteRow(
        ArrayBufferWriter<byte> text,
        ReadOnlySpan<byte> id,
        ReadOnlySpan<byte> status,
        ReadOnlySpan<Cell> cells,
        string? message
    )
    {
        WriteText(text, $"{Show(Encoding.UTF8.GetString(id))}{CellEnd}{Encoding.UTF8.GetString(status)}{CellEnd}");
        for (int i = 0; i < Columns.Length; i++)
        {
            WriteText(text, Show(CellAt(cells, i)) + CellEnd);
        }

        WriteText(text, Show(message) + RowEnd);
    }

    public override void Emit(ReadOnlySpan<byte> rows, Stream output)
    {
        string[] lines = Encoding.UTF8.GetString(rows).Split(RowEnd, StringSplitOptions.RemoveEmptyEntries);
        Emit(Array.ConvertAll(lines, line => line.Split(CellEnd)), output);
    }

    protected abstract void Emit(string[][] rows, Stream output);

    /// <summary>A cell's text, made <see cref="Spelling.Printable"/>, or a number after its tag.</summary>
    protected abstract string Show(Cell cell);
}
