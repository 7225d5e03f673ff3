using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A trade a line, so that a broken line costs only its own trade.</summary>
internal sealed class JsonLinesBook(Stream text, JsonRecordParser parser, string name, long linesBefore) : JsonBook(text, parser)
{
    private long line = linesBefore;
    private bool afterReturn;

    public override bool Read(TradeRecord record)
    {
        while (true)
        {
            ReadOnlySpan<byte> window = Window;
            int lineEnd = window.IndexOfAny((byte)'\n', (byte)'\r'), length = lineEnd < 0 ? window.Length : lineEnd;
            if (length > Limits.RecordBytes)
            {
                throw new UsageException($"{name}: line {line + 1} is longer than the limit of {Limits.RecordBytes} bytes");
            }

            if (lineEnd < 0 && !AtEnd)
            {
                Fetch();
                continue;
            }

            if (window.IsEmpty)
            {
                return false;
            }

            line += afterReturn && window[0] == '\n' ? 0 : 1;
            afterReturn = lineEnd >= 0 && window[lineEnd] == '\r';
            Take(lineEnd < 0 ? length : length + 1);
            ReadOnlySpan<byte> content = window[0] == '{' ? window[..length] : window[PreambleLength(window[..length])..length];
            if (!content.IsEmpty)
            {
                record.Line = line;
                record.Append(content);
                return true;
            }
        }
    }
}
