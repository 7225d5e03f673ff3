using System.Diagnostics.CodeAnalysis;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>A book of one or more tables, each with a heading row and then a trade a row.</summary>
internal sealed class TableBook : IBook
{
    /// <summary>A title or a comment with this many numbers in it looks like a trade.</summary>
    private const int ValuesOfTrade = 3;

    private readonly LookaheadTable table;
    private readonly HeadingRows headingRows;
    private readonly Headings headings;
    private readonly Warnings warnings;
    private readonly string name;
    private readonly CutOffWatch cutOff = new();
    private TableLayout layout;
    private TitleFields titles = new();

    /// <summary>Which trade of the current row comes next; 0 if the row is done.</summary>
    private int nextInRow;

    public TableBook(ITable rows, string name, Headings headings, Warnings warnings)
    {
        table = new(rows);
        headingRows = new(table, headings);
        this.name = name;
        this.headings = headings;
        this.warnings = warnings;
        int titleCount = headingRows.FindFirst()
            ?? throw new UsageException(
                $"{name}: found no heading row in the first {Limits.TitleRows} rows; a book needs one that names "
                    + "its fields, such as product,spot,rate,vol (see: pdebin products), or --map to name them"
            );
        StartTable(table.Take(titleCount), table.Take(1)[0], earlier: null);
    }

    public bool PointIsUsual => table.PointIsUsual;

    public FieldSet Named => layout.Named;

    public bool Read(TradeRecord record)
    {
        while (nextInRow > 0 || table.Read())
        {
            TradeColumns trade = layout.Trades[nextInRow];
            bool isSurelyTrade = Fill(record, trade.Columns) || nextInRow > 0;
            if (isSurelyTrade || IsTradeOnCloserLook(record))
            {
                nextInRow = (nextInRow + 1) % layout.Trades.Length;
                if (trade.Type is null || TryNameSide(record, trade.Type))
                {
                    cutOff.See(table, layout.Titles.Length);
                    titles.GiveTo(record);
                    return true;
                }
            }

            record.Clear();
        }

        cutOff.WarnAtEnd(table, name, warnings);
        return false;
    }

    public void Complete(TradeRecord record) { }

    public void Dispose() => table.Dispose();

    private static bool LooksLikeTrade(TableRow row) => row.Cells.Count(TableRow.IsValue) >= ValuesOfTrade;

    private static bool NamesProduct(TableRow row) => row.Filled.Any(cell => Catalogue.Find(cell) is not null);

    /// <summary>
    /// Gives one side of an option chain its type, and an id that tells it from the other; false if unquoted.
    /// </summary>
    private static bool TryNameSide(TradeRecord record, string type)
    {
        record.Set(Field.Type, type, Notation.Typed);
        if (!record.Present.Has(Field.Id))
        {
            record.Set(
                Field.Id,
                $"{record.Text(Field.Expiry)} {record.Text(Field.Strike)} {type}".Trim(),
                Notation.Typed
            );
        }

        return record.Present.Meets(Fields.OfQuote);
    }

    [MemberNotNull(nameof(layout))]
    private void StartTable(List<TableRow> titleRows, TableRow headingRow, TableLayout? earlier)
    {
        bool earlierWasOfMarkets =
            earlier?.Named.Has(Field.Underlying) == true && earlier.Named.Without(Fields.OfMarket).IsEmpty;
        layout = new(headingRow, titleRows.LastOrDefault(), table.Peek(0), earlier, headings, name);
        if (earlierWasOfMarkets && layout.Named.Meets(Fields.OfContract))
        {
            throw new UsageException(
                $"{name}: has a table of markets above its trades; move it to a file or a sheet for --market"
            );
        }

        layout.WarnOfOwnColumns(warnings);
        if (layout.HasUnitsBelow)
        {
            table.Read();
        }

        TitleFields earlierTitles = titles;
        titles = TitleRows.Read(titleRows, layout.Named, headings);
        titles.Announce(warnings);
        foreach (
            TableRow row in titleRows.Where(row => titles.IsEmpty && !row.StartsLikeComment && LooksLikeTrade(row))
        )
        {
            warnings.Once($"{name}: passing over {row.Place}, which has values but lies above the headings");
        }

        titles.Inherit(earlierTitles);
    }

