using System.Buffers;
using System.Globalization;
using System.Text;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// A way to write results. Rows are turned into text on any thread, then emitted in order by one thread at a time.
/// </summary>
internal abstract class ResultFormat(string[] columns) : IDisposable
{
    protected const int MostUtf8BytesPerChar = 3;

    private const int MostBytesPerNumber = 32;

    /// <summary>The command's own columns, which lie between status and message.</summary>
    protected string[] Columns => columns;

    protected string[] AllColumns => ["id", "status", .. columns, "message"];

    /// <summary>
    /// Whether it has a place for totals. A program that reads rows must not meet them among its trades.
    /// </summary>
    public virtual bool ShowsTotals => false;

    /// <summary>Appends a row to a batch's text. Safe from any thread.</summary>
    public abstract void WriteRow(
        ArrayBufferWriter<byte> text,
        ReadOnlySpan<byte> id,
        ReadOnlySpan<byte> status,
        ReadOnlySpan<Cell> cells,
        string? message
    );

    public virtual void Begin(Stream output) { }

    /// <summary>Sends the next batch's text to the output.</summary>
    public virtual void Emit(ReadOnlySpan<byte> rows, Stream output) => output.Write(rows);

    public virtual void End(Stream output, Totals? totals) { }

    /// <summary>Stops any work of its own on the output.</summary>
    public virtual void Dispose() { }

    /// <summary>Cells left off the end of a row are empty.</summary>
    protected static Cell CellAt(ReadOnlySpan<Cell> cells, int column) =>
        column < cells.Length ? cells[column] : Cell.Empty;

    protected static double WithoutNegativeZero(double number) => number + 0.0;

    /// <summary>Writes the shortest text that reads back as the very same number.</summary>
    protected static void WriteNumber(ArrayBufferWriter<byte> text, double number)
    {
        Span<byte> room = text.GetSpan(MostBytesPerNumber);
        WithoutNegativeZero(number).TryFormat(room, out int length, provider: CultureInfo.InvariantCulture);
        text.Advance(length);
    }

    protected static void WriteText(ArrayBufferWriter<byte> text, string value)
    {
        Span<byte> room = text.GetSpan(MostUtf8BytesPerChar * value.Length);
        text.Advance(Encoding.UTF8.GetBytes(value, room));
    }

    protected static void Write(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(text.GetSpan(bytes.Length));
        text.Advance(bytes.Length);
    }

    protected static string AllDigits(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A list as one cell holds it: items joined by |, and each time joined to its value by a colon.</summary>
    protected static string Joined(object list, Func<double, string> showNumber)
    {
        IEnumerable<string> items = list is (double Time, double Value)[] points
            ? points.Select(point => $"{Show(point.Time)}:{Show(point.Value)}")
            : ((IReadOnlyList<double>)list).Select(Show);
        return string.Join('|', items);

        string Show(double number) => double.IsFinite(number) ? showNumber(number) : "";
    }
}
