using System.Collections.Concurrent;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>Says what each heading or key of a book stands for, by its text and the user's options.</summary>
internal sealed class Headings(BookOptions options)
{
    private static readonly FieldSet Volatility = FieldSet.Between(Field.VolDates, Field.VolCurve).With(Field.Vol);

    /// <summary>The names of the options that some heading has had, folded.</summary>
    private readonly ConcurrentDictionary<string, bool> met = new();

    public BookOptions Options => options;

    /// <summary>Whether a field's own name may stand for something else, or something more.</summary>
    public bool AreAltered { get; } =
        options.IsOfQuotes || options.Ignored.Length + options.Mapped.Length + options.Kept.Length > 0;

    private Memo<Heading> Known => field ??= new(Classify);

    /// <summary>Whether a field is passed over whatever gives it.</summary>
    public bool PassesOver(Field field) => options.IsOfQuotes && Volatility.Has(field);

    /// <summary>Whether some heading so far has had a name that --map or --keep gives.</summary>
    public bool HasMet(string name) => met.ContainsKey(Folded(name));

    public Heading Read(string text) => Known[text];

    /// <summary>The fields that cells name, even those that are to be passed over or have a faulty unit.</summary>
    public FieldSet FieldsIn(IEnumerable<string> cells)
    {
        FieldSet named = default;
        foreach (string cell in cells)
        {
            if (FieldIn(cell) is { } field)
            {
                named = named.With(field);
            }
        }

        return named;
    }

    /// <summary>The field that a cell names, even if it is to be passed over or has a faulty unit.</summary>
    public Field? FieldIn(string cell)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        bool isMapped = Array.Exists(options.Mapped, mapped => IsNamed(cell, mapped.Text));
        Field? byOwnName = isMapped ? null : Fields.Find(HeadingMeaning.SplitUnit(cell).Name)?.Field;
        return byOwnName ?? Read(cell).Field ?? OptionChain.SidedField(cell, this);
    }

    /// <summary>A name of symbols alone, such as #, is kept as it is.</summary>
    private static string Folded(string name) => Spelling.Fold(name) is { Length: > 0 } folded ? folded : name.Trim();

    private static bool IsNamed(string text, string name) => Folded(text) == Folded(name);

    private Heading Classify(string text)
    {
        Heading heading = Meaning(text);
        int keptIndex = Array.FindIndex(options.Kept, name => IsNamed(text, name));
        if (keptIndex < 0)
        {
            return heading;
        }

        met[Folded(text)] = true;
        return heading with { KeptIndex = keptIndex };
    }

    /// <summary>A mapped column keeps its heading's unit, and one that cannot be read must be stated.</summary>
    private static Heading Mapped(string text, ColumnMapping mapping)
    {
        Unit? unit = mapping.Unit ?? HeadingMeaning.UnitOf(text, mapping.Field.Info());
        bool hasUnitWord =
            Units.HasPercentSign(text)
            || Spelling.Words(HeadingMeaning.SplitUnit(text).Unit).Any(word => Units.Named(word) is not null);
        if (unit is null && hasUnitWord)
        {
            string stated = Spelling.Quote($"{text}={mapping.Field.Name()} (abs)");
            return new(text)
            {
                Fault =
                    $"{Spelling.Quote(text)} has a unit that cannot be read as {mapping.Field.Name()}; "
                    + $"convert its values or, if they need no converting, give --map {stated}",
            };
        }

        return new(text)
        {
            Field = mapping.Field,
            Unit = unit ?? Unit.None,
            IsSettled = true,
        };
    }

    private Heading Meaning(string text)
    {
        if (Array.Find(options.Mapped, mapped => IsNamed(text, mapped.Text)) is { } mapping)
        {
            met[Folded(text)] = true;
            return Mapped(text, mapping);
        }

        if (Array.Exists(options.Ignored, name => IsNamed(text, name)))
        {
            return new(text) { IsSettled = true };
        }

        Heading heading = HeadingMeaning.Of(text);

        // Only quotes are known by their symbols. Any other book keeps the ids that it has always had.
        bool isNewId = heading.Standing != Standing.Certain && !options.IsOfQuotes && !text.Contains('.');
        return heading.Field switch
        {
            Field field when PassesOver(field) => new(text) { IsSettled = true },
            Field.Id when isNewId => new(text),

            // The price of an underlying is its spot.
            Field.Quote when options.IsOfMarkets => heading with { Field = Field.Spot, Standing = Standing.Loose },

            // A market's smile would take the place of its vol, not merely stand beside it.
            null when options.IsOfMarkets && Spelling.Fold(text) == "smile" => heading with { Doubt = new(Field.Vol) },
            _ => heading,
        };
    }
}
