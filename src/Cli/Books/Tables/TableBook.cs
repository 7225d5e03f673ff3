using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A book with a heading row and then a trade a row.</summary>
internal sealed class TableBook : IBook
{
    private readonly ITable table;
    private readonly Heading[] columns;
    private readonly string[] titles;

    public TableBook(ITable table, string name, Headings headings, Warnings warnings)
    {
        this.table = table;
        titles = FindHeadingRow(table) ?? throw new UsageException(
            $"{name}: found no heading row in the first {Limits.TitleRows} rows; a book needs one that names its fields, such as product,spot,rate,vol (see: pdebin products)");
        titles = titles[..(Array.FindLastIndex(titles, title => title.Length > 0) + 1)];
        columns = Array.ConvertAll(titles, headings.Read);
        for (int i = 0; i < columns.Length; i++)
        {
            if (columns[i].Fault is { } fault)
            {
                throw new UsageException($"{name}: the heading {fault}");
            }

            if (columns[i].Field is { } field && Array.FindIndex(columns, column => column.Field == field) is int first && first < i)
            {
                throw new UsageException(
                    $"{name}: the headings {Spelling.Quote(titles[first])} and {Spelling.Quote(titles[i])} both give {field.Name()}; remove one, or pass it over with --ignore");
            }
        }

        string[] own = [.. titles.Where((title, i) => title.Length > 0 && columns[i].Field is null && !headings.IsIgnored(title)).Select(Spelling.Quote)];
        if (own.Length > 0)
        {
            warnings.Once($"passing over columns that are not trade fields: {string.Join(", ", own.Take(50))}");
        }
    }

    public bool PointIsUsual => table.PointIsUsual;

    /// <summary>Reads up to and including the heading row; null if there is none.</summary>
    public static string[]? FindHeadingRow(ITable table)
    {
        for (int row = 0; row < Limits.TitleRows && table.Read(); row++)
        {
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
            if (ReadRow(record))
            {
                return true;
            }

            record.Clear();
        }

        return false;
    }

    public void Complete(TradeRecord record)
    {
    }

    public void Dispose() => table.Dispose();

    /// <summary>False for a row that is no trade: blank, a comment, or the heading again where two files were joined.</summary>
    private bool ReadRow(TradeRecord record)
    {
        int filled = 0, repeated = 0;
        bool comment = false;
        for (int i = 0, width = table.Width; i < width; i++)
        {
            ReadOnlySpan<char> cell = table.Cell(i, out Notation notation);
            if (cell.IsEmpty)
            {
                continue;
            }

            filled++;
            comment |= i == 0 && (cell[0] == '#' || cell.StartsWith("```"));
            if (i >= columns.Length)
            {
                record.Fail($"{table.Place} has a value, {Spelling.Quote(cell.ToString())}, beyond the last heading; a cell that holds the separator needs quotes");
                break;
            }

            repeated += cell.TrimStart('\uFEFF').SequenceEqual(titles[i]) ? 1 : 0;
            if (columns[i].Field is { } field)
            {
                record.Set(field, cell, columns[i].InPercent && !table.ShowsPercent(i) ? Notation.Percent : notation);
            }
        }

        return filled > 0 && !(comment && filled == 1) && !(repeated == filled && filled > 1);
    }
}
