using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The records of a file, each completed by the field flags; or the one record of the flags alone.</summary>
internal sealed class Book : IDisposable
{
    /// <summary>How many records are looked at to find out which fields and keys a book has.</summary>
    public const int RecordsSurveyed = 1000;

    private readonly BookFile? file;
    private readonly IBook? records;
    private readonly FieldText[] flags;
    private readonly Warnings warnings;
    private readonly Lazy<FieldSet> fieldsAtStart;
    private long count;

    public Book(BookFile? file, FieldText[] flags, BookOptions options, Warnings warnings)
    {
        this.file = file;
        this.warnings = warnings;
        Headings = new(options);
        this.flags = Array.FindAll(flags, flag => !Headings.PassesOver(flag.Info.Field));
        records = file?.OpenBook(Headings);
        IEnumerable<FieldText> typedValues = file is null
            ? flags.Where(flag => flag.Info.TakesValues)
            : TypedValues(file);
        bool pointIsUsual = records?.PointIsUsual ?? true;
        Values = new(new Conventions(typedValues, options.Decimal, options.DateOrder, pointIsUsual));
        fieldsAtStart = new(Survey);
    }

    public Headings Headings { get; }

    public ValueReader Values { get; }

    /// <summary>The fields that the flags, the headings and the first records have.</summary>
    public FieldSet FieldsAtStart => fieldsAtStart.Value;

    /// <summary>Whether the survey of its first records may have missed a key.</summary>
    public bool MayHaveLaterHeadings { get; private set; }

    /// <summary>The part of the book that so many trades are; null if that cannot be known.</summary>
    public double? Fraction(long trades) => trades / file?.ExpectedTrades;

    /// <summary>Whether a heading, or a key of the first records, has a name that --map or --keep gives.</summary>
    public bool HasHeading(string name)
    {
        // The survey meets the keys.
        _ = FieldsAtStart;
        return Headings.HasMet(name);
    }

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
        foreach (FieldText flag in flags)
        {
            AddFlag(record, flag.Info, flag.Text);
        }

        if (!record.Tentative.IsEmpty)
        {
            DropWhatStandInsGive(record);
        }

        foreach (Heading overruled in record.Overruled)
        {
            warnings.Once(overruled.OverruledWarning);
        }
    }

    public void Dispose() => records?.Dispose();

    /// <summary>A column that only may be the vol gives way to a vol_curve, as it would to a vol.</summary>
    private static void DropWhatStandInsGive(TradeRecord record)
    {
        for (Field field = Field.Spot; field <= Field.Yield; field++)
        {
            if (record.Tentative.Has(field) && record.Present.Without(record.Tentative).Meets(field.StandIns()))
            {
                record.Overruled.Add(record.SourceOf(field)!);
                record.Drop(field);
            }
        }
    }

    private void AddFlag(TradeRecord record, FieldInfo field, string text)
    {
        // Before a usual name was read, a flag was the way to give its field, so such a flag still stands.
        Heading? source = record.SourceOf(field.Field);
        Standing leastToConflict = field.IsLater ? Standing.Usual : Standing.Certain;
        if (record.Present.Has(field.Field) && (source?.Standing ?? Standing.Certain) <= leastToConflict)
        {
            string remedy = source is null
                ? "leave out the flag"
                : $"to use the flag alone, add --ignore {source.Quoted}";
            record.Fail($"{field.Name}: is given both in the book and by {field.Flag}; {remedy}");
        }

        // A flag is not written in the conventions of the file beside it.
        bool isPlain = file is not null && !text.Contains(',');
        record.Set(field.Field, text, isPlain ? Notation.Exact : Notation.Typed);
    }

    private FieldSet Survey()
    {
        FieldSet named = records?.Named ?? default;
        FieldSet given = default;
        int surveyed = 0;

        // A workbook is slow to open again, and its headings have shown its fields.
        IEnumerable<TradeRecord> first = file is { IsWorkbook: false }
            ? file.ReadAgain(Headings).Take(RecordsSurveyed)
            : [];
        foreach (TradeRecord record in first)
        {
            given = given.With(record.Present);
            surveyed++;
        }

        foreach (FieldText flag in flags)
        {
            given = given.With(flag.Info.Field);
        }

        // None is surveyed if the start of a pipe is not a book without the rest.
        bool isJson = records is not (null or TableBook);
        bool surveyWasPartial = surveyed is 0 or RecordsSurveyed;
        MayHaveLaterHeadings = isJson && surveyWasPartial;

        // A column of directions may have turned out to be the barriers'.
        return given.With(given.Has(Field.BarrierDirection) ? named.Without(Field.Direction) : named);
    }

    /// <summary>The numbers and dates of a file that may follow a local convention.</summary>
    private IEnumerable<FieldText> TypedValues(BookFile source)
    {
        foreach (TradeRecord record in source.ReadAgain(Headings))
        {
            foreach (Field field in record.Present.Members())
            {
                if (field.Info().TakesValues && !record.NotationOf(field).IsExact)
                {
                    yield return new(field.Info(), record.Text(field));
                }
            }
        }
    }
}
