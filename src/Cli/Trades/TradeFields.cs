using System.Text;
using PdeBinaries.Cli.MarketData;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// Reads the fields of a record, and of its row in the market file, as typed values. It notes which were asked for, so
/// that none is ignored in silence.
/// </summary>
internal sealed partial class TradeFields(TradeSources sources)
{
    private static readonly FieldSet AlwaysAllowed = FieldSet
        .Between(Field.Id, Field.DayCount)
        .With(FieldSet.Between(Field.Underlying, Field.Touched));

    private MarketRow? market;
    private FieldSet used;

    public TradeSources Sources => sources;

    public TradeRecord Record { get; private set; } = new();

    /// <summary>The fields that the trade or its market has.</summary>
    public FieldSet Present { get; private set; }

    /// <summary>The fields that have a value but were never asked for.</summary>
    public FieldSet Unused => Present.Without(used);

    /// <summary>Whether the trade has been given its row of the market file, or needs none.</summary>
    public bool IsJoined { get; private set; }

    /// <summary>The doubtful headings under which the trade or its market has a value.</summary>
    public IEnumerable<Heading> Doubts => market is null ? Record.Doubts : Record.Doubts.Concat(market.Record.Doubts);

    public bool HasDoubts => Record.Doubts.Count > 0 || market?.Record.Doubts.Count > 0;

    /// <summary>The trade's grid of local volatilities, if it has one.</summary>
    public LocalVolatilityFile? Surface => market?.Surface ?? sources.Surface;

    public void Start(TradeRecord record)
    {
        Record = record;
        Present = record.Present;
        used = AlwaysAllowed;
        IsJoined = false;
        Clock = null;
        market = null;
        market = sources.Markets?.Join(record);
        Present = record.Present.With(market?.Record.Present ?? default);
        IsJoined = true;
        StartClock();
    }

    /// <summary>Takes a column of the user's own out of the trade, though it has a field's name.</summary>
    public void PassOver(Field field)
    {
        sources.Warnings.Once($"passing over {SourceOf(field)!.Quoted} where it is no {field.Name()} of the trade");
        Present = Present.Without(field);
    }

    /// <summary>
    /// Reads each of the trade's several underlyings as if it were the only one; null if they are flat.
    /// </summary>
    public T[]? OfEachUnderlying<T>(Func<TradeFields, T> read)
    {
        if (market?.Parts is not { } parts)
        {
            return null;
        }

        used = used.With(market.Record.Present);
        return Array.ConvertAll(parts, part =>
        {
            var alone = new TradeFields(sources)
            {
                Record = Record,
                market = part,
                Clock = Clock,
            };
            alone.Present = Record.Present.With(part.Record.Present);
            T result = read(alone);
            used = used.With(alone.used);
            return result;
        });
    }

    public bool Has(Field field) => Present.Has(field);

    public string Text(Field field) => Holder(field).Text(field);

    /// <summary>The heading that gave a field its value; null for a flag.</summary>
    public Heading? SourceOf(Field field) => Holder(field).SourceOf(field);

    public double Number(Field field)
    {
        RequireAbsolute(field);
        return ValuesOf(field).Number(Take(field), field.Info(), NotationOf(field));
    }

    public double? OptionalNumber(Field field) => Has(field) ? Number(field) : null;

    /// <summary>A list of numbers or, for a date field, of years from today.</summary>
    public double[] List(Field field) =>
        field.Info().Kind == FieldKind.Date ? Years(Times(field)) : Numbers(TakeList(field), field);

    public double[] OptionalList(Field field) => Has(field) ? List(field) : [];

    public double[][] OptionalMatrix(Field field)
    {
        List<double[]> rows = [];
        if (Has(field))
        {
            ReadOnlySpan<byte> text = TakeList(field);
            foreach (Range row in text.Split((byte)'/'))
            {
                rows.Add(Numbers(text[row], field));
            }
        }

        return [.. rows];
    }

    public T Word<T>(Field field, Vocabulary<T> words) => words[Find(Take(field), field, words)];

    public T Word<T>(Field field, Vocabulary<T> words, T otherwise) => Has(field) ? Word(field, words) : otherwise;

