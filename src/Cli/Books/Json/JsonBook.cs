using System.Text.Json;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// A book of JSON objects. Reading only finds where each ends; its fields are parsed afterwards, on any thread.
/// </summary>
internal abstract class JsonBook(Stream text, JsonRecordParser parser) : IBook
{
    private const int InitialBufferBytes = 64 * 1024;

    private byte[] buffer = new byte[InitialBufferBytes];
    private int start;
    private int end;

    public bool PointIsUsual => true;

    /// <summary>The bytes that have been fetched but not yet taken.</summary>
    protected ReadOnlySpan<byte> Window => buffer.AsSpan(start, end - start);

    /// <summary>Whether the window holds all the rest of the text.</summary>
    protected bool AtEnd { get; private set; }

    /// <summary>JSON Lines if the first object sits on one line, else one document; null if it is not JSON.</summary>
    public static JsonBook? Open(PeekedStream text, string name, Headings headings, Warnings warnings)
    {
        int preamble = JsonScanner.PreambleLength(text.Head);
        ReadOnlySpan<byte> head = text.Head.AsSpan(preamble);
        bool isArray = StartsArray(head);
        if (!isArray && !head.StartsWith("{"u8))
        {
            return null;
        }

        int linesBefore = text.Head.AsSpan(0, preamble).Count((byte)'\n');
        bool isDocument = isArray || FirstObjectSpansLines(head);
        text.Skip(preamble);
        var parser = new JsonRecordParser(headings, warnings);
        return isDocument
            ? new JsonDocumentBook(text, parser, name, linesBefore)
            : new JsonLinesBook(text, parser, name, linesBefore);
    }

    public abstract bool Read(TradeRecord record);

    public void Complete(TradeRecord record) => parser.Parse(record);

    public void Dispose() => text.Dispose();

    /// <summary>Drops bytes from the start of the window.</summary>
    protected void Take(int count) => start += count;

    /// <summary>Adds more bytes to the window, or finds that there are none.</summary>
    protected void Fetch()
    {
        ReadOnlySpan<byte> kept = Window;
        if (kept.Length > buffer.Length / 2)
        {
            buffer = new byte[2 * buffer.Length];
        }

        kept.CopyTo(buffer);
        start = 0;
        end = kept.Length;
        int count = text.Read(buffer.AsSpan(end));
        end += count;
        AtEnd = count == 0;
    }

    /// <summary>A bracket alone is not enough, since a CSV file's title may start with one.</summary>
    private static bool StartsArray(ReadOnlySpan<byte> head)
    {
        if (!head.StartsWith("["u8))
        {
            return false;
        }

        ReadOnlySpan<byte> inside = head[1..].TrimStart(JsonScanner.Blanks);
        return inside is [] or [(byte)'{' or (byte)']' or (byte)'/', ..] || inside.StartsWith("null"u8);
    }

    /// <summary>A first line that is merely broken does not count, or it would cost every other trade.</summary>
    private static bool FirstObjectSpansLines(ReadOnlySpan<byte> head)
    {
        int lineLength = JsonScanner.LineLength(head);
        if (lineLength == JsonScanner.Unfinished)
        {
            return false;
        }

        bool firstLineIsOpen = !head[..lineLength].TrimEnd(" \t,"u8).EndsWith("}"u8);
        ReadOnlySpan<byte> nextLine = head[lineLength..].TrimStart(JsonScanner.Blanks);
        bool nextLineContinuesIt = nextLine is [(byte)'"' or (byte)'}' or (byte)',', ..];
        return (firstLineIsOpen && nextLineContinuesIt) || ValidValueLength(head) > lineLength;
    }

    /// <summary>The length of the first value; 0 if it is not valid JSON, or is cut short.</summary>
    private static long ValidValueLength(ReadOnlySpan<byte> head)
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
