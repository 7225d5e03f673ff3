using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>Values that a book gives once, above or beside its trades, for every trade that lacks its own.</summary>
internal sealed class TitleFields
{
    /// <summary>A title may have one of these labels, but it cannot be speaking of every trade.</summary>
    private static readonly FieldSet OfOneTrade = Fields.OfQuote.With(Fields.OfPosition).With(Field.Id);

    private readonly List<(Heading Label, string Text, Notation Notation)> entries = [];

    public bool IsEmpty => entries.Count == 0;

    public IEnumerable<Heading> Labels => entries.Select(entry => entry.Label);

    /// <summary>Adds a value, unless its label is the user's own.</summary>
    public void Add(Heading label, string text, Notation notation)
    {
        bool givesField = label.Field is { } field && !OfOneTrade.Has(field);
        if (givesField || label.Doubt is not null)
        {
            entries.Add((label with { Standing = Standing.Title, KeptIndex = null }, text, notation));
        }
    }

    /// <summary>Adds those of another's values that this has no field for, and that a test passes.</summary>
    public void Inherit(TitleFields other, Func<Field?, bool> isInherited)
    {
        Field?[] own = [.. Labels.Select(label => label.Field).Where(field => field is not null)];
        entries.AddRange(
            other.entries.Where(entry => isInherited(entry.Label.Field) && !own.Contains(entry.Label.Field))
        );
    }

    /// <summary>Says what was read, since a title is easy to overlook.</summary>
    public void Announce(Warnings warnings)
    {
        foreach ((Heading label, string text, _) in entries)
        {
            if (label.Field is { } field)
            {
                warnings.Once(
                    $"taking {label.Quoted}, {Spelling.Quote(text)}, as the {field.Name()} of trades with none"
                );
            }
        }
    }

    public void GiveTo(TradeRecord record)
    {
        foreach ((Heading label, string text, Notation notation) in entries)
        {
            record.Take(label, text, notation);
        }
    }
}
