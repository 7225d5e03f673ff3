using System.Text;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// Reads a record's fields as typed values, and notes which were asked for, so that none is ignored in silence.
/// </summary>
internal sealed class TradeFields(ValueReader values)
{
    private static readonly FieldSet AlwaysAllowed = FieldSet.Between(Field.Id, Field.DayCount);

    private FieldSet used;

    public TradeRecord Record { get; private set; } = new();

    /// <summary>The valuation date, if the record has one.</summary>
    public ValuationDate? Today { get; private set; }

    /// <summary>The fields that have a value but were never asked for.</summary>
    public FieldSet Unused => Record.Present.Without(used);

    public void Start(TradeRecord record)
    {
        Record = record;
        used = AlwaysAllowed;
        Today = null;
        DayCount dayCount = Word(Field.DayCount, Words.DayCounts, DayCount.Actual365Fixed);
        if (Has(Field.ValuationDate))
        {
            DateOnly date = values.Date(Take(Field.ValuationDate), Field.ValuationDate.Info());
            Today = new(date, dayCount);
        }
    }

    public bool Has(Field field) => Record.Present.Has(field);

    public double Number(Field field) => values.Number(Take(field), field.Info(), Record.NotationOf(field));

    public double? OptionalNumber(Field field) => Has(field) ? Number(field) : null;

    public double Time(Field field) => values.Time(Take(field), field.Info(), Record.NotationOf(field), Today);

    public double? OptionalTime(Field field) => Has(field) ? Time(field) : null;

    /// <summary>A list of numbers or, for a date field, of years from today.</summary>
    public double[] List(Field field) => Items(Take(field), field);

    public double[] OptionalList(Field field) => Has(field) ? List(field) : [];

    public double[][] OptionalMatrix(Field field)
    {
        List<double[]> rows = [];
        if (Has(field))
        {
            ReadOnlySpan<byte> text = Take(field);
            foreach (Range row in text.Split((byte)'/'))
            {
                rows.Add(Items(text[row], field));
            }
        }

        return [.. rows];
    }

    public T Word<T>(Field field, Vocabulary<T> words) => words[Find(Take(field), field, words)];

    public T Word<T>(Field field, Vocabulary<T> words, T otherwise) => Has(field) ? Word(field, words) : otherwise;

    public T[] WordList<T>(Field field, Vocabulary<T> words)
    {
        List<T> items = [];
        ReadOnlySpan<byte> text = Take(field);
        foreach (Range item in text.Split((byte)'|'))
        {
            items.Add(words[Find(text[item], field, words)]);
        }

        return [.. items];
    }

    /// <summary>Whether a field holds one particular word in place of its usual value.</summary>
    public bool Says(Field field, string word)
    {
        // Numbers and most dates start below 'A', and are passed over without making a string.
        bool mayBeWord = Record[field] is [>= (byte)'A', ..];
        if (!mayBeWord || Spelling.Fold(Record.Text(field)) != word)
        {
            return false;
        }

        used = used.With(field);
        return true;
    }

    private static int Find(ReadOnlySpan<byte> text, Field field, Vocabulary words)
    {
        int index = words.FindExact(text);
        if (index >= 0)
        {
            return index;
        }

        string typed = Encoding.UTF8.GetString(text);
        index = words.Find(typed);
        return index >= 0 ? index : throw new InvalidInputException(field.Name(), words.Refusal(typed));
    }

    /// <summary>The text of a required field, which then counts as used.</summary>
    private ReadOnlySpan<byte> Take(Field field)
    {
        used = used.With(field);
        ReadOnlySpan<byte> text = Record[field];
        if (text.IsEmpty)
        {
            throw new InvalidInputException(field.Name(), $"is required ({field.Info().Meaning})");
        }

        return text;
    }

    private double[] Items(ReadOnlySpan<byte> text, Field field)
    {
        int count = text.Count((byte)'|') + 1;
        if (count > Limits.ListItems)
        {
            throw new InvalidInputException(field.Name(), $"has more than the limit of {Limits.ListItems} items");
        }

        FieldInfo info = field.Info();
        Notation notation = Record.NotationOf(field);
        bool isWholeList = count == 1;
        double[] items = new double[count];
        int next = 0;
        foreach (Range range in text.Split((byte)'|'))
        {
            ReadOnlySpan<byte> item = text[range].Trim((byte)' ');
            items[next] =
                info.Kind == FieldKind.Date
                    ? values.Time(item, info, notation, Today, isWholeList)
                    : values.Number(item, info, notation, isWholeList);
            next++;
        }

        return items;
    }
}
