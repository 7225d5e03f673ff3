using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>Gives a record its fields from the JSON object that it holds. Plain values are marked where they lie.</summary>
internal sealed partial class JsonRecordParser(Headings headings, Warnings warnings)
{
    public static JsonReaderOptions Options => new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth };

    public void Parse(TradeRecord record, bool isRetry = false)
    {
        if (!Utf8.IsValid(record.Bytes))
        {
            Replace(record, TextEncodings.Forgiving(warnings).GetString(record.Bytes));
        }

        int length = record.Length;
        var reader = new Utf8JsonReader(record.Bytes.TrimEnd(" \t,"u8), Options);
        Field? field = null;
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                record.Fail($"line {record.Line} is not a JSON object");
                return;
            }

            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                int index = headings.IgnoresAny ? -1 : Fields.Names.FindExact(reader.ValueSpan);
                Heading? heading = index < 0 ? ReadKey(reader.GetString()!, record) : null;
                field = heading is null ? (Field)index : heading.Field;
                reader.Read();
                if (field is null)
                {
                    reader.Skip();
                }
                else
                {
                    ReadValue(ref reader, record, field.Value, heading is { InPercent: true });
                }

                field = null;
            }

            // Anything but a comment after the object makes the reader throw.
            reader.Read();
            if (record.Present.IsEmpty)
            {
                record.Fail($"line {record.Line} has no trade fields; a JSON book is an array of trades, or a trade a line, with nothing around it");
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // Python writes NaN bare. In quotes it is refused like any other bad number, and the id after it is kept.
            string text = Encoding.UTF8.GetString(record.Bytes[..length]), quoted = BareNaN().Replace(text, found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"");
            if (quoted != text && !isRetry)
            {
                Replace(record, quoted);
                Parse(record, isRetry: true);
                return;
            }

            // The reader's message ends with its own position, and advice to programmers.
            string cause = fault.Message.Split([" LineNumber:", " Change the reader options"], StringSplitOptions.None)[0];
            long line = record.Line + ((fault as JsonException)?.LineNumber ?? 0);
            record.Fail(field is { } at ? $"{at.Name()}: is not valid JSON in line {line}: {cause}" : $"line {line} is not valid JSON: {cause}");
        }
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|-?Infinity|NaN
        """)]
    private static partial Regex BareNaN();

    private static void Replace(TradeRecord record, string text)
    {
        record.Clear();
        record.Append(text);
    }

    private static void ReadValue(ref Utf8JsonReader reader, TradeRecord record, Field field, bool inPercent)
    {
        Notation exact = inPercent ? Notation.Percent : Notation.Exact, typed = inPercent ? Notation.Percent : Notation.Typed;
        switch (reader.TokenType)
        {
            case JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False:
                record.Mark(field, (int)reader.TokenStartIndex, reader.ValueSpan.Length, exact);
                break;
            case JsonTokenType.String when !reader.ValueIsEscaped && reader.ValueSpan is [> 32 and < 128, .., > 32 and < 128]:
                record.Mark(field, (int)reader.TokenStartIndex + 1, reader.ValueSpan.Length, typed);
                break;
            case JsonTokenType.String:
                record.Set(field, field == Field.Id ? reader.GetString() : reader.GetString().AsSpan().Trim(), typed);
                break;
            case JsonTokenType.StartArray:
                int start = record.Length;
                bool allNumbers = AppendItems(ref reader, record, field, field.Info().Shape);
                record.Mark(field, start, record.Length - start, allNumbers ? exact : typed);
                break;
            case JsonTokenType.StartObject:
                record.Fail($"{field.Name()}: cannot be a JSON object");
                reader.Skip();
                break;
        }
    }

    /// <summary>Appends an array as a cell would hold it, and says whether all its items were numbers.</summary>
    private static bool AppendItems(ref Utf8JsonReader reader, TradeRecord record, Field field, FieldShape shape)
    {
        bool allNumbers = true;
        for (int count = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; count++)
        {
            bool isRow = reader.TokenType == JsonTokenType.StartArray;
            record.Append(count == 0 ? [] : isRow ? "/"u8 : "|"u8);
            if (shape == FieldShape.One || reader.TokenType == JsonTokenType.StartObject || (isRow && shape != FieldShape.Matrix))
            {
                record.Fail($"{field.Name()}: must be {(shape == FieldShape.One ? "one value, not a list" : "a list of plain values")}");
                reader.Skip();
            }
            else if (isRow)
            {
                allNumbers &= AppendItems(ref reader, record, field, FieldShape.List);
            }
            else if (reader.TokenType == JsonTokenType.String)
            {
                allNumbers = false;
                record.Append(reader.GetString());
            }
            else
            {
                record.Append(reader.ValueSpan);
            }
        }

        return allNumbers;
    }

    private Heading ReadKey(string key, TradeRecord record)
    {
        Heading heading = headings.Read(key);
        if (heading.Fault is { } fault)
        {
            record.Fail($"the key {fault}");
        }
        else if (heading.Field is null && !headings.IsIgnored(key))
        {
            warnings.Once($"passing over a key that is not a trade field: {Spelling.Quote(key)}");
        }

        return heading;
    }
}
