using System.Buffers;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>
/// An array of trades, or trades one after another, laid out in any way and read without holding them all. It only
/// matches brackets, so a value that is not valid JSON, such as Python's NaN, costs no trade but its own.
/// </summary>
internal sealed class JsonDocumentBook(Stream text, JsonRecordParser parser, string name, long linesBefore) : JsonBook(text, parser)
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("{}[]\"/,"u8);

    private long line = linesBefore + 1;
    private bool inArray;

    public override bool Read(TradeRecord record)
    {
        while (true)
        {
            ReadOnlySpan<byte> window = Window;
            int start = PreambleLength(window);
            int length = window[start..] switch
            {
                [] => -1,
                [(byte)',', ..] => 1,
                [(byte)'[', ..] when !inArray => 1,
                [(byte)']', ..] when inArray => 1,
                var item => ItemLength(item),
            };
            if (length < 0 && !AtEnd && window.Length <= Limits.RecordBytes)
            {
                Fetch();
                continue;
            }

            line += window[..start].Count((byte)'\n');
            if (length <= 0)
            {
                return AtEnd && start == window.Length && !inArray ? false : throw new UsageException($"{name}: line {line} " + (length == 0 ? "is not valid JSON: it has a stray bracket"
                    : AtEnd ? "is not valid JSON: the file ends before a bracket or a quote is closed"
                    : $"starts a trade that is longer than the limit of {Limits.RecordBytes} bytes; a book is an array of trades, or a trade a line"));
            }

            ReadOnlySpan<byte> found = window.Slice(start, length);
            Take(start + length);
            if (found is [(byte)',' or (byte)'[' or (byte)']'])
            {
                inArray = found[0] == ',' ? inArray : !inArray;
                continue;
            }

            record.Line = line;
            record.Append(found);
            line += found.Count((byte)'\n');
            return true;
        }
    }

    /// <summary>The length of the value at the start; -1 if the text ends before it does.</summary>
    private static int ItemLength(ReadOnlySpan<byte> text)
    {
        int depth = 0;
        for (int at = 0; text[at..].IndexOfAny(Structure) is >= 0 and int skipped;)
        {
            at += skipped;
            if (depth == 0 && text[at] is (byte)',' or (byte)'}' or (byte)']')
            {
                return at;
            }

            depth += text[at] is (byte)'{' or (byte)'[' ? 1 : text[at] is (byte)'}' or (byte)']' ? -1 : 0;
            int length = text[at..] switch
            {
                [(byte)'"', ..] => StringLength(text[at..]),
                [(byte)'/', (byte)'/', ..] => text[at..].IndexOfAny((byte)'\n', (byte)'\r'),
                [(byte)'/', (byte)'*', .. var rest] => rest.IndexOf("*/"u8) is >= 0 and int close ? close + 4 : -1,
                _ => 1,
            };
            if (length < 0 || (depth == 0 && text[at] is (byte)'}' or (byte)']'))
            {
                return length < 0 ? -1 : at + 1;
            }

            at += length;
        }

        return -1;
    }

    private static int StringLength(ReadOnlySpan<byte> text)
    {
        for (int at = 1; at < text.Length; at += text[at] == '\\' ? 2 : 1)
        {
            if (text[at] == '"')
            {
                return at + 1;
            }
        }

        return -1;
    }
}