    public T[] WordList<T>(Field field, Vocabulary<T> words)
    {
        List<T> items = [];
        ReadOnlySpan<byte> text = TakeList(field);
        foreach (Range item in text.Split((byte)'|'))
        {
            items.Add(words[Find(text[item], field, words)]);
        }

        return [.. items];
    }

    /// <summary>Whether a field holds one particular word in place of its usual value.</summary>
    public bool Says(Field field, string word)
    {
        if (!MayBeWord(field) || Spelling.Fold(Text(field)) != word)
        {
            return false;
        }

        Take(field);
        return true;
    }

    /// <summary>The text of a required field, which then counts as used.</summary>
    public ReadOnlySpan<byte> Take(Field field)
    {
        used = used.With(field);
        TradeRecord holder = Holder(field);
        ReadOnlySpan<byte> text = holder[field];
        if (text.IsEmpty)
        {
            throw new InvalidInputException(field.Name(), $"is required ({field.Info().Meaning})");
        }

        if (holder.Disagreement(field) is { } disagreement)
        {
            throw new InvalidInputException(field.Name(), disagreement);
        }

        return text;
    }

    /// <summary>
    /// Deals with a later field's value that cannot be read. An older book may have a column of its own with that name,
    /// so the trade is priced without it, and its results say so. A flag or --map leaves no such doubt.
    /// </summary>
    /// <exception cref="InvalidInputException">The value was surely meant for the field.</exception>
    public void NoteOrThrow(Field field, InvalidInputException fault, string outcome)
    {
        if (Has(field) && !Holder(field).Tentative.Has(field))
        {
            throw fault;
        }

        Record.Note($"{outcome}, because of {fault.Message}");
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

    private static int CountItems(ReadOnlySpan<byte> list, Field field)
    {
        int count = list.Count((byte)'|') + 1;
        return count <= Limits.ListItems
            ? count
            : throw new InvalidInputException(field.Name(), $"has more than the limit of {Limits.ListItems} items");
    }

    private bool IsFromMarket(Field field) => market is not null && !Record.Present.Has(field);

    private TradeRecord Holder(Field field) => IsFromMarket(field) ? market!.Record : Record;

    /// <summary>Each file has its own decimal mark and order of day and month.</summary>
    private ValueReader ValuesOf(Field field) => IsFromMarket(field) ? market!.Values : sources.Values;

    private Notation NotationOf(Field field) => Holder(field).NotationOf(field);

    /// <summary>Numbers and most dates start below 'A', and are passed over without making a string.</summary>
    private bool MayBeWord(Field field) => Holder(field)[field] is [>= (byte)'A', ..];

    private ReadOnlySpan<byte> TakeList(Field field) => ValuesOf(field).List(Take(field));

    /// <summary>
    /// A strike that is shown as 100% is stored as 1, which is right only if the spot is measured so too.
    /// </summary>
    private void RequireAbsolute(Field field)
    {
        bool isLevel =
            field.Info().Kind == FieldKind.Price || field is Field.Rebate or Field.LowerRebate or Field.UpperRebate;
        if (!isLevel || !Has(field) || !NotationOf(field).IsShownAsPercent)
        {
            return;
        }

        bool spotIsRelative = Has(Field.Spot) && (NotationOf(Field.Spot).IsShownAsPercent || Text(Field.Spot) == "1");
        if (!spotIsRelative && Text(field) != "0")
        {
            throw new InvalidInputException(
                field.Name(),
                $"its cell shows a percentage and holds {Text(field)}; "
                    + "write the amount itself, in a plain number format"
            );
        }
    }

    private double[] Numbers(ReadOnlySpan<byte> list, Field field)
    {
        RequireAbsolute(field);
        double[] items = new double[CountItems(list, field)];
        int next = 0;
        foreach (Range range in list.Split((byte)'|'))
        {
            ReadOnlySpan<byte> item = list[range].Trim((byte)' ');
            items[next] = ValuesOf(field).Number(item, field.Info(), NotationOf(field), isWholeList: items.Length == 1);
            next++;
        }

        return items;
    }
}
