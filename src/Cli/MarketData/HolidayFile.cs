using System.Text;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.MarketData;

/// <summary>Reads the file of --holidays: every date in it, whatever headings and names stand around them.</summary>
internal static class HolidayFile
{
    private static readonly FieldInfo DateField = Field.Expiry.Info() with { Name = "holiday" };

    public static BusinessCalendar Read(BookFile file, BookOptions options)
    {
        using ITable table = file.OpenTable(separatorScore: cells => cells.Count(cell => IsDate(Bare(cell))));
        List<(string Text, Notation Notation)> dates = [];
        while (table.Read() && dates.Count <= Limits.Holidays)
        {
            var row = TableRow.Of(table);
            if (row.StartsLikeComment)
            {
                continue;
            }

            int before = dates.Count;
            dates.AddRange(row.Cells.Select(Bare).Zip(row.Notations).Where(cell => IsDate(cell.First)));

            // Below the headings, a row with digits but no date is a date mistyped.
            bool hasDigits = row.Cells.Any(cell => cell.Any(char.IsAsciiDigit));
            bool isBelowHeadings = before > 0 || row.Filled.FirstOrDefault() is [>= '0' and <= '9', ..];
            if (dates.Count == before && hasDigits && isBelowHeadings)
            {
                throw new UsageException($"{file.Name}: {row.Place} has no date such as 2026-12-25");
            }
        }

        if (dates.Count is 0 or > Limits.Holidays)
        {
            throw new UsageException($"{file.Name}: must have from 1 to {Limits.Holidays} dates, such as 2026-12-25");
        }

        IEnumerable<FieldText> typed = dates.Select(date => new FieldText(DateField, date.Text));
        var values = new ValueReader(new(typed, options.Decimal, options.DateOrder, table.PointIsUsual));
        try
        {
            return new(
                dates.Select(date => values.Moment(Encoding.UTF8.GetBytes(date.Text), DateField, date.Notation).Date)
            );
        }
        catch (InvalidInputException fault)
        {
            throw new UsageException($"{file.Name}: {fault.Message}");
        }
    }

    /// <summary>A cell without the brackets and quotes of a JSON array.</summary>
    private static string Bare(string cell) => cell.Trim('[', ']', '"', '\'', ' ');

    private static bool IsDate(string cell) => WrittenDate.Read(cell).IsDate || Moment.IsDateNumber(cell);
}
