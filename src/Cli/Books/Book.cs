using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The trades of one call: those of a file, each completed by the field flags, or the flags alone.</summary>
internal sealed class Book : IDisposable
{
    private readonly BookFile? file;
    private readonly IBook? records;
    private readonly FieldText[] flags;
    private long count;

    public Book(BookFile? file, FieldText[] flags, BookOptions options)
    {
        this.file = file;
        this.flags = flags;
        records = file?.OpenBook();
        IEnumerable<FieldText> typedValues = file is null
            ? flags.Where(flag => flag.Info.Kind != FieldKind.Text)
            : TypedValues(file);
        bool pointIsUsual = records?.PointIsUsual ?? true;
        Values = new(new Conventions(typedValues, options.Decimal, options.DateOrder, pointIsUsual));
    }

    public ValueReader Values { get; }

    /// <summary>The part of the book that so many trades are; null if that cannot be known.</summary>
    public double? Fraction(long trades) => trades / file?.ExpectedTrades;

    /// <inheritdoc cref="IBook.Read"/>
    public bool Read(TradeRecord record)
    {
        count++;
        record.Clear();
        record.Number = count;

        // Without a file, the book is the one trade of the flags.
        return records is null ? count == 1 : records.Read(record);
    }

    /// <inheritdoc cref="IBook.Complete"/>
    public void Complete(TradeRecord record)
    {
        records?.Complete(record);
        foreach ((FieldInfo field, string text) in flags)
        {
            if (record.Present.Has(field.Field))
            {
                record.Fail(
                    $"{field.Name}: is given both in the book and by {field.Flag}; "
                        + $"to use the flag alone, add --ignore {field.Name}"
                );
            }

            // A flag is not written in the conventions of the file beside it.
            bool isPlain = file is not null && !text.Contains(',');
            record.Set(field.Field, text, isPlain ? Notation.Exact : Notation.Typed);
        }
    }

    public void Dispose() => records?.Dispose();

    /// <summary>The numbers and dates of a file that may follow a local convention.</summary>
    private static IEnumerable<FieldText> TypedValues(BookFile file)
    {
        foreach (TradeRecord record in file.ReadAgain())
        {
            foreach (Field field in record.Present.Members())
            {
                if (field.Info().Kind != FieldKind.Text && record.NotationOf(field) != Notation.Exact)
                {
                    yield return new(field.Info(), record.Text(field));
                }
            }
        }
    }
}
