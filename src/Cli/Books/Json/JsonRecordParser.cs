using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>Gives a record its fields from the JSON object that it holds.</summary>
internal sealed partial class JsonRecordParser(Headings headings, Warnings warnings)
{
    /// <summary>What each field's own name stands for.</summary>
    private static readonly Heading[] ExactKeys =
    [
        .. Fields.All.Select(field => new Heading(field.Name)
        {
            Field = field.Field,
            Standing = field.IsLater ? Standing.Usual : Standing.Certain,
        }),
    ];

    public static JsonReaderOptions Options =>
        new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.JsonDepthWithTerms,
        };

    /// <summary>Python writes NaN and Infinity bare, which is not JSON.</summary>
    public static string QuoteNonFinite(string json) =>
        StringOrNonFinite().Replace(json, found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\"");

    /// <summary>Parses a trade, which must have some field.</summary>
    public void ParseTrade(TradeRecord record)
    {
        Parse(record);
        if (record.Present.IsEmpty)
        {
            record.Fail($"{Place(record)} has no trade fields");
        }
    }

    /// <summary>The fields among the keys that stand beside a document's trades.</summary>
    /// <param name="record">Holds those keys, as the text of one object.</param>
    /// <param name="name">The file's name.</param>
    /// <exception cref="UsageException">One of those keys cannot be trusted.</exception>
    public TitleFields ParseTitles(TradeRecord record, string name)
    {
        Parse(record);
        if (record.Fault is { } fault)
        {
            throw new UsageException($"{name}: beside the trades, {fault}");
        }

        var titles = new TitleFields();
        foreach (Field field in record.Present.Members())
        {
            if (record.Disagreement(field) is { } disagreement)
            {
                throw new UsageException($"{name}: beside the trades, {disagreement}");
            }

            titles.Add(record.SourceOf(field)!, record.Text(field), record.NotationOf(field));
        }

        foreach (Heading doubtful in record.Doubts)
        {
            titles.AddDoubt(doubtful.Text, doubtful.Doubt!);
        }

        return titles;
    }

    private static string Place(TradeRecord record) =>
        record.Line > 0 ? $"line {record.Line}" : $"trade {record.Number}";

    private void Parse(TradeRecord record)
    {
        if (!Utf8.IsValid(record.Bytes))
        {
            Replace(record, TextEncodings.Utf8OrWestern(warnings).GetString(record.Bytes));
        }

        Parse(record, mayRetry: true);
    }

    /// <summary>Strings are matched too, so that the words are found only outside them.</summary>
    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"?|-?Infinity|NaN
            """
    )]
    private static partial Regex StringOrNonFinite();

    /// <summary>Underlyings are names, so a list of objects under that key is the user's own.</summary>
    private static bool IsOwnList(Utf8JsonReader atArray, Heading key) =>
        key.Field is null
        || (key.Field == Field.Underlying && atArray.Read() && atArray.TokenType == JsonTokenType.StartObject);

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
            // In quotes, NaN is a missing value and Infinity a bad number, and the keys after them are read.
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
            record.Fail($"{Place(record)} is not a JSON object");
            return;
        }

        ReadMembers(ref reader, record, parent: null, ref fieldBeingRead);

        // Anything but a comment after the object makes the reader throw.
        reader.Read();
    }

    /// <summary>Reads to the end of an object. A key within another is read as the two joined by a point.</summary>
    private void ReadMembers(ref Utf8JsonReader reader, TradeRecord record, Heading? parent, ref Field? fieldBeingRead)
    {
        if (reader.CurrentDepth >= Limits.JsonDepth)
        {
            throw new JsonException($"Its objects lie more than the limit of {Limits.JsonDepth} deep.");
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            Heading key = ReadKey(ref reader, record, parent);
            fieldBeingRead = key.Field;
            reader.Read();
            if (
                key.Field == Field.Terms
                && reader.TokenType == JsonTokenType.StartObject
                && CustomTerms.AreAt(reader, record, key)
            )
            {
                JsonValues.TakeWhole(ref reader, record, key);
                fieldBeingRead = null;
                continue;
            }

            bool isCertainField = key is { Field: not null, Standing: Standing.Certain };
            bool isTakenWhole = key.IsSettled || key.Doubt is not null || key.KeptIndex is not null;
            bool mayHideTerms = !isCertainField && !isTakenWhole;
            if (reader.TokenType == JsonTokenType.StartObject && mayHideTerms)
            {
                ReadMembers(ref reader, record, key, ref fieldBeingRead);
            }
            else if (reader.TokenType == JsonTokenType.StartArray && mayHideTerms && IsOwnList(reader, key))
            {
                ReadObjectsWithin(ref reader, record, key, ref fieldBeingRead);
            }
            else if (key.IsRead)
            {
                JsonValues.Take(ref reader, record, key);
            }
            else
            {
                reader.Skip();
            }

            fieldBeingRead = null;
        }
    }

    /// <summary>Reads to the end of an array of the user's own, whose objects may hold terms.</summary>
    private void ReadObjectsWithin(
        ref Utf8JsonReader reader,
        TradeRecord record,
        Heading key,
        ref Field? fieldBeingRead
    )
    {
        // A list is never a group of the trade's own fields, whatever its name.
        Heading list = key with { Text = key.Text + HeadingMeaning.ListMark };
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                ReadMembers(ref reader, record, list, ref fieldBeingRead);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private Heading ReadKey(ref Utf8JsonReader reader, TradeRecord record, Heading? parent)
    {
        // A field's exact name is found without making a string, unless an option may have altered its meaning.
        int exact = headings.AreAltered || parent is not null ? -1 : Fields.Names.FindExact(reader.ValueSpan);
        if (exact >= 0)
        {
            return ExactKeys[exact];
        }

        string text = reader.GetString()!;
        Heading key = headings.Read(parent is null ? text : $"{parent.Text}.{text}");
        bool isTradesOwnKey = parent is null || HeadingMeaning.IsGroup(parent.Text);
        if (isTradesOwnKey && key.Fault is { } fault)
        {
            record.Fail($"the key {fault}");
        }
        else if (isTradesOwnKey && key.IsDroppedUnasked && !HeadingMeaning.IsGroup(text))
        {
            warnings.Once($"passing over a key that is not a trade field: {key.Quoted}");
        }

        return key;
    }
}
