using System.Runtime.InteropServices;
using System.Text.Json;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;
using Member = (string Key, System.Text.Json.JsonElement Value);

namespace PdeBinaries.Cli.Books.Json;

/// <summary>One trade of a JSON document.</summary>
/// <param name="Members">Its keys and values.</param>
/// <param name="Label">Its name in the document's index, if it has one.</param>
internal sealed record JsonTrade(IEnumerable<Member> Members, string? Label = null);

/// <summary>Some trades of a JSON document.</summary>
/// <param name="Trades">The trades.</param>
/// <param name="Beside">The keys that stand beside them, and may speak of them all.</param>
/// <param name="Key">The key under which they lie, if any.</param>
internal sealed record JsonTrades(IEnumerable<JsonTrade> Trades, Member[] Beside, string? Key = null);

/// <summary>
/// Finds the trades of a JSON document that is not a plain array of them: wrapped, or as pandas lays them out.
/// </summary>
internal sealed class JsonLayouts(Headings headings)
{
    /// <summary>An object with fewer fields than this is not taken for a trade.</summary>
    private const int FewestFields = 2;

    /// <summary>Keys under which pandas describes a table, and does not give its values.</summary>
    private static readonly string[] Descriptions =
    [
        "schema",
        "columns",
        "index",
        "data",
        "index_names",
        "column_names",
    ];

    /// <summary>An object with these keys and values.</summary>
    public static void Write(IEnumerable<Member> members, TradeRecord record)
    {
        record.Append("{"u8);
        foreach ((string key, JsonElement value) in members)
        {
            record.Append($"\"{JsonEncodedText.Encode(key)}\":");
            record.Append(JsonMarshal.GetRawUtf8Value(value));
            record.Append(","u8);
        }

        record.Append("}"u8);
    }

    /// <summary>The members of an object, or the items of an array under their numbers.</summary>
    public static IEnumerable<Member> MembersOf(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element.EnumerateObject().Select(member => (member.Name, member.Value)),
            JsonValueKind.Array => element.EnumerateArray().Select((item, index) => ($"{index}", item)),
            _ => [],
        };

    public static Member[] WithoutDescriptions(IEnumerable<Member> members) =>
        [.. members.Where(member => !Descriptions.Contains(member.Key))];

    /// <summary>The fields that an object's keys name, with those of its groups.</summary>
    public FieldSet FieldsOf(IEnumerable<Member> members) =>
        headings.FieldsIn(
            members
                .SelectMany(member =>
                    HeadingMeaning.IsGroup(member.Key) ? MembersOf(member.Value).Prepend(member) : [member]
                )
                .Select(member => member.Key)
        );

    /// <summary>Whether an object has the fields of the kind of record that is wanted.</summary>
    public bool IsTrade(JsonElement value)
    {
        FieldSet named = FieldsOf(MembersOf(value));
        return headings.Options.IsOfMarkets
            ? named.Meets(Fields.OfMarket) && !named.Meets(Fields.OfContract)
            : named.Count >= FewestFields && named.Meets(Fields.OfContract.With(Field.Quantity));
    }

    /// <summary>The groups of trades in a document; none if it is one trade itself, or has no known layout.</summary>
    public List<JsonTrades> Find(JsonElement root)
    {
        Member[] members = [.. MembersOf(root)];
        if (root.ValueKind == JsonValueKind.Array)
        {
            // The first row holds the headings.
            JsonElement first = members.FirstOrDefault().Value;
            bool hasHeadings =
                headings.FieldsIn(MembersOf(first).Select(cell => $"{cell.Value}")).Count >= FewestFields;
            return hasHeadings ? [new(ByRows(first, members[1..], []), [])] : [];
        }

        bool namesProduct = members.Any(member =>
            IsPlain(member.Value) && headings.FieldIn(member.Key) == Field.Product
        );
        bool namesTrades = members.Any(member => Spelling.Fold(member.Key) == "trades");
        return namesProduct && !namesTrades ? [] : Within(members, key: null);
    }

