using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// Gives a record its fields from the JSON object that it holds. Plain values are marked where they lie, not copied.
/// </summary>
internal sealed partial class JsonRecordParser(Headings headings, Warnings warnings)
{
    public static JsonReaderOptions Options =>
        new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.JsonDepth,
        };

    public void Parse(TradeRecord record)
    {
        if (!Utf8.IsValid(record.Bytes))
        {
            Replace(record, TextEncodings.Utf8OrWestern(warnings).GetString(record.Bytes));
        }

        Parse(record, mayRetry: true);
    }

    /// <summary>Python writes NaN and Infinity bare, which is not JSON.</summary>
    private static string QuoteNonFinite(string json) =>
        StringOrNonFinite().Replace(json, found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"");

    /// <summary>Strings are matched too, so that the words are found only outside them.</summary>
    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"?|-?Infinity|NaN
            """
    )]
    private static partial Regex StringOrNonFinite();

    private static void Replace(TradeRecord record, string text)
    {
        record.Clear();
        record.Append(text);
    }

    private static string Explain(Exception fault, long firstLine, Field? field)
    {
        // The reader's message ends with its own position, and advice to programmers.
        string cause = fault.Message.Split([" LineNumber:", " Change the reader options"], StringSplitOptions.None)[0];
        long line = firstLine + ((fault as JsonException)?.LineNumber ?? 0);
        return field is null
            ? $"line {line} is not valid JSON: {cause}"
            : $"{field.Value.Name()}: is not valid JSON in line {line}: {cause}";
    }

    private static void ReadValue(ref Utf8JsonReader reader, TradeRecord record, Field field, bool inPercent)
    {
        Notation ofNumbers = inPercent ? Notation.Percent : Notation.Exact;
        Notation ofStrings = inPercent ? Notation.Percent : Notation.Typed;
        switch (reader.TokenType)
        {
            case JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False:
                record.Mark(field, (int)reader.TokenStartIndex, reader.ValueSpan.Length, ofNumbers);
                break;
            case JsonTokenType.String when !reader.ValueIsEscaped && IsSurelyTrimmed(reader.ValueSpan):
                int afterQuote = (int)reader.TokenStartIndex + 1;
                record.Mark(field, afterQuote, reader.ValueSpan.Length, ofStrings);
                break;
            case JsonTokenType.String:
                ReadOnlySpan<char> text = reader.GetString();
                record.Set(field, field == Field.Id ? text : text.Trim(), ofStrings);
                break;
            case JsonTokenType.StartArray:
                int start = record.Length;
                bool allNumbers = AppendItems(ref reader, record, field, field.Info().Shape);
                record.Mark(field, start, record.Length - start, allNumbers ? ofNumbers : ofStrings);
                break;
            case JsonTokenType.StartObject:
                record.Fail($"{field.Name()}: cannot be a JSON object");
                reader.Skip();
                break;
        }
    }

    /// <summary>Whether it starts and ends with ASCII characters above the space.</summary>
    private static bool IsSurelyTrimmed(ReadOnlySpan<byte> text) => text is [> 0x20 and < 0x80, .., > 0x20 and < 0x80];

    /// <summary>Appends an array as a cell would hold it, and says whether all its items were numbers.</summary>
    private static bool AppendItems(ref Utf8JsonReader reader, TradeRecord record, Field field, FieldShape shape)
    {
        bool allNumbers = true;
        bool isFirst = true;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            bool isRow = reader.TokenType == JsonTokenType.StartArray;
            if (!isFirst)
            {
                record.Append(isRow ? "/"u8 : "|"u8);
            }

            isFirst = false;
            if (shape == FieldShape.One)
            {
                record.Fail($"{field.Name()}: must be one value, not a list");
                reader.Skip();
            }
            else if (isRow && shape == FieldShape.Matrix)
            {
                allNumbers &= AppendItems(ref reader, record, field, FieldShape.List);
            }
            else if (isRow || reader.TokenType == JsonTokenType.StartObject)
            {
                record.Fail($"{field.Name()}: must be a list of plain values");
                reader.Skip();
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

    private void Parse(TradeRecord record, bool mayRetry)
    {
        int jsonLength = record.Length;
        Field? fieldBeingRead = null;
        try
        {
            ReadObject(record, ref fieldBeingRead);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // In quotes, NaN is refused like any other bad number, and an id after it is kept.
            string json = Encoding.UTF8.GetString(record.Bytes[..jsonLength]);
            string quoted = QuoteNonFinite(json);
            if (mayRetry && quoted != json)
            {
                Replace(record, quoted);
                Parse(record, mayRetry: false);
            }
            else
            {
                record.Fail(Explain(fault, record.Line, fieldBeingRead));
            }
        }
    }

    /// <param name="record">The record, which holds the object's text.</param>
    /// <param name="fieldBeingRead">Kept up to date, so that a syntax error can name its field.</param>
    private void ReadObject(TradeRecord record, ref Field? fieldBeingRead)
    {
        var reader = new Utf8JsonReader(record.Bytes.TrimEnd(" \t,"u8), Options);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            record.Fail($"line {record.Line} is not a JSON object");
            return;
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            fieldBeingRead = ReadKey(ref reader, record, out bool inPercent);
            reader.Read();
            if (fieldBeingRead is { } field)
            {
                ReadValue(ref reader, record, field, inPercent);
            }
            else
            {
                reader.Skip();
            }

            fieldBeingRead = null;
        }

        // Anything but a comment after the object makes the reader throw.
        reader.Read();
        if (record.Present.IsEmpty)
        {
            record.Fail(
                $"line {record.Line} has no trade fields; "
                    + "a JSON book is an array of trades, or a trade a line, with nothing around it"
            );
        }
    }

    /// <summary>The field that the current key names; null if it names none.</summary>
    private Field? ReadKey(ref Utf8JsonReader reader, TradeRecord record, out bool inPercent)
    {
        // A field's exact name is found without making a string, unless it may be one to ignore.
        int exact = headings.IgnoresAny ? -1 : Fields.Names.FindExact(reader.ValueSpan);
        if (exact >= 0)
        {
            inPercent = false;
            return (Field)exact;
        }

        Heading heading = ClassifyKey(reader.GetString()!, record);
        inPercent = heading.InPercent;
        return heading.Field;
    }

    private Heading ClassifyKey(string key, TradeRecord record)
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
