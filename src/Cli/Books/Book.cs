using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The trades of one call: those of a file, each completed by the field flags, or else the flags alone.</summary>
internal sealed class Book : IDisposable
{
    private readonly BookFile? file;
    private readonly IBook? records;
    private readonly (FieldInfo Field, string Text)[] flags;
    private long count;

    public Book(BookFile? file, (FieldInfo Field, string Text)[] flags, BookOptions options)
    {
        (this.file, this.flags, records) = (file, flags, file?.OpenBook());
        Values = new(new(TypedValues(), options.Decimal, options.DateOrder, records?.PointIsUsual ?? true));
    }

    public ValueReader Values { get; }

    /// <summary>The part of the book that so many trades are; null if that cannot be known.</summary>
    public double? Fraction(long trades) => trades / file?.ExpectedTrades;

    /// <inheritdoc cref="IBook.Read"/>
    public bool Read(TradeRecord record)
    {
        record.Clear();
        record.Number = ++count;
        return records?.Read(record) ?? count == 1;
    }

    /// <inheritdoc cref="IBook.Complete"/>
    public void Complete(TradeRecord record)
    {
        records?.Complete(record);
        foreach ((FieldInfo field, string text) in flags)
        {
            if (record.Present.Has(field.Field))
            {
                record.Fail($"{field.Name}: is given both in the book and by {field.Flag}; to use the flag alone, add --ignore {field.Name}");
            }

            // A flag is not written in the conventions of the file beside it.
            bool isPlain = file is not null && !text.Contains(',');
            record.Set(field.Field, text, isPlain ? Notation.Exact : Notation.Typed);
        }
    }

    public void Dispose() => records?.Dispose();

    private IEnumerable<(FieldInfo Field, string Text)> TypedValues()
    {
        foreach ((FieldInfo field, string text) in file is null ? flags : [])
        {
            if (field.Kind != FieldKind.Text)
            {
                yield return (field, text);
            }
        }

        foreach (TradeRecord record in file?.ReadAgain() ?? [])
        {
            foreach (Field field in record.Present.Members())
            {
                if (field.Info().Kind != FieldKind.Text && record.NotationOf(field) != Notation.Exact)
                {
                    yield return (field.Info(), record.Text(field));
                }
            }
        }
    }
}
