using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PdeBinaries.Cli.Results;

/// <summary>An object a line, alone (JSON Lines) or within one array. Every key is always there, and an empty value is null.</summary>
internal sealed class JsonFormat(string[] columns, bool asArray) : ResultFormat(columns)
{
    private readonly byte[][] keys = Array.ConvertAll(columns, name => Encoding.UTF8.GetBytes($",\"{name}\":"));
    private bool started;

    public override void WriteRow(ArrayBufferWriter<byte> text, ReadOnlySpan<byte> id, ReadOnlySpan<byte> status, ReadOnlySpan<Cell> cells, string? message)
    {
        Write(text, asArray ? ",\n{\"id\":\""u8 : "{\"id\":\""u8);
        Write(text, Escaped(id));
        Write(text, "\",\"status\":\""u8);
        Write(text, status);
        Write(text, "\""u8);
        for (int i = 0; i < keys.Length; i++)
        {
            Write(text, keys[i]);
            WriteValue(text, i < cells.Length ? cells[i] : default);
        }

        Write(text, ",\"message\":"u8);
        WriteValue(text, message);
        Write(text, asArray ? "}"u8 : "}\n"u8);
    }

    public override void Begin(Stream output) => output.Write(asArray ? "["u8 : []);

    public override void Pass(ReadOnlySpan<byte> rows, Stream output)
    {
        // Each row of an array brings the comma before it, which the first must lose.
        output.Write(asArray && !started && !rows.IsEmpty ? rows[1..] : rows);
        started |= !rows.IsEmpty;
    }

    public override void End(Stream output) => output.Write(asArray ? "\n]\n"u8 : []);

    private static ReadOnlySpan<byte> Escaped(ReadOnlySpan<byte> value)
    {
        foreach (byte letter in value)
        {
            if (letter is < 32 or > 126 or (byte)'"' or (byte)'\\')
            {
                return Encode(value);
            }
        }

        return value;
    }

    private static ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> value) => JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes;

    private static void WriteValue(ArrayBufferWriter<byte> text, in Cell cell)
    {
        if (cell.Number is { } number)
        {
            WriteNumber(text, number);
        }
        else if (cell.Content is string words)
        {
            Span<byte> bytes = words.Length <= 16 ? stackalloc byte[48] : new byte[3 * words.Length];
            Write(text, "\""u8);
            Write(text, Escaped(bytes[..Encoding.UTF8.GetBytes(words, bytes)]));
            Write(text, "\""u8);
        }
        else if (cell.Content is null)
        {
            Write(text, "null"u8);
        }
        else
        {
            WriteList(text, cell.Content);
        }
    }

    private static void WriteList(ArrayBufferWriter<byte> text, object list)
    {
        Write(text, "["u8);
        if (list is (double Time, double Value)[] points)
        {
            for (int i = 0; i < points.Length; i++)
            {
                Write(text, i == 0 ? "{\"time\":"u8 : ",{\"time\":"u8);
                WriteValue(text, points[i].Time);
                Write(text, ",\"value\":"u8);
                WriteValue(text, points[i].Value);
                Write(text, "}"u8);
            }
        }
        else
        {
            var numbers = (IReadOnlyList<double>)list;
            for (int i = 0; i < numbers.Count; i++)
            {
                Write(text, i == 0 ? [] : ","u8);
                WriteValue(text, numbers[i]);
            }
        }

        Write(text, "]"u8);
    }
}
