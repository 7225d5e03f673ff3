using System.Collections.Concurrent;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>
/// What a column heading or a JSON key stands for: a field, a mistake, or (neither) something of the user's own.
/// </summary>
internal sealed record Heading(Field? Field = null, bool InPercent = false, string? Fault = null);

/// <summary>Tells fields from misspelt fields, and those from the user's own columns.</summary>
internal sealed class Headings(string[] ignored)
{
    /// <summary>A row that names this many fields is a heading row, whatever else it holds.</summary>
    public const int ConvincingFieldCount = 3;

    private const int MostCached = 1000;

    // A heading of the first length may be one edit from the field that was meant, and one of the second two edits.
    private const int ShortestWithOneEdit = 3;
    private const int ShortestWithTwoEdits = 9;

    private const int CurrencyCodeLength = 3;
    private const char FullWidthPercent = '\uFF05';
    private const string OpeningBrackets = "([\uFF08";

    /// <summary>Ordinary words close to a field's name. Passing one over cannot change a price in silence.</summary>
    private static readonly string[] OrdinaryWords =
    [
        "date",
        "data",
        "days",
        "side",
        "size",
        "sizes",
        "asset",
        "fee",
        "level",
        "field",
        "state",
        "case",
        "rating",
        "pair",
        "pay",
        "time",
        "tape",
        "slot",
        "rank",
        "bid",
        "mid",
        "uid",
        "pid",
        "tid",
        "cid",
        "idx",
        "ids",
        "col",
        "var",
        "val",
        "hash",
        "valuedate",
        "spotdate",
        "tradedate",
        "ratedate",
        "traderid",
        "dealerid",
        "tradefee",
        "productid",
        "quoted",
        "quota",
        "expired",
        "exercised",
    ];

    private static readonly string[] DividendWords = ["dividend", "dividends", "div", "divs"];

    /// <summary>Units that say no more than a field already means.</summary>
    private static readonly string[] HarmlessUnits =
    [
        "",
        "years",
        "year",
        "yrs",
        "yr",
        "y",
        "decimal",
        "pa",
        "annual",
        "cp",
        "callput",
        "date",
    ];

    private readonly ConcurrentDictionary<string, Heading> cache = new();

    public bool IgnoresAny => ignored.Length > 0;

    /// <summary>The heading row is the first with three fields, or with two and nothing else.</summary>
    public static bool IsHeadingRow(string[] cells)
    {
        int fields = CountFields(cells);
        return fields >= ConvincingFieldCount || (fields == 2 && cells.Count(cell => cell.Length > 0) == 2);
    }

    /// <summary>The number of different fields that the cells name.</summary>
    public static int CountFields(string[] cells) =>
        cells.Select(cell => Fields.Names.Find(WithoutUnit(cell))).Where(index => index >= 0).Distinct().Count();

    public Heading Read(string text)
    {
        if (cache.TryGetValue(text, out Heading? heading))
        {
            return heading;
        }

        heading = Classify(text);
        if (cache.Count < MostCached)
        {
            cache[text] = heading;
        }

        return heading;
    }

    public bool IsIgnored(string text) => IgnoresAny && ignored.Any(name => Spelling.Fold(name) == Spelling.Fold(text));

    /// <summary>The part before any bracket: Vol, of Vol (%).</summary>
    private static string WithoutUnit(string text)
    {
        int bracket = text.AsSpan().IndexOfAny(OpeningBrackets);
        return bracket > 0 ? text[..bracket] : text;
    }

    private static Heading ClassifyField(FieldInfo field, string text, string unit)
    {
        bool inPercent =
            text.Contains('%') || text.Contains(FullWidthPercent) || Spelling.Fold(unit) is "percent" or "pct";
        bool unitFits = inPercent ? field.TakesPercent : IsHarmless(unit, field);
        return unitFits
            ? new(field.Field, inPercent)
            : Mistake(text, $"gives {field.Name} in a unit that cannot be read");
    }

    private static bool IsHarmless(string unit, FieldInfo field)
    {
        string folded = Spelling.Fold(unit);
        bool isCurrency =
            field.Kind == FieldKind.Number
            && unit.Count(char.IsAsciiLetterUpper) == CurrencyCodeLength
            && folded is { Length: CurrencyCodeLength } and not "bps";
        return isCurrency || field.Kind == FieldKind.Text || HarmlessUnits.Contains(folded);
    }

    /// <summary>The field that a name seems to misspell; null if none. A lost id changes no price.</summary>
    private static string? IntendedField(string name)
    {
        string folded = Spelling.Fold(name);
        if (folded.Length < ShortestWithOneEdit || OrdinaryWords.Contains(folded))
        {
            return null;
        }

        (string nearest, int edits) = Fields.Names.Nearest(name);
        int mostEdits = folded.Length >= ShortestWithTwoEdits ? 2 : 1;
        return edits <= mostEdits && nearest != Field.Id.Name() ? nearest : null;
    }

    private static Heading Mistake(string text, string reason)
    {
        string quoted = Spelling.Quote(text);
        return new(Fault: $"{quoted} {reason}; correct it, or pass it over with --ignore {quoted}");
    }

    private Heading Classify(string text)
    {
        if (IsIgnored(text))
        {
            return new();
        }

        string name = WithoutUnit(text);
        if (Fields.Find(name) is { } field)
        {
            return ClassifyField(field, text, unit: text[name.Length..]);
        }

        if (DividendWords.Contains(Spelling.Fold(name)))
        {
            return Mistake(text, "may mean yield or dividend_amounts");
        }

        return IntendedField(name) is { } intended ? Mistake(text, $"looks like a misspelling of '{intended}'") : new();
    }
}
