using System.Text.Json;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A book of JSON objects. Reading only finds where each ends; its fields are parsed afterwards, on any thread.</summary>
internal abstract class JsonBook(Stream text, JsonRecordParser parser) : IBook
{
    private byte[] buffer = new byte[64 * 1024];
    private int start, end;

    public bool PointIsUsual => true;

    /// <summary>The bytes that have been fetched but not yet taken.</summary>
    protected ReadOnlySpan<byte> Window => buffer.AsSpan(start, end - start);

    protected bool AtEnd { get; private set; }

    /// <summary>JSON Lines if the first object sits on one line, and else one document; null if the text is not JSON.</summary>
    public static JsonBook? Open(PeekedStream text, string name, Headings headings, Warnings warnings)
    {
        int preamble = PreambleLength(text.Head);
        ReadOnlySpan<byte> head = text.Head.AsSpan(preamble);
        bool isArray = head is [(byte)'[', ..] && head[1..].TrimStart(" \t\r\n"u8) is var first && (first is [] or [(byte)'{' or (byte)']' or (byte)'/', ..] || first.StartsWith("null"u8));
        if (!isArray && head is not [(byte)'{', ..])
        {
            return null;
        }

        int lines = text.Head.AsSpan(0, preamble).Count((byte)'\n');
        bool isDocument = isArray || SpansLines(head);
        text.Skip(preamble);
        var parser = new JsonRecordParser(headings, warnings);
        return isDocument ? new JsonDocumentBook(text, parser, name, lines) : new JsonLinesBook(text, parser, name, lines);
    }

    public abstract bool Read(TradeRecord record);

    public void Complete(TradeRecord record) => parser.Parse(record);

    public void Dispose() => text.Dispose();

    /// <summary>The length of the blanks, comments and code fences before the first value.</summary>
    protected static int PreambleLength(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> rest = text;
        while (true)
        {
            rest = rest.TrimStart(" \t\r\n"u8);
            if (rest is [(byte)'/', (byte)'/', ..] or [(byte)'#', ..] or [(byte)'`', (byte)'`', (byte)'`', ..])
            {
                rest = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int lineEnd ? rest[lineEnd..] : [];
            }
            else if (rest.StartsWith("/*"u8) && rest[2..].IndexOf("*/"u8) is >= 0 and int close)
            {
                rest = rest[(close + 4)..];
            }
            else if (rest is [0xEF, 0xBB, 0xBF, ..])
            {
                rest = rest[3..];
            }
            else
            {
                return text.Length - rest.Length;
            }
        }
    }

    protected void Take(int count) => start += count;

    /// <summary>Adds more bytes to the window, or finds that there are none.</summary>
    protected void Fetch()
    {
        byte[] target = end - start > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        Window.CopyTo(target);
        (buffer, start, end) = (target, 0, end - start);
        int count = text.Read(buffer.AsSpan(end));
        (end, AtEnd) = (end + count, count == 0);
    }

    /// <summary>A first line that is merely broken does not make a document, or it would cost every other trade.</summary>
    private static bool SpansLines(ReadOnlySpan<byte> head)
    {
        int lineEnd = head.IndexOfAny((byte)'\n', (byte)'\r');
        return lineEnd >= 0 && head[..lineEnd].TrimEnd(" \t,"u8) is not [.., (byte)'}'] && head[lineEnd..].TrimStart(" \t\r\n"u8) is [(byte)'"' or (byte)'}' or (byte)',', ..]
            || (lineEnd >= 0 && FirstValueLength(head) > lineEnd);
    }

    private static long FirstValueLength(ReadOnlySpan<byte> head)
    {
        try
        {
            var reader = new Utf8JsonReader(head, isFinalBlock: false, new(JsonRecordParser.Options));
            return reader.Read() && reader.TrySkip() ? reader.BytesConsumed : 0;
        }
        catch (JsonException)
        {
            return 0;
        }
    }
}
