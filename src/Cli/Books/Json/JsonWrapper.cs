using System.Text.Json;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>The object around an array of trades that is too long to hold, such as <c>{"trades": [...]}</c>.</summary>
/// <param name="ArrayStart">Where the array starts in the text.</param>
/// <param name="Titles">The fields among the keys before it.</param>
/// <param name="Named">The fields of the first trade.</param>
internal sealed record JsonWrapper(int ArrayStart, TitleFields Titles, FieldSet Named)
{
    /// <summary>
    /// Null unless the start of an object ends within an array of trades, and has no others before it.
    /// </summary>
    public static JsonWrapper? Find(ReadOnlySpan<byte> head, string name, Headings headings, Warnings warnings)
    {
        (int keyStart, int arrayStart) = FindOpenArray(head);
        if (arrayStart < 0)
        {
            return null;
        }

        ReadOnlySpan<byte> items = head[(arrayStart + 1)..];
        items = items[JsonScanner.PreambleLength(items)..];
        int firstLength = items is [(byte)'{', ..] ? JsonScanner.ValueLength(items) : JsonScanner.Unfinished;
        if (firstLength == JsonScanner.Unfinished)
        {
            return null;
        }

        var layouts = new JsonLayouts(headings);
        using JsonDocument first = JsonLayoutBook.Parse(items[..firstLength].ToArray(), warnings);
        using JsonDocument before = JsonLayoutBook.Parse((byte[])[.. head[..keyStart], (byte)'}'], warnings);
        if (!layouts.IsTrade(first.RootElement) || layouts.Find(before.RootElement).Count > 0)
        {
            return null;
        }

        var keys = new TradeRecord();
        JsonLayouts.Write(JsonLayouts.WithoutDescriptions(JsonLayouts.MembersOf(before.RootElement)), keys);
        TitleFields titles = new JsonRecordParser(headings, warnings).ParseTitles(keys, name);
        titles.Announce(warnings);
        return new(arrayStart, titles, layouts.FieldsOf(JsonLayouts.MembersOf(first.RootElement)));
    }

    /// <summary>Checks the text that follows the array, which came too late to apply to its trades.</summary>
    /// <exception cref="UsageException">It gives a term, or more trades.</exception>
    public static void RequireNoTerms(ReadOnlySpan<byte> rest, JsonRecordParser parser, string name)
    {
        var after = new TradeRecord();
        after.Append("{"u8);
        after.Append(rest.TrimStart(JsonScanner.Blanks).TrimStart((byte)','));
        bool mayHaveMoreTrades = rest.Contains((byte)'[') && rest.Contains((byte)'{');
        if (mayHaveMoreTrades || !parser.ParseTitles(after, name).IsEmpty)
        {
            throw new UsageException(
                $"{name}: has fields or more trades after its long array of trades, too late to be read; "
                    + "put the fields before it, and all trades in it"
            );
        }
    }

    /// <summary>
    /// Where the first key whose value the text cuts short starts, and its array; -1 if it is no array.
    /// </summary>
    private static (int Key, int Array) FindOpenArray(ReadOnlySpan<byte> head)
    {
        var reader = new Utf8JsonReader(head, isFinalBlock: false, new(JsonRecordParser.Options));
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            int keyStart = (int)reader.TokenStartIndex;
            reader.Read();
            int valueStart = (int)reader.TokenStartIndex;
            bool isArray = reader.TokenType == JsonTokenType.StartArray;
            if (isArray && JsonScanner.ValueLength(head[valueStart..]) == JsonScanner.Unfinished)
            {
                return (keyStart, valueStart);
            }

            if (!reader.TrySkip())
            {
                break;
            }
        }

        return (-1, -1);
    }
}