    private static bool IsPlain(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    private static IEnumerable<JsonTrade> ByRows(JsonElement headingRow, IEnumerable<Member> rows, Member[] index)
    {
        string[] keys = [.. MembersOf(headingRow).Select(heading => $"{heading.Value}")];
        return rows.Select(
            (row, i) =>
            {
                // A value beyond the last heading gets a key, so that it is passed over with a warning.
                IEnumerable<Member> cells = MembersOf(row.Value)
                    .Select((cell, column) => (keys.ElementAtOrDefault(column) ?? $"column {column + 1}", cell.Value));
                return new JsonTrade(cells, i < index.Length ? $"{index[i].Value}" : null);
            }
        );
    }

    private static IEnumerable<JsonTrade> ByColumns(Member[] columns)
    {
        OrderedDictionary<string, List<Member>> trades = [];
        foreach ((string key, JsonElement column) in columns)
        {
            foreach ((string label, JsonElement value) in MembersOf(column))
            {
                trades.TryAdd(label, []);
                trades[label].Add((key, value));
            }
        }

        return trades.Select(trade => new JsonTrade(trade.Value, trade.Key));
    }

    /// <summary>The trades that an object lays out, or else those that its keys hold.</summary>
    private List<JsonTrades> Within(Member[] members, string? key)
    {
        JsonElement Under(string name) => Array.Find(members, member => member.Key == name).Value;

        JsonElement firstRow = MembersOf(Under("data")).FirstOrDefault().Value;
        bool isSplit = Under("columns").ValueKind == JsonValueKind.Array && firstRow.ValueKind != JsonValueKind.Object;
        if (isSplit)
        {
            Member[] index = [.. MembersOf(Under("index"))];
            return [new(ByRows(Under("columns"), MembersOf(Under("data")), index), WithoutDescriptions(members), key)];
        }

        if (AreColumns(members))
        {
            return [new(ByColumns(members), Beside: [], key)];
        }

        bool areAllRecords = members.All(member =>
            member.Value.ValueKind == JsonValueKind.Object && !HeadingMeaning.IsGroup(member.Key)
        );
        if (areAllRecords && HaveTrade(members))
        {
            return [new(members.Select(trade => new JsonTrade(MembersOf(trade.Value), trade.Key)), Beside: [], key)];
        }

        List<JsonTrades>[] held = Array.ConvertAll(members, Held);
        Member[] others = WithoutDescriptions(members.Where((_, i) => held[i].Count == 0));
        return
        [
            .. held.SelectMany(groups => groups).Select(group => group with { Beside = [.. others, .. group.Beside] }),
        ];
    }

    /// <summary>The trades under one key of a wrapper.</summary>
    private List<JsonTrades> Held(Member holder)
    {
        bool isIgnoredOrTerm =
            headings.Read(holder.Key) is { IsSettled: true } or { Doubt: not null } or { Fault: not null };
        if (isIgnoredOrTerm || IsPlain(holder.Value))
        {
            return [];
        }

        Member[] members = [.. MembersOf(holder.Value)];
        if (holder.Value.ValueKind == JsonValueKind.Object)
        {
            return Within(members, holder.Key);
        }

        bool isEmptyBook = members.Length == 0 && (holder.Key is "trades" or "data");
        if (HaveTrade(members) || isEmptyBook)
        {
            return [new(members.Select(trade => new JsonTrade(MembersOf(trade.Value))), Beside: [], holder.Key)];
        }

        // It may be a list of books.
        IEnumerable<Member> objects = members.Where(member => member.Value.ValueKind == JsonValueKind.Object);
        return [.. objects.SelectMany(book => Within([.. MembersOf(book.Value)], holder.Key))];
    }

    /// <summary>Whether every key holds a column of values, some under a field that takes only one.</summary>
    private bool AreColumns(Member[] members) =>
        members.All(member => !IsPlain(member.Value)) && members.Count(IsColumnOfSingleValues) >= FewestFields;

    private bool IsColumnOfSingleValues(Member member) =>
        headings.FieldIn(member.Key)?.Info().HasItems == false
        && MembersOf(member.Value).All(cell => IsPlain(cell.Value));

    private bool HaveTrade(Member[] members) => members.Take(Book.RecordsSurveyed).Any(member => IsTrade(member.Value));
}
