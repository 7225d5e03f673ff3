using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>A trade a line, so that a broken line costs only its own trade.</summary>
internal sealed class JsonLinesBook(Stream text, JsonRecordParser parser, string name, long linesBefore)
    : JsonBook(text, parser)
{
    private long line = linesBefore;
    private bool afterCarriageReturn;

    public override bool Read(TradeRecord record)
    {
        while (TryTakeLine(out ReadOnlySpan<byte> content))
        {
            if (content is not [(byte)'{', ..])
            {
                content = content[JsonScanner.PreambleLength(content)..];
            }

            if (!content.IsEmpty)
            {
                record.Line = line;
                record.Append(content);
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the text up to the next CR or LF; false at the end of the book.</summary>
    private bool TryTakeLine(out ReadOnlySpan<byte> content)
    {
        int length = FetchLine();
        ReadOnlySpan<byte> window = Window;
        content = window[..length];
        if (window.IsEmpty)
        {
            return false;
        }

        bool isSecondHalfOfCrLf = afterCarriageReturn && window[0] == '\n';
        if (!isSecondHalfOfCrLf)
        {
            line++;
        }

        bool hasLineEnd = length < window.Length;
        afterCarriageReturn = hasLineEnd && window[length] == '\r';
        Take(hasLineEnd ? length + 1 : length);
        return true;
    }

    /// <summary>Fetches until the window holds a whole line, and gives that line's length.</summary>
    private int FetchLine()
    {
        while (true)
        {
            ReadOnlySpan<byte> window = Window;
            int lineEnd = JsonScanner.LineLength(window);
            bool hasLineEnd = lineEnd != JsonScanner.Unfinished;
            int length = hasLineEnd ? lineEnd : window.Length;
            if (length > Limits.RecordBytes)
            {
                throw new UsageException(
                    $"{name}: line {line + 1} is longer than the limit of {Limits.RecordBytes} bytes"
                );
            }

            if (hasLineEnd || AtEnd)
            {
                return length;
            }

            Fetch();
        }
    }
}