    /// <summary>Gives a record the current row's cells, and says whether the row is plainly a trade.</summary>
    private bool Fill(TradeRecord record, Heading[] columns)
    {
        bool hasNumber = false;
        bool isFirstFilled = true;
        bool startsLikeTrade = true;
        int width = table.Width;
        for (int i = 0; i < width; i++)
        {
            ReadOnlySpan<char> cell = table.Cell(i, out Notation notation);
            if (cell.IsEmpty)
            {
                continue;
            }

            startsLikeTrade &= !(isFirstFilled && RowKinds.MayStartOtherRow(cell));
            isFirstFilled = false;
            if (i >= columns.Length)
            {
                record.Fail(
                    $"{table.Place} has a value, {Spelling.Quote(cell.ToString())}, beyond the last heading; "
                        + "a cell that holds the separator needs quotes"
                );
                break;
            }

            if (columns[i].IsRead)
            {
                hasNumber = hasNumber || (char.IsAsciiDigit(cell[0]) && columns[i].TakesValues);
                record.Take(columns[i], cell, notation);
            }
            else if (columns[i].Text.Length == 0 && startsLikeTrade)
            {
                WarnOfUnheadedColumn(i, cell);
            }
        }

        bool hasTerms = record.Present.Without(Fields.OfPosition).Count > 1;
        bool lacksProduct = layout.Named.Has(Field.Product) && !record.Present.Has(Field.Product);
        return hasNumber && startsLikeTrade && hasTerms && !lacksProduct;
    }

    private void WarnOfUnheadedColumn(int column, ReadOnlySpan<char> cell)
    {
        // pandas and R number the rows in a first column with no heading.
        bool isRowNumber = column == 0 && !cell.ContainsAnyExceptInRange('0', '9');
        if (!isRowNumber)
        {
            warnings.Once($"{name}: passing over column {column + 1}, which has values but no heading");
        }
    }

    /// <summary>
    /// False for a blank row, a comment or a total, and for the start of another table, which is then begun.
    /// </summary>
    private bool IsTradeOnCloserLook(TradeRecord record)
    {
        TableRow row = table.Current;
        if (layout.IsComment(row))
        {
            if (LooksLikeTrade(row))
            {
                warnings.Once($"{name}: passing over trades that are commented out with # or //");
            }

            return false;
        }

        if (RowKinds.IsEndMark(row) && layout.Titles.Length > 1)
        {
            WarnOfText(row);
            return false;
        }

        if (!row.IsBlank && layout.IsTotal(row))
        {
            warnings.Once($"{name}: passing over {row.Place}, which holds totals");
            return false;
        }

        if (!row.IsBlank && IsHeadingRow(row))
        {
            StartTable(titleRows: [], row, layout);
            return false;
        }

        if (!layout.MayBeTrade(row) && headingRows.FindNext(layout.MayBeTrade) is { } titleCount)
        {
            List<TableRow> titleRows = [row, .. table.Take(titleCount)];
            titleRows.FindAll(IsMereText).ForEach(WarnOfText);
            StartTable(titleRows, table.Take(1)[0], layout);
            return false;
        }

        if (row.IsBlank)
        {
            SkipFootnotes();
            return false;
        }

        if (row.StartsLikeComment)
        {
            warnings.Once($"{name}: a row whose id starts with # is read as a trade; a comment needs a space after #");
        }
        else if (!layout.MayBeTrade(row) && !IsMereText(row) && !NamesProduct(row))
        {
            record.Fail(
                $"{row.Place} gives a term that the trades above it were priced without; move it above the headings"
            );
        }

        return true;
    }

    /// <summary>Passes the notes that follow a blank row, such as "Prepared by the desk".</summary>
    private void SkipFootnotes()
    {
        while (table.Peek(0) is { } next && !layout.MayBeTrade(next) && IsMereText(next) && !NamesProduct(next))
        {
            WarnOfText(table.Take(1)[0]);
        }
    }

    private bool IsMereText(TableRow row) =>
        !row.IsBlank && !row.StartsLikeComment && TitleRows.Read([row], layout.Named, headings).IsEmpty;

    private void WarnOfText(TableRow row) =>
        warnings.Once(
            $"{name}: passing over {row.Place}, {Spelling.Quote(string.Join(' ', row.Filled))}, as a title or a note"
        );

    private bool IsHeadingRow(TableRow row)
    {
        if (row.Filled.SequenceEqual(layout.Titles.Where(title => title.Length > 0)))
        {
            return true;
        }

        // A trade's words may be the names of fields too, such as cash and expiry, but few are.
        int filled = row.Filled.Count();
        bool isOnlyFields =
            filled > 1 && !row.Cells.Any(TableRow.IsValue) && headings.FieldsIn(row.Cells).Count == filled;
        return isOnlyFields || headingRows.IsConvincing(row);
    }
}
