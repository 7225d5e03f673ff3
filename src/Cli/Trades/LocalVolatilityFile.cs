using System.Collections.Concurrent;
using System.Text;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>A grid of local volatilities for a whole book: prices across the top, and a time at the start of each row.</summary>
internal sealed class LocalVolatilityFile
{
    private static readonly FieldInfo Time = Field.Expiry.Info() with { Name = "time" };

    private readonly ConcurrentDictionary<ValuationDate, LocalVolatility> byValuationDate = new();
    private readonly List<(string Text, Notation Notation)[]> rows = [];
    private readonly ValueReader values;
    private readonly Warnings warnings;
    private readonly LocalVolatility? undated;

    public LocalVolatilityFile(BookFile file, BookOptions options, Warnings warnings)
    {
        this.warnings = warnings;
        using ITable table = file.OpenTable(separatorScore: cells => cells.Count(cell => Numeral.Read(cell) is not { WithPoint: null, WithComma: null }));
        ReadRows(table, file.Name);
        var typed = rows.SelectMany(row => row.Select((cell, column) => (Field: column == 0 ? Time : Field.Spot.Info(), Cell: cell))).Where(value => value.Cell.Notation == Notation.Typed);
        values = new(new(typed.Select(value => (value.Field, value.Cell.Text)), options.Decimal, options.DateOrder, table.PointIsUsual));
        try
        {
            // A grid of calendar dates is built for each valuation date; an early one checks everything else now.
            DateOnly? first = rows[1][0].Text is var text && WrittenDate.Read(text) != default ? values.Date(Encoding.UTF8.GetBytes(text), Time) : null;
            LocalVolatility surface = Build(first is { } date ? new(date) : null);
            undated = first is null ? surface : null;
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

        return undated ?? byValuationDate.GetOrAdd(
            today ?? throw new InvalidInputException("valuation_date", "is required, since the grid of --local-vol has calendar dates"), date => Build(date));
    }

    private void ReadRows(ITable table, string name)
    {
        while (table.Read())
        {
            var cells = Enumerable.Range(0, table.Width).Select(column => (Text: table.Cell(column, out Notation notation).ToString(), Notation: notation)).ToArray();
            cells = cells[..(Array.FindLastIndex(cells, cell => cell.Text.Length > 0) + 1)];
            bool isTitle = rows.Count == 0 && (cells.Length < 2 || Numeral.Read(cells[1].Text) is { WithPoint: null, WithComma: null });
            if (cells.Length == 0 || isTitle)
            {
                continue;
            }

            rows.Add(cells);
            if (cells.Length != rows[0].Length)
            {
                throw new UsageException($"{name}: {table.Place} has {cells.Length - 1} volatilities for {rows[0].Length - 1} prices");
            }

            if ((long)(rows.Count - 1) * (cells.Length - 1) > Limits.GridValues)
            {
                throw new UsageException($"{name}: has more than the limit of {Limits.GridValues} volatilities");
            }
        }

        // A heading row that starts with a number is a row of data, under headings that are not prices.
        if (rows.Count < 2 || Numeral.Read(rows[0][0].Text) is not { WithPoint: null, WithComma: null } || WrittenDate.Read(rows[0][0].Text) != default)
        {
            throw new UsageException($"{name}: a local volatility grid needs a heading row such as 'time,80,100,120', then a row for each time such as '0.5,0.24,0.2,0.19'");
        }
    }

    private LocalVolatility Build(ValuationDate? today)
    {
        IEnumerable<double> Numbers((string Text, Notation Notation)[] row, Field field) =>
            row[1..].Select(cell => values.Number(Encoding.UTF8.GetBytes(cell.Text), field.Info(), cell.Notation));
        return LocalVolatility.FromGrid(
            rows[1..].Select(row => values.Time(Encoding.UTF8.GetBytes(row[0].Text), Time, row[0].Notation, today)),
            Numbers(rows[0], Field.Spot),
            rows[1..].Select(row => Numbers(row, Field.Vol)));
    }
}
