using System.Text.Json;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>An array of trades, or trades one after another, laid out in any way and read without holding them all.</summary>
internal sealed class JsonDocumentBook(Stream text, JsonRecordParser parser, string name, long linesBefore) : JsonBook(text, parser)
{
    private JsonReaderState state = new(JsonRecordParser.Options with { AllowMultipleValues = true });

    public override bool Read(TradeRecord record)
    {
        try
        {
            while (!TryRead(record))
            {
                if (AtEnd)
                {
                    return false;
                }

                if (Window.Length > Limits.RecordBytes)
                {
                    throw new UsageException($"{name}: a trade is longer than the limit of {Limits.RecordBytes} bytes; a book is an array of trades, or a trade a line");
                }

                Fetch();
            }

            return true;
        }
        catch (JsonException fault)
        {
            throw new UsageException($"{name}: line {linesBefore + fault.LineNumber + 1} is not valid JSON: {JsonRecordParser.Cause(fault)}");
        }
    }

    /// <summary>False if the window ends before the next trade does.</summary>
    private bool TryRead(TradeRecord record)
    {
        while (true)
        {
            var reader = new Utf8JsonReader(Window, AtEnd, state);
            if ((reader.CurrentDepth == 0 && reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject && PreambleLength(Window) == Window.Length) || !reader.Read())
            {
                return false;
            }

            int from = (int)reader.TokenStartIndex;
            bool isTrade = reader.CurrentDepth > 0 || reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray);
            if (isTrade && !reader.TrySkip())
            {
                return false;
            }

            record.Line = 0;
            record.Append(isTrade ? Window[from..(int)reader.BytesConsumed] : []);
            state = reader.CurrentState;
            Take((int)reader.BytesConsumed);
            if (isTrade)
            {
                return true;
            }
        }
    }
}
