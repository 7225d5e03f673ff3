using System.Text.Json;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// Gives a record one JSON value as a cell would hold it. Plain values are marked where they lie, not copied.
/// </summary>
internal static class JsonValues
{
    /// <summary>Takes the current value, which is not an object to be looked into.</summary>
    public static void Take(ref Utf8JsonReader reader, TradeRecord record, Heading key)
    {
        int start = (int)reader.TokenStartIndex;
        bool isCertain = key is { Field: not null, Standing: Standing.Certain };
        switch (reader.TokenType)
        {
            case JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False:
                record.Take(key, start..(start + reader.ValueSpan.Length), Notation.Exact);
                break;
            case JsonTokenType.String when !reader.ValueIsEscaped && IsSurelyTrimmed(reader.ValueSpan):
                int afterQuote = start + 1;
                record.Take(key, afterQuote..(afterQuote + reader.ValueSpan.Length), Notation.Typed);
                break;
            case JsonTokenType.String:
                ReadOnlySpan<char> text = reader.GetString();
                record.Take(key, key.Field == Field.Id ? text : text.Trim(), Notation.Typed);
                break;
            case JsonTokenType.StartArray when key.Field is { } field && (isCertain || IsList(field)):
                int end = record.Length;
                FieldShape shape = IsList(field) && !field.Info().HasItems ? FieldShape.List : field.Info().Shape;
                bool allNumbers = AppendItems(ref reader, record, field, shape);
                record.Take(key, end..record.Length, allNumbers ? Notation.Exact : Notation.Typed);
                break;
            case JsonTokenType.StartObject when isCertain:
                record.Fail($"{key.Field!.Value.Name()}: cannot be a JSON object");
                reader.Skip();
                break;
            case JsonTokenType.StartArray or JsonTokenType.StartObject:
                TakeWhole(ref reader, record, key);
                break;
        }
    }

    /// <summary>Takes an object or a list as its own text.</summary>
    public static void TakeWhole(ref Utf8JsonReader reader, TradeRecord record, Heading key)
    {
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        record.Take(key, start..(int)reader.BytesConsumed, Notation.Typed);
    }

    /// <summary>A trade on several assets has an underlying for each.</summary>
    private static bool IsList(Field field) => field.Info().HasItems || field == Field.Underlying;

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
}
