using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>Values that a book gives once, above or beside its trades, for every trade that lacks its own.</summary>
internal sealed class TitleFields
{
    /// <summary>A title may have one of these labels, but it cannot be speaking of every trade.</summary>
    public static readonly FieldSet OfOneTrade = Fields.OfQuote.With(Field.Id);

    private static readonly FieldSet OfCalendar = FieldSet
        .Between(Field.ValuationDate, Field.DayCount)
        .With(Field.ExpiryTime);

    private readonly List<(Heading Label, string Text, Notation Notation)> values = [];
    private readonly List<Heading> doubts = [];

    /// <summary>The underlying that the values are of, folded; null if they do not say.</summary>
    private string? underlying;

    public bool IsEmpty => values.Count + doubts.Count == 0;

    /// <summary>Adds the value of a label that names a field.</summary>
    public void Add(Heading label, string text, Notation notation)
    {
        if (!OfOneTrade.Has(label.Field!.Value))
        {
            values.Add((label with { Standing = Standing.Title, KeptIndex = null }, text, notation));
            underlying = label.Field == Field.Underlying ? Spelling.Fold(text) : underlying;
        }
    }

    public void AddDoubt(string label, Doubt doubt) =>
        doubts.Add(new(label) { Doubt = doubt, Standing = Standing.Title });

    /// <summary>
    /// Takes over from the titles of an earlier table: all of them if this has none. Otherwise their calendar still
    /// holds, and whether the rest does is in doubt.
    /// </summary>
    public void Inherit(TitleFields earlier)
    {
        bool inheritsAll = IsEmpty;
        Field?[] own = [.. values.Select(value => value.Label.Field)];
        doubts.AddRange(earlier.doubts);
        foreach (
            (Heading label, string text, Notation notation) in earlier.values.Where(value =>
                !own.Contains(value.Label.Field)
            )
        )
        {
            if (inheritsAll || OfCalendar.Has(label.Field!.Value))
            {
                Add(label, text, notation);
            }
            else if (label.Field != Field.Underlying)
            {
                AddDoubt(label.Text, Doubt.Of(label.Field.Value) with { Likeliest = null });
            }
        }
    }

    /// <summary>Says what was read, since a title is easy to overlook.</summary>
    public void Announce(Warnings warnings)
    {
        foreach ((Heading label, string text, _) in values)
        {
            warnings.Once(
                label.Field == Field.Quantity
                    ? $"passing over {label.Quoted}, which may be a total; a quantity belongs with each trade"
                    : $"taking {label.Quoted}, {Spelling.Quote(text)}, as the {label.Field!.Value.Name()} of "
                        + "trades with none"
            );
        }
    }

    public void GiveTo(TradeRecord record)
    {
        if (IsEmpty)
        {
            return;
        }

        // One underlying's market is not another's.
        bool isOfOther =
            underlying is not null
            && record.Present.Has(Field.Underlying)
            && Spelling.Fold(record.Text(Field.Underlying)) != underlying;
        foreach ((Heading label, string text, Notation notation) in values)
        {
            Field field = label.Field!.Value;
            if (field != Field.Quantity && !(isOfOther && Fields.OfMarket.Without(OfCalendar).Has(field)))
            {
                record.Take(label, text, notation);
            }
        }

        record.Doubts.AddRange(doubts);
    }
}
