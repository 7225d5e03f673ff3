using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>A book with a heading row and then a trade a row.</summary>
internal sealed class TableBook : IBook
{
    private const int MostColumnsInWarning = 50;

    private readonly ITable table;

    /// <summary>The text of each heading.</summary>
    private readonly string[] titles;

    /// <summary>What each heading stands for.</summary>
    private readonly Heading[] columns;

    public TableBook(ITable table, string name, Headings headings, Warnings warnings)
    {
        this.table = table;
        string[] headingRow = FindHeadingRow(table)
            ?? throw new UsageException(
                $"{name}: found no heading row in the first {Limits.TitleRows} rows; a book needs one that names "
                    + "its fields, such as product,spot,rate,vol (see: pdebin products)"
            );
        int lastFilled = Array.FindLastIndex(headingRow, title => title.Length > 0);
        titles = headingRow[..(lastFilled + 1)];
        columns = Array.ConvertAll(titles, headings.Read);
        RequireClearHeadings(name);
        WarnOfOwnColumns(headings, warnings);
    }

    public bool PointIsUsual => table.PointIsUsual;

    /// <summary>Reads up to and including the heading row; null if there is none.</summary>
    public static string[]? FindHeadingRow(ITable table)
    {
        for (int row = 0; row < Limits.TitleRows; row++)
        {
            if (!table.Read())
            {
                return null;
            }

            string[] cells = new string[table.Width];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = table.Cell(i, out _).ToString();
            }

            if (Headings.IsHeadingRow(cells))
            {
                return cells;
            }
        }

        return null;
    }

    public bool Read(TradeRecord record)
    {
        while (table.Read())
        {
            if (TryReadTrade(record))
            {
                return true;
            }

            record.Clear();
        }

        return false;
    }

    public void Complete(TradeRecord record) { }

    public void Dispose() => table.Dispose();

    private void RequireClearHeadings(string name)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (columns[i].Fault is { } fault)
            {
                throw new UsageException($"{name}: the heading {fault}");
            }

            if (columns[i].Field is not { } field)
            {
                continue;
            }

            int first = Array.FindIndex(columns, column => column.Field == field);
            if (first < i)
            {
                throw new UsageException(
                    $"{name}: the headings {Spelling.Quote(titles[first])} and {Spelling.Quote(titles[i])} "
                        + $"both give {field.Name()}; remove one, or pass it over with --ignore"
                );
            }
        }
    }

    private void WarnOfOwnColumns(Headings headings, Warnings warnings)
    {
        string[] own =
        [
            .. titles.Where((title, i) => title.Length > 0 && columns[i].Field is null && !headings.IsIgnored(title)),
        ];
        if (own.Length > 0)
        {
            string names = string.Join(", ", own.Take(MostColumnsInWarning).Select(Spelling.Quote));
            warnings.Once($"passing over columns that are not trade fields: {names}");
        }
    }

    /// <summary>False for a row that is blank, a comment, or the heading again where two files were joined.</summary>
    private bool TryReadTrade(TradeRecord record)
    {
        int filledCells = 0;
        int cellsLikeHeading = 0;
        bool startsLikeComment = false;
        int width = table.Width;
        for (int i = 0; i < width; i++)
        {
            ReadOnlySpan<char> cell = table.Cell(i, out Notation notation);
            if (cell.IsEmpty)
            {
                continue;
            }

            filledCells++;
            if (i == 0)
            {
                startsLikeComment = cell[0] == '#' || cell.StartsWith("```");
            }

            if (i >= columns.Length)
            {
                record.Fail(
                    $"{table.Place} has a value, {Spelling.Quote(cell.ToString())}, beyond the last heading; "
                        + "a cell that holds the separator needs quotes"
                );
                break;
            }

            if (cell.TrimStart(TextEncodings.ByteOrderMark).SequenceEqual(titles[i]))
            {
                cellsLikeHeading++;
            }

            if (columns[i].Field is { } field)
            {
                // A cell that is shown as a percentage already holds the fraction.
                bool isInPercent = columns[i].InPercent && !table.ShowsPercent(i);
                record.Set(field, cell, isInPercent ? Notation.Percent : notation);
            }
        }

        bool isComment = startsLikeComment && filledCells == 1;
        bool isHeadingAgain = filledCells > 1 && cellsLikeHeading == filledCells;
        return filledCells > 0 && !isComment && !isHeadingAgain;
    }
}
