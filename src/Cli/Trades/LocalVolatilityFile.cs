using System.Collections.Concurrent;
using System.Text;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// A grid of local volatilities for a whole book: prices across the top, and a time at the start of each row.
/// </summary>
internal sealed class LocalVolatilityFile
{
    private static readonly FieldInfo TimeField = Field.Expiry.Info() with { Name = "time" };

    /// <summary>The heading row, then a row for each time.</summary>
    private readonly List<GridCell[]> rows = [];

    private readonly ValueReader values;
    private readonly Warnings warnings;

    /// <summary>
    /// The surface, if its times are years. One with calendar dates is built for each valuation date.
    /// </summary>
    private readonly LocalVolatility? undated;

    private readonly ConcurrentDictionary<ValuationDate, LocalVolatility> byValuationDate = new();

    public LocalVolatilityFile(BookFile file, BookOptions options, Warnings warnings)
    {
        this.warnings = warnings;
        using ITable table = file.OpenTable(separatorScore: cells => cells.Count(IsNumber));
        ReadRows(table, file.Name);
        RequireHeadingAndData(file.Name);
        values = new(new Conventions(TypedValues(), options.Decimal, options.DateOrder, table.PointIsUsual));
        try
        {
            string firstTime = rows[1][0].Text;
            if (WrittenDate.Read(firstTime).IsDate)
            {
                // Building it as of its own first date finds any fault before the first trade does.
                Build(new ValuationDate(values.Date(Encoding.UTF8.GetBytes(firstTime), TimeField)));
            }
            else
            {
                undated = Build(today: null);
            }
        }
        catch (InvalidInputException fault)
        {
            throw new UsageException($"{file.Name}: {fault.Message}");
        }
    }

    public LocalVolatility For(ValuationDate? today, bool replacesVol)
    {
        if (replacesVol)
        {
            warnings.Once("the grid of --local-vol takes the place of the book's vol and vol_curve");
        }

        if (undated is not null)
        {
            return undated;
        }

        if (today is null)
        {
            throw new InvalidInputException(
                "valuation_date",
                "is required, since the grid of --local-vol has calendar dates"
            );
        }

        return byValuationDate.GetOrAdd(today.Value, date => Build(date));
    }

    private static bool IsNumber(string text) => Numeral.Read(text).IsNumber;

    /// <summary>The current row, less any empty cells at its end.</summary>
    private static GridCell[] ReadCells(ITable table)
    {
        var cells = new GridCell[table.Width];
        for (int column = 0; column < cells.Length; column++)
        {
            string text = table.Cell(column, out Notation notation).ToString();
            cells[column] = new(text, notation);
        }

        int lastFilled = Array.FindLastIndex(cells, cell => cell.Text.Length > 0);
        return cells[..(lastFilled + 1)];
    }

    private void ReadRows(ITable table, string name)
    {
        while (table.Read())
        {
            GridCell[] cells = ReadCells(table);
            bool isTitle = rows.Count == 0 && (cells.Length < 2 || !IsNumber(cells[1].Text));
            if (cells.Length == 0 || isTitle)
            {
                continue;
            }

            rows.Add(cells);
            int prices = rows[0].Length - 1;
            int volatilities = cells.Length - 1;
            if (volatilities != prices)
            {
                throw new UsageException($"{name}: {table.Place} has {volatilities} volatilities for {prices} prices");
            }

            long times = rows.Count - 1;
            if (times * prices > Limits.GridValues)
            {
                throw new UsageException($"{name}: has more than the limit of {Limits.GridValues} volatilities");
            }
        }
    }

    private void RequireHeadingAndData(string name)
    {
        // A first row that starts with a time is a row of data, under headings that are not prices.
        if (rows.Count < 2 || IsNumber(rows[0][0].Text) || WrittenDate.Read(rows[0][0].Text).IsDate)
        {
            throw new UsageException(
                $"{name}: a local volatility grid needs a heading row such as 'time,80,100,120', "
                    + "then a row for each time such as '0.5,0.24,0.2,0.19'"
            );
        }
    }

    private IEnumerable<FieldText> TypedValues()
    {
        foreach (GridCell[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                if (row[column].Notation == Notation.Typed)
                {
                    yield return new(column == 0 ? TimeField : Field.Spot.Info(), row[column].Text);
                }
            }
        }
    }

    private LocalVolatility Build(ValuationDate? today)
    {
        List<GridCell[]> dataRows = rows[1..];
        return LocalVolatility.FromGrid(
            times: dataRows.Select(row => values.Time(row[0].Utf8, TimeField, row[0].Notation, today)),
            spots: Numbers(rows[0], Field.Spot),
            volatilities: dataRows.Select(row => Numbers(row, Field.Vol))
        );
    }

    private IEnumerable<double> Numbers(GridCell[] row, Field field) =>
        row[1..].Select(cell => values.Number(cell.Utf8, field.Info(), cell.Notation));

    private readonly record struct GridCell(string Text, Notation Notation)
    {
        public byte[] Utf8 => Encoding.UTF8.GetBytes(Text);
    }
}
