using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// An array of trades, or trades one after another, laid out in any way and read without holding them all.
/// </summary>
/// <param name="text">The text, from the array's bracket or the first trade.</param>
/// <param name="parser">Parses each trade.</param>
/// <param name="name">The file's name.</param>
/// <param name="linesBefore">The lines before the text.</param>
/// <param name="wrapper">The object around the array, if there is one.</param>
internal sealed class JsonDocumentBook(
    Stream text,
    JsonRecordParser parser,
    string name,
    long linesBefore,
    JsonWrapper? wrapper = null
) : JsonBook(text, parser)
{
    private long line = linesBefore + 1;
    private bool inArray;

    public override FieldSet Named => wrapper?.Named ?? default;

    public override bool Read(TradeRecord record)
    {
        while (true)
        {
            ReadOnlySpan<byte> piece = TakePiece();
            switch (piece)
            {
                case []:
                    return false;
                case [(byte)',']:
                    break;
                case [(byte)']'] when wrapper is not null:
                    CloseWrapper();
                    return false;
                case [(byte)'[' or (byte)']']:
                    inArray = !inArray;
                    break;
                default:
                    record.Line = line;
                    record.Append(piece);
                    line += piece.Count((byte)'\n');
                    return true;
            }
        }
    }

    public override void Complete(TradeRecord record)
    {
        base.Complete(record);
        wrapper?.Titles.GiveTo(record);
    }

    private void CloseWrapper()
    {
        while (!AtEnd && Window.Length <= Limits.RecordBytes)
        {
            Fetch();
        }

        JsonWrapper.RequireNoTerms(Window, Parser, name);
    }

    /// <summary>The next trade, comma or bracket of the array; empty at the end of the book.</summary>
    private ReadOnlySpan<byte> TakePiece()
    {
        while (true)
        {
            ReadOnlySpan<byte> window = Window;
            int start = JsonScanner.PreambleLength(window);
            int length = PieceLength(window[start..]);
            bool canFetch = !AtEnd && window.Length <= Limits.RecordBytes;
            if (length == JsonScanner.Unfinished && canFetch)
            {
                Fetch();
                continue;
            }

            line += window[..start].Count((byte)'\n');
            if (length > 0)
            {
                Take(start + length);
                return window.Slice(start, length);
            }

            bool endsCleanly = AtEnd && start == window.Length && !inArray;
            if (endsCleanly)
            {
                return [];
            }

            throw new UsageException($"{name}: line {line} {WhyUnreadable(length)}");
        }
    }

    private int PieceLength(ReadOnlySpan<byte> rest) =>
        rest switch
        {
            [] => JsonScanner.Unfinished,
            [(byte)',', ..] => 1,
            [(byte)'[', ..] when !inArray => 1,
            [(byte)']', ..] when inArray => 1,
            _ => JsonScanner.ValueLength(rest),
        };

    private string WhyUnreadable(int pieceLength)
    {
        if (pieceLength == 0)
        {
            return "is not valid JSON: it has a stray bracket";
        }

        if (AtEnd)
        {
            return "is not valid JSON: the file ends before a bracket or a quote is closed";
        }

        return $"starts a trade that is longer than the limit of {Limits.RecordBytes} bytes; "
            + "a book is an array of trades, or a trade a line";
    }
}
