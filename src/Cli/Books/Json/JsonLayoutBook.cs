using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>A JSON document in one of the <see cref="JsonLayouts"/>, which is held whole.</summary>
internal sealed class JsonLayoutBook : IBook
{
    private readonly JsonDocument document;
    private readonly JsonRecordParser parser;
    private readonly Headings headings;
    private readonly IEnumerator<(JsonTrade Trade, TitleFields Titles)> trades;

    private JsonLayoutBook(
        JsonDocument document,
        List<JsonTrades> groups,
        string name,
        Headings headings,
        Warnings warnings
    )
    {
        this.document = document;
        this.headings = headings;
        parser = new(headings, warnings);
        Named = new JsonLayouts(headings).FieldsOf(
            groups[0].Trades.Take(Book.RecordsSurveyed).SelectMany(trade => trade.Members)
        );
        TitleFields[] titles = [.. groups.Select(group => TitlesOf(group, name, warnings))];
        trades = groups.SelectMany((group, i) => group.Trades.Select(trade => (trade, titles[i]))).GetEnumerator();
    }

    public bool PointIsUsual => true;

    public FieldSet Named { get; }

    /// <summary>Null if the text is one trade, or has no known layout.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static JsonLayoutBook? Of(ReadOnlyMemory<byte> json, string name, Headings headings, Warnings warnings)
    {
        JsonDocument document = Parse(json, warnings);
        List<JsonTrades> groups = new JsonLayouts(headings).Find(document.RootElement);
        if (groups.Count > 0)
        {
            return new(document, groups, name, headings, warnings);
        }

        document.Dispose();
        return null;
    }

    /// <summary>Parses text that may have bare NaNs in it, or bytes that are not UTF-8.</summary>
    public static JsonDocument Parse(ReadOnlyMemory<byte> json, Warnings warnings)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.JsonDepthWithTerms,
        };
        bool isPlain = Utf8.IsValid(json.Span) && json.Span.IndexOf("NaN"u8) < 0 && json.Span.IndexOf("Infinity"u8) < 0;
        if (isPlain)
        {
            return JsonDocument.Parse(json, options);
        }

        Encoding encoding = TextEncodings.Utf8OrWestern(warnings);
        return JsonDocument.Parse(JsonRecordParser.QuoteNonFinite(encoding.GetString(json.Span)), options);
    }

    public bool Read(TradeRecord record)
    {
        if (!trades.MoveNext())
        {
            return false;
        }

        (JsonTrade trade, TitleFields titles) = trades.Current;
        JsonLayouts.Write(trade.Members, record);
        parser.ParseTrade(record);
        titles.GiveTo(record);

        // An index of row numbers makes no ids, but a ticker may be a number.
        Field named = headings.Options.IsOfMarkets ? Field.Underlying : Field.Id;
        bool isRowNumber = named == Field.Id && trade.Label?.All(char.IsAsciiDigit) == true;
        if (trade.Label is { } label && !isRowNumber && !record.Present.Has(named))
        {
            record.Set(named, label, Notation.Typed);
        }

        return true;
    }

    public void Complete(TradeRecord record) { }

    public void Dispose()
    {
        trades.Dispose();
        document.Dispose();
    }

    private TitleFields TitlesOf(JsonTrades group, string name, Warnings warnings)
    {
        var beside = new TradeRecord();
        JsonLayouts.Write(group.Beside, beside);
        TitleFields titles = parser.ParseTitles(beside, name);
        titles.Announce(warnings);
        string key = Spelling.Fold(group.Key ?? "");
        if (key is "calls" or "puts")
        {
            titles.Add(new(key) { Field = Field.Type }, key.TrimEnd('s'), Notation.Typed);
        }

        return titles;
    }
}
