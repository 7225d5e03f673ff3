using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// An object a line, alone (JSON Lines) or within one array. Every key is always there, and an empty value is null.
/// </summary>
internal sealed class JsonFormat(string[] columns, bool asArray) : ResultFormat(columns)
{
    private const int StackBytes = 48;

    /// <summary>What comes before each column's value: a comma, its key and a colon.</summary>
    private readonly byte[][] keys = Array.ConvertAll(columns, name =>
        (byte[])[.. ",\""u8, .. Escaped(Encoding.UTF8.GetBytes(name)), .. "\":"u8]
    );

    private bool hasEmittedRow;

    public override void WriteRow(
        ArrayBufferWriter<byte> text,
        ReadOnlySpan<byte> id,
        ReadOnlySpan<byte> status,
        ReadOnlySpan<Cell> cells,
        string? message
    )
    {
        Write(text, asArray ? ",\n{\"id\":\""u8 : "{\"id\":\""u8);
        Write(text, Escaped(id));
        Write(text, "\",\"status\":\""u8);
        Write(text, status);
        Write(text, "\""u8);
        for (int i = 0; i < keys.Length; i++)
        {
            Write(text, keys[i]);
            WriteValue(text, CellAt(cells, i));
        }

        Write(text, ",\"message\":"u8);
        WriteValue(text, message);
        Write(text, asArray ? "}"u8 : "}\n"u8);
    }

    public override void Begin(Stream output) => output.Write(asArray ? "["u8 : []);

    public override void Emit(ReadOnlySpan<byte> rows, Stream output)
    {
        if (rows.IsEmpty)
        {
            return;
        }

        // Each row of an array brings the comma before it, which the first must lose.
        bool startsArray = asArray && !hasEmittedRow;
        output.Write(startsArray ? rows[1..] : rows);
        hasEmittedRow = true;
    }

    public override void End(Stream output, Totals? totals) => output.Write(asArray ? "\n]\n"u8 : []);

    private static ReadOnlySpan<byte> Escaped(ReadOnlySpan<byte> value)
    {
        foreach (byte letter in value)
        {
            if (letter is < (byte)' ' or > (byte)'~' or (byte)'"' or (byte)'\\')
            {
                return Encode(value);
            }
        }

        return value;
    }

    // Kept apart so that the encoder is loaded only when some text needs it.
    private static ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> value) =>
        JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes;

    private static void WriteValue(ArrayBufferWriter<byte> text, in Cell cell)
    {
        if (cell.Number is { } number)
        {
            WriteNumber(text, number);
            return;
        }

        switch (cell.Content)
        {
            case null:
                Write(text, "null"u8);
                break;
            case string words:
                WriteString(text, words);
                break;
            case (double Time, double Value)[] points:
                WritePoints(text, points);
                break;
            default:
                WriteNumbers(text, (IReadOnlyList<double>)cell.Content);
                break;
        }
    }

    private static void WriteString(ArrayBufferWriter<byte> text, string words)
    {
        int mostBytes = MostUtf8BytesPerChar * words.Length;
        Span<byte> bytes = mostBytes <= StackBytes ? stackalloc byte[StackBytes] : new byte[mostBytes];
        int length = Encoding.UTF8.GetBytes(words, bytes);
        Write(text, "\""u8);
        Write(text, Escaped(bytes[..length]));
        Write(text, "\""u8);
    }

    private static void WritePoints(ArrayBufferWriter<byte> text, (double Time, double Value)[] points)
    {
        Write(text, "["u8);
        for (int i = 0; i < points.Length; i++)
        {
            if (i > 0)
            {
                Write(text, ","u8);
            }

            Write(text, "{\"time\":"u8);
            WriteValue(text, points[i].Time);
            Write(text, ",\"value\":"u8);
            WriteValue(text, points[i].Value);
            Write(text, "}"u8);
        }

        Write(text, "]"u8);
    }

    private static void WriteNumbers(ArrayBufferWriter<byte> text, IReadOnlyList<double> numbers)
    {
        Write(text, "["u8);
        for (int i = 0; i < numbers.Count; i++)
        {
            if (i > 0)
            {
                Write(text, ","u8);
            }

            WriteValue(text, numbers[i]);
        }

        Write(text, "]"u8);
    }
}
