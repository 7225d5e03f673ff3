using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.MarketData;

/// <summary>The market of one underlying.</summary>
/// <param name="Record">Its fields.</param>
/// <param name="Values">Reads them.</param>
/// <param name="Grid">Opens its grid of local volatilities, if it names one.</param>
internal sealed record MarketRow(TradeRecord Record, ValueReader Values, Lazy<LocalVolatilityFile>? Grid = null)
{
    public LocalVolatilityFile? Surface => Grid?.Value;

    /// <summary>The rows of several underlyings, if any is more than flat; else null.</summary>
    public MarketRow[]? Parts { get; init; }
}

/// <summary>The file of --market: a row for each underlying, which trades name.</summary>
internal sealed class MarketFile
{
    /// <summary>
    /// The column that names a grid's file. It is read as a kept column, since no trade has such a field.
    /// </summary>
    public const string GridColumn = "local_vol";

    private const int MostNamesInMessage = 8;

    private readonly Dictionary<string, MarketRow> rows = [];
    private readonly ILookup<string, MarketRow> byFoldedName;
    private readonly Dictionary<string, Lazy<LocalVolatilityFile>> grids = [];
    private readonly string name;
    private readonly Warnings warnings;

    /// <param name="book">The file's records, with <see cref="GridColumn"/> among the kept columns.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="openGrid">Reads the grid at a path.</param>
    /// <param name="warnings">Where to say what was passed over.</param>
    public MarketFile(Book book, string name, Func<string, LocalVolatilityFile> openGrid, Warnings warnings)
    {
        this.name = name;
        this.warnings = warnings;
        int gridIndex = Array.FindIndex(book.Headings.Options.Kept, kept =>
            Spelling.Fold(kept) == Spelling.Fold(GridColumn)
        );
        for (var record = new TradeRecord(); book.Read(record); record = new())
        {
            book.Complete(record);
            RequireMarket(record);
            string? gridFile = record.Kept(gridIndex) is { } file && !Placeholders.IsMissing(file) ? file : null;
            var row = new MarketRow(record, book.Values, gridFile is null ? null : Grid(gridFile, openGrid));
            if (!rows.TryAdd(record.Text(Field.Underlying), row))
            {
                throw new UsageException($"{name}: has two rows for {Spelling.Quote(record.Text(Field.Underlying))}");
            }
        }

        if (rows.Count == 0)
        {
            throw new UsageException($"{name}: has no markets");
        }

        byFoldedName = rows.ToLookup(row => Spelling.Fold(row.Key), row => row.Value);
    }

    /// <summary>The paths of the grids that it names.</summary>
    public IEnumerable<string> GridPaths => grids.Keys;

    /// <summary>The market of a trade, which gains its kept columns; null if the trade names no underlying.</summary>
    /// <exception cref="InvalidInputException">There is no such market, or the two have a field in common.</exception>
    public MarketRow? Join(TradeRecord trade)
    {
        if (!trade.Present.Has(Field.Underlying))
        {
            return null;
        }

        string underlying = trade.Text(Field.Underlying);
        MarketRow row = Find(underlying) ?? OfSeveral(underlying);
        FieldSet inBoth = trade.Present.Within(row.Record.Present).Without(Field.Underlying);
        foreach (Field field in inBoth.Members())
        {
            // A title's date, or a column that only may be the field, does no harm if it agrees.
            bool agrees = trade.Tentative.Has(field) && trade[field].SequenceEqual(row.Record[field]);
            if (!agrees)
            {
                throw new InvalidInputException(
                    field.Name(),
                    $"is given both for the trade and in {name}; leave out one"
                );
            }
        }

        trade.KeepFrom(row.Record);
        return row;
    }

    private void RequireMarket(TradeRecord record)
    {
        string place = $"{name}: market {record.Number}";
        if (record.Fault is { } fault)
        {
            throw new UsageException($"{place}: {fault}");
        }

        if (!record.Present.Has(Field.Underlying))
        {
            throw new UsageException(
                $"{place} has no underlying, by which trades find it; add that column, or name it with --map"
            );
        }

        if (record.Number > Limits.Underlyings)
        {
            throw new UsageException($"{name}: has more than the limit of {Limits.Underlyings} underlyings");
        }

        foreach (Field field in record.Present.Without(Fields.OfMarket).Members())
        {
            Heading source = record.SourceOf(field)!;
            if (Fields.OfContract.Has(field) && source.Standing < Standing.Loose)
            {
                throw new UsageException(
                    $"{name}: {source.Quoted} is a term of a trade, not of a market; "
                        + "move it to the book, or pass it over with --ignore"
                );
            }

            warnings.Once($"{name}: passing over {source.Quoted}, which is not a field of a market");
            record.Drop(field);
        }
    }

    /// <summary>A grid is read when a trade first needs it, and a fault in it fails only such trades.</summary>
    private Lazy<LocalVolatilityFile> Grid(string file, Func<string, LocalVolatilityFile> openGrid)
    {
        string path = Path.Combine(Path.GetDirectoryName(name) is { Length: > 0 } folder ? folder : ".", file);
        grids.TryAdd(path, new(Open));
        return grids[path];

        LocalVolatilityFile Open()
        {
            try
            {
                return openGrid(path);
            }
            catch (UsageException unusable)
            {
                throw new InvalidInputException(GridColumn, unusable.Message);
            }
        }
    }

    /// <summary>EUR/USD finds EURUSD, unless another name would do as well.</summary>
    private MarketRow? Find(string underlying)
    {
        if (rows.TryGetValue(underlying, out MarketRow? exact))
        {
            return exact;
        }

        // Folding drops the | of a list, so that A|B would find AB.
        bool isList = underlying.Contains('|');
        return !isList && byFoldedName[Spelling.Fold(underlying)].ToArray() is [var only] ? only : null;
    }

    /// <summary>The market of a trade that lists several underlyings, made from their rows.</summary>
    private MarketRow OfSeveral(string underlyings)
    {
        string list = ListText.Unbracketed(underlyings, usesDecimalCommas: () => false) ?? underlyings;
        string[] names = list.Split('|', StringSplitOptions.TrimEntries);
        MarketRow[] parts = Array.ConvertAll(names, part => Find(part) ?? throw Unknown(part));
        return parts is [var only] ? only : BasketMarket.Of(parts);
    }

    private InvalidInputException Unknown(string underlying)
    {
        string known = string.Join(", ", rows.Keys.Take(MostNamesInMessage).Select(Spelling.Quote));
        string more = rows.Count > MostNamesInMessage ? $" and {rows.Count - MostNamesInMessage} more" : "";
        return new(Field.Underlying.Name(), $"{Spelling.Quote(underlying)} is not in {name}, which has {known}{more}");
    }
}
