using System.Text.Json;
using PdeBinaries.Cli.Books.Names;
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

    public virtual FieldSet Named => default;

    protected JsonRecordParser Parser => parser;

    /// <summary>The book in a text, in whichever layout it has; null if the text is not JSON.</summary>
    public static IBook? Open(PeekedStream text, string name, Headings headings, Warnings warnings)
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
        bool isArrayOfObjects = isArray && head[1..].TrimStart(JsonScanner.Blanks) is not [(byte)'[', ..];
        bool mayHoldItsTrades = !isArrayOfObjects && !StartsTwoObjectLines(head);
        if (mayHoldItsTrades && OpenLayout(text, name, headings, warnings) is { } laidOut)
        {
            return laidOut;
        }

        var parser = new JsonRecordParser(headings, warnings);
        return isDocument
            ? new JsonDocumentBook(text, parser, name, linesBefore)
            : new JsonLinesBook(text, parser, name, linesBefore);
    }

    public abstract bool Read(TradeRecord record);

    public virtual void Complete(TradeRecord record) => parser.ParseTrade(record);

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

    /// <summary>
    /// The book, if the text is one value that holds its trades; null if the value is a trade itself.
    /// </summary>
    private static IBook? OpenLayout(PeekedStream text, string name, Headings headings, Warnings warnings)
    {
        ArraySegment<byte> head = text.Head;
        int length = JsonScanner.ValueLength(head);
        bool isLong = length == JsonScanner.Unfinished && !text.EndsInHead;
        bool isWholeText = length > 0 && JsonScanner.PreambleLength(head[length..]) == head.Count - length;
        try
        {
            if (isLong)
            {
                return OpenLongLayout(new(text, Limits.HeldWrapperBytes), name, headings, warnings);
            }

            return isWholeText ? JsonLayoutBook.Of(head[..length], name, headings, warnings) : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // A broken trade is reported by the book that reads it.
            return isLong ? throw new UsageException($"{name}: is not valid JSON: {fault.Message}") : null;
        }
    }

    /// <summary>
    /// Streams a very long array within an object. Anything else is held, so that its keys may be in any order.
    /// </summary>
    private static IBook OpenLongLayout(PeekedStream text, string name, Headings headings, Warnings warnings)
    {
        bool mayStream = !text.EndsInHead && text.Head[0] == '{';
        if (mayStream && JsonWrapper.Find(text.Head, name, headings, warnings) is { } wrapper)
        {
            int linesBefore = text.Head.AsSpan(0, wrapper.ArrayStart).Count((byte)'\n');
            text.Skip(wrapper.ArrayStart);
            return new JsonDocumentBook(text, new(headings, warnings), name, linesBefore, wrapper);
        }

        const string Advice = "an array of trades, or a trade a line, may be of any length";
        ArraySegment<byte> whole = (text.EndsInHead ? text.Head : text.ReadRest(Limits.HeldJsonBytes))
            ?? throw new UsageException($"{name}: is longer than the limit of {Limits.HeldJsonMegabytes} MB; {Advice}");
        return JsonLayoutBook.Of(whole, name, headings, warnings)
            ?? throw new UsageException(
                $"{name}: starts a trade that is longer than the limit of {Limits.RecordBytes} bytes"
            );
    }

    /// <summary>
    /// Whether the second line starts an object that is no part of the first line's, even if that is broken.
    /// </summary>
    private static bool StartsTwoObjectLines(ReadOnlySpan<byte> head)
    {
        int lineLength = JsonScanner.LineLength(head);
        return lineLength != JsonScanner.Unfinished
            && head[lineLength..].TrimStart(JsonScanner.Blanks) is [(byte)'{', ..]
            && head[..lineLength].TrimEnd(JsonScanner.Blanks) is not [.., (byte)'[' or (byte)':']
            && head[..lineLength].Count((byte)'[') <= head[..lineLength].Count((byte)']');
    }

    /// <summary>A bracket alone is not enough, since a CSV file's title may start with one.</summary>
    private static bool StartsArray(ReadOnlySpan<byte> head)
    {
        if (!head.StartsWith("["u8))
        {
            return false;
        }

        ReadOnlySpan<byte> inside = head[1..].TrimStart(JsonScanner.Blanks);
        bool startsRow = inside is [(byte)'[', .. var row] && row.TrimStart(JsonScanner.Blanks) is [(byte)'"', ..];
        return startsRow || inside is [] or [(byte)'{' or (byte)']' or (byte)'/', ..] || inside.StartsWith("null"u8);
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
