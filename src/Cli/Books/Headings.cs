using System.Collections.Concurrent;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>What a column heading or a JSON key stands for: a field, a mistake, or (neither) something of the user's own.</summary>
internal sealed record Heading(Field? Field = null, bool InPercent = false, string? Fault = null);

/// <summary>Tells fields from misspelt fields, and those from the user's own columns.</summary>
internal sealed class Headings(string[] ignored)
{
    private const int MostRemembered = 1000;

    /// <summary>Ordinary words that are a slip away from a field's name. Passing one over cannot change a price in silence.</summary>
    private static readonly string[] Innocent =
    [
        "date", "data", "days", "side", "size", "sizes", "asset", "fee", "level", "field", "state", "case", "rating", "pair", "pay", "time", "tape", "slot", "rank", "bid", "mid", "uid", "pid",
        "tid", "cid", "idx", "ids", "col", "var", "val", "hash", "valuedate", "spotdate", "tradedate", "ratedate", "traderid", "dealerid", "tradefee", "productid", "quoted", "quota", "expired", "exercised",
    ];

    private static readonly string[] Dividends = ["dividend", "dividends", "div", "divs"];

    private static readonly string[] HarmlessUnits = ["", "years", "year", "yrs", "yr", "y", "decimal", "pa", "annual", "cp", "callput", "date"];

    private readonly ConcurrentDictionary<string, Heading> known = new();

    public bool IgnoresAny => ignored.Length > 0;

    /// <summary>The heading row is the first with three fields, or with two and nothing else.</summary>
    public static bool IsHeadingRow(string[] cells) => Count(cells) is int count && (count >= 3 || (count == 2 && cells.Count(cell => cell.Length > 0) == 2));

    public static int Count(string[] cells) => cells.Select(cell => Fields.Names.Find(Stem(cell))).Where(index => index >= 0).Distinct().Count();

    public Heading Read(string text)
    {
        if (!known.TryGetValue(text, out Heading? heading))
        {
            heading = Classify(text);
            if (known.Count < MostRemembered)
            {
                known[text] = heading;
            }
        }

        return heading;
    }

    public bool IsIgnored(string text) => IgnoresAny && ignored.Any(name => Spelling.Fold(name) == Spelling.Fold(text));

    private static string Stem(string text) => text.AsSpan().IndexOfAny("([\uFF08") is > 0 and int bracket ? text[..bracket] : text;

    private Heading Classify(string text)
    {
        if (IsIgnored(text))
        {
            return new();
        }

        string stem = Stem(text), folded = Spelling.Fold(stem), unit = text[stem.Length..];
        string remedy = $"correct it, or pass it over with --ignore {Spelling.Quote(text)}";
        if (Fields.Names.Find(stem) is >= 0 and int index)
        {
            FieldInfo field = ((Field)index).Info();
            bool percent = text.Contains('%') || text.Contains('\uFF05') || Spelling.Fold(unit) is "percent" or "pct";
            bool currency = field.Kind == FieldKind.Number && unit.Count(char.IsAsciiLetterUpper) == 3 && Spelling.Fold(unit) is { Length: 3 } and not "bps";
            return (percent ? field.TakesPercent : currency || field.Kind == FieldKind.Text || HarmlessUnits.Contains(Spelling.Fold(unit)))
                ? new(field.Field, percent)
                : new(Fault: $"{Spelling.Quote(text)} gives {field.Name} in a unit that cannot be read; {remedy}");
        }

        if (Dividends.Contains(folded))
        {
            return new(Fault: $"{Spelling.Quote(text)} may mean yield or dividend_amounts; {remedy}");
        }

        (string nearest, int slips) = Fields.Names.Nearest(stem);
        return folded.Length >= 3 && slips <= (folded.Length >= 9 ? 2 : 1) && nearest != Field.Id.Name() && !Innocent.Contains(folded)
            ? new(Fault: $"{Spelling.Quote(text)} looks like a misspelling of '{nearest}'; {remedy}")
            : new();
    }
}
