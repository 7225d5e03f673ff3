using System.Buffers;
using System.Globalization;
using System.Text;

namespace PdeBinaries.Cli.Results;

/// <summary>A way to write results. Rows are turned into text on any thread, then passed on in order on one at a time.</summary>
internal abstract class ResultFormat(string[] columns)
{
    /// <summary>The command's own columns, which lie between status and message.</summary>
    protected string[] Columns => columns;

    protected string[] AllColumns => ["id", "status", .. columns, "message"];

    public abstract void WriteRow(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> id, ReadOnlySpan<byte> status, ReadOnlySpan<Cell> cells, string? message);

    public virtual void Begin(Stream output)
    {
    }

    public virtual void Pass(ReadOnlySpan<byte> rows, Stream output) => output.Write(rows);

    public virtual void End(Stream output)
    {
    }

    /// <summary>Writes the shortest text that reads back as the very same number.</summary>
    protected static void WriteNumber(ArrayBufferWriter<byte> text, double number)
    {
        (number + 0.0).TryFormat(text.GetSpan(32), out int length, provider: CultureInfo.InvariantCulture);
        text.Advance(length);
    }

    protected static void WriteText(ArrayBufferWriter<byte> text, string value) => text.Advance(Encoding.UTF8.GetBytes(value, text.GetSpan(3 * value.Length)));

    protected static void Write(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(text.GetSpan(bytes.Length));
        text.Advance(bytes.Length);
    }

    /// <summary>A list as one cell holds it: items joined by |, and each time joined to its value by a colon.</summary>
    protected static string Joined(object list, string numberFormat)
    {
        string Show(double number) => double.IsFinite(number) ? number.ToString(numberFormat, CultureInfo.InvariantCulture) : "";
        return string.Join('|', list is (double Time, double Value)[] points ? points.Select(point => $"{Show(point.Time)}:{Show(point.Value)}") : ((IReadOnlyList<double>)list).Select(Show));
    }
}
