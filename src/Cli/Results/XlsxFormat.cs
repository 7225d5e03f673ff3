using System.Globalization;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PdeBinaries.Cli.Results;

/// <summary>A workbook, written as the rows come: a sheet of results, and one of totals. It has no formulas.</summary>
/// <param name="columns">The command's own columns, then the kept ones.</param>
/// <param name="keptCount">How many are kept.</param>
internal sealed partial class XlsxFormat(string[] columns, int keptCount) : CellRowsFormat(columns)
{
    // Excel's limits.
    private const int RowsInSheet = 1_048_576;
    private const int CharactersInCell = 32_767;
    private const int DigitsInNumber = 15;

    // The widths of columns, in characters.
    private const int NameWidth = 32;
    private const int UsualWidth = 22;
    private const int MessageWidth = 80;

    private Spreadsheet? workbook;
    private int sheetCount;
    private int rowCount;

    private Spreadsheet Workbook => workbook!;

    public override void Begin(Stream output)
    {
        workbook = Spreadsheet.CreateNewAsync(output).AsTask().GetAwaiter().GetResult();
        StartResults();
    }

    public override void End(Stream output, Totals? totals)
    {
        if (totals is not null)
        {
            StartSheet("totals", Totals.Headings);
            foreach (Cell[] row in totals.Rows())
            {
                AddRow([.. row.Select(cell => ToExcel(Show(cell)))]);
            }
        }

        Wait(Workbook.FinishAsync());
    }

    public override void Dispose()
    {
        try
        {
            workbook?.Dispose();
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException or ArgumentOutOfRangeException)
        {
            // Only an unfinished workbook has anything left to write, and its own fault is being reported.
        }

        base.Dispose();
    }

    protected override void Emit(string[][] rows, Stream output)
    {
        foreach (string[] row in rows)
        {
            if (rowCount == RowsInSheet)
            {
                StartResults();
            }

            int firstKept = row.Length - 1 - keptCount;
            AddRow([
                .. row.Select((cell, i) => i >= firstKept && i < row.Length - 1 ? KeptToExcel(cell) : ToExcel(cell)),
            ]);
        }
    }

    protected override string Show(Cell cell) =>
        cell switch
        {
            { Number: { } number } => NumberTag + AllDigits(WithoutNegativeZero(number)),
            { Content: string words } => Spelling.Printable(words, keep: "\n"),
            { Content: IReadOnlyList<double> and [double only] } => Show(only),
            { Content: { } list } => Joined(list, AllDigits),
            _ => "",
        };

    private static void Wait(ValueTask writing) => writing.AsTask().GetAwaiter().GetResult();

    /// <summary>Shows an error to two digits, and a value with its thousands. The cells keep every digit.</summary>
    private static Style? StyleOf(string heading) =>
        heading.Split('_')[^1] switch
        {
            "error" => new() { Format = NumberFormat.Custom("0.0E+00__") },
            "value" => new() { Format = NumberFormat.Custom("#,##0.0000__") },
            _ => null,
        };

    private static DataCell ToExcel(string cell) =>
        cell switch
        {
            [] => default,
            [NumberTag, .. var number] => new(double.Parse(number, CultureInfo.InvariantCulture)),
            _ => new(AsText(cell)),
        };

    /// <summary>
    /// A user's text becomes a number only if Excel would show the very same digits, so 007 stays text.
    /// </summary>
    private static DataCell KeptToExcel(string cell)
    {
        bool isPlainNumber =
            cell.Length <= DigitsInNumber
            && double.TryParse(cell, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            && AllDigits(WithoutNegativeZero(number)) == cell;
        return ToExcel(isPlainNumber ? NumberTag + cell : cell);
    }

    private static string AsText(string text) =>
        CharacterCode()
            .Replace(text.Length > CharactersInCell ? text[..(CharactersInCell - 1)] + "\u2026" : text, "_x005F$0");

    /// <summary>Text that a workbook would read as the code of another character.</summary>
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex CharacterCode();

    private void StartResults()
    {
        sheetCount++;
        StartSheet(sheetCount == 1 ? "results" : $"results {sheetCount}", AllColumns);
    }

    private void StartSheet(string name, string[] headings)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        for (int column = 1; column <= headings.Length; column++)
        {
            options.Column(column).Width = column == headings.Length ? MessageWidth : UsualWidth;
            options.Column(column).DefaultStyle = StyleOf(headings[column - 1]);
        }

        options.Column(1).Width = NameWidth;
        Wait(Workbook.StartWorksheetAsync(name, options));
        StyleId bold = Workbook.AddStyle(new Style { Font = { Bold = true } });
        Wait(Workbook.AddHeaderRowAsync(Array.ConvertAll(headings, heading => AsText(Show(heading))), bold));
        rowCount = 1;
    }

    private void AddRow(DataCell[] cells)
    {
        Wait(Workbook.AddRowAsync(cells));
        rowCount++;
    }
}
