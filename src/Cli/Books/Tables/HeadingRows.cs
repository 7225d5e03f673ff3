using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Tells a row of headings from the titles, labels and comments above it, and from a trade.</summary>
internal sealed class HeadingRows(LookaheadTable table, Headings headings)
{
    /// <summary>A row that names this many fields is a heading row, unless their values stand beside them.</summary>
    public const int ConvincingFieldCount = 3;

    /// <summary>How far below a heading row its first trade is looked for.</summary>
    private const int RowsBeforeData = 3;

    /// <summary>How many rows of titles may stand between two tables.</summary>
    private const int MostRowsBetweenTables = 10;

    /// <summary>
    /// How well a sheet fits: the fields that it names, up to a limit that is higher for the kind wanted.
    /// </summary>
    public static int Fitness(ITable sheet, Headings headings)
    {
        var rows = new LookaheadTable(sheet);
        if (new HeadingRows(rows, headings).FindFirst() is not { } index)
        {
            return 0;
        }

        FieldSet named = headings.FieldsIn(rows.Peek(index)!.Cells);
        bool isWantedKind = named.Meets(Fields.OfContract) != headings.Options.IsOfMarkets;
        return Math.Min(named.Count, isWantedKind ? ConvincingFieldCount : ConvincingFieldCount - 1);
    }

    public bool IsConvincing(TableRow row)
    {
        int values = row.Cells.Count(TableRow.IsValue);
        int fewestFields = Math.Max(ConvincingFieldCount, (2 * values) + 1);

        // Reading a name is slow, and most trades have too many values to need it.
        return row.Filled.Count() - values >= fewestFields && headings.FieldsIn(row.Cells).Count >= fewestFields;
    }

    /// <summary>How many rows come before the first table's headings; null if there are none.</summary>
    public int? FindFirst()
    {
        (int Index, int Fields)? lastResort = null;
        for (int i = 0; i < Limits.TitleRows && table.Peek(i) is { } row; i++)
        {
            int fields = headings.FieldsIn(row.Cells).Count;
            if (fields == 0)
            {
                continue;
            }

            // NumPy puts # before its headings, and a first column may be headed #.
            bool isSure = row.StartsLikeComment
                ? IsConvincing(row) && HeadsData(i) && table.Peek(i + 1)!.Cells.Length == row.Cells.Length
                : IsConvincing(row) || (fields > 1 && HeadsData(i));
            if (isSure && !IsMarketBlock(i))
            {
                return i;
            }

            bool isOnlyFields = fields > 1 && fields == row.Filled.Count();
            bool namesMostSoFar = fields > (lastResort?.Fields ?? 0);
            if (namesMostSoFar && (isOnlyFields || IsConvincing(row) || HeadsData(i)))
            {
                lastResort = (i, fields);
            }
        }

        return lastResort?.Index;
    }

    /// <summary>How many rows of titles come before another table's headings; null if trades come first.</summary>
    public int? FindNext(Func<TableRow, bool> mayBeTrade)
    {
        for (int i = 0; i < MostRowsBetweenTables && table.Peek(i) is { } row; i++)
        {
            if (!row.StartsLikeComment && IsConvincing(row) && !IsMarketBlock(i))
            {
                return i;
            }

            bool isUnderMarketBlock = i > 0 && IsMarketBlock(i - 1);
            if (mayBeTrade(row) && !isUnderMarketBlock)
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the first row with values has one under most of a row's fields that take numbers or dates.
    /// </summary>
    private bool HeadsData(int index)
    {
        TableRow row = table.Peek(index)!;
        int[] numeric = [.. Enumerable.Range(0, row.Cells.Length).Where(column => TakesValues(row[column]))];
        for (int i = index + 1; i <= index + RowsBeforeData && table.Peek(i) is { } below; i++)
        {
            if (IsConvincing(below))
            {
                return false;
            }

            if (below.Cells.Any(TableRow.IsValue))
            {
                int values = numeric.Count(column => TableRow.IsValue(below[column]));
                int others = numeric.Count(column => below[column].Length > 0) - values;
                return values > others;
            }
        }

        return false;
    }

    private bool TakesValues(string cell) => headings.FieldIn(cell)?.Info().TakesValues == true;

    /// <summary>Whether a row labels market values in the one row below it, with more to come after those.</summary>
    private bool IsMarketBlock(int index)
    {
        FieldSet named = headings.FieldsIn(table.Peek(index)!.Cells);
        return !headings.Options.IsOfMarkets
            && !named.IsEmpty
            && named.Without(Fields.OfMarket).IsEmpty
            && table.Peek(index + 2) is { } after
            && (after.IsBlank || IsConvincing(after));
    }
}
