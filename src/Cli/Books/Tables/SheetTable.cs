using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>
/// The rows of one sheet of an xlsx workbook: the one named, or else the first visible one that has a heading row.
/// </summary>
internal sealed partial class SheetTable : ITable
{
    private readonly IExcelDataReader reader;
    private readonly string name;
    private readonly Dictionary<int, string> brokenInRow = [];

    // The search for a sheet reads rows before these two are set, and so sees no broken or merged cells.
    private readonly IEnumerator<BrokenCell>? brokenCells;
    private readonly MergedCells merged = new([]);

    private BrokenCell? nextBroken;

    /// <summary>The current row, from 1.</summary>
    private int row;

    public SheetTable(Func<Stream> openWorkbook, string name, string? sheet, Warnings warnings)
    {
        this.name = name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guard(() => OpenReader(openWorkbook));
        string chosen = Guard(() => MoveToSheet(sheet, warnings));
        brokenCells = BrokenCells.In(openWorkbook, chosen).GetEnumerator();
        nextBroken = ReadNextBroken();
        merged = new(reader.MergeCells ?? []);
    }

    public bool PointIsUsual => true;

    public int Width => reader.FieldCount;

    public string Place => $"row {row}";

    public bool Read()
    {
        row++;
        brokenInRow.Clear();
        while (nextBroken is not null && nextBroken.Row <= row)
        {
            brokenInRow[nextBroken.Column] = nextBroken.Text;
            nextBroken = ReadNextBroken();
        }

        bool hasRow = Guard(reader.Read);
        merged.MoveTo(hasRow ? row - 1 : int.MaxValue, StoredCell);
        return hasRow;
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        SheetCell cell = ShownCell(column);
        notation = NotationOf(cell);
        if (cell.Value is DateTime date)
        {
            // A time of day is kept, so that the date is refused.
            string format = date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s";
            return date.ToString(format, CultureInfo.InvariantCulture);
        }

        return Convert.ToString(cell.Value, CultureInfo.InvariantCulture).AsSpan().Trim();
    }

    public bool ShowsPercent(int column) =>
        ShownCell(column) is { Value: double, Format: { } format } && ScalesByHundred(format);

    public void Dispose()
    {
        brokenCells?.Dispose();
        reader.Dispose();
    }

    private static Notation NotationOf(SheetCell cell)
    {
        if (cell.Value is not double)
        {
            return Notation.Typed;
        }

        bool hasPercentLabel = cell.Format is { } format && format.Contains('%') && !ScalesByHundred(format);
        return hasPercentLabel ? Notation.Percent : Notation.Exact;
    }

    /// <summary>
    /// Whether a number format shows a hundred times the value. A quoted or escaped % only labels the number.
    /// </summary>
    private static bool ScalesByHundred(string format) =>
        format.Contains('%') && FormatLiteral().Replace(format, "").Contains('%');

    /// <summary>In a number format: quoted text, an escaped or padding character, or a section in brackets.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]")]
    private static partial Regex FormatLiteral();

    private static string QuotedList(IEnumerable<string> names) => string.Join(", ", names.Select(Spelling.Quote));

    private IExcelDataReader OpenReader(Func<Stream> openWorkbook)
    {
        using var archive = new ZipArchive(openWorkbook());
        double unpackedBytes = archive.Entries.Sum(entry => (double)entry.Length);
        if (unpackedBytes > Limits.WorkbookBytes)
        {
            throw new UsageException(
                $"{name}: unpacks to more than the limit of {Limits.WorkbookMegabytes} MB; "
                    + "save it as CSV, which has no limit"
            );
        }

        return ExcelReaderFactory.CreateOpenXmlReader(openWorkbook());
    }

    private BrokenCell? ReadNextBroken() => Guard(brokenCells!.MoveNext) ? brokenCells.Current : null;

    private SheetCell ShownCell(int column) => merged.At(column) ?? StoredCell(column);

    private SheetCell StoredCell(int column)
    {
        if (column >= reader.FieldCount)
        {
            return default;
        }

        object? value = brokenInRow.GetValueOrDefault(column) ?? reader.GetValue(column);
        return new(value, reader.GetNumberFormatString(column));
    }

    /// <summary>Puts the reader before the first row of the sheet to be read, and gives that sheet's name.</summary>
    private string MoveToSheet(string? wanted, Warnings warnings)
    {
        int index = ChooseSheet(wanted, warnings);
        reader.Reset();
        row = 0;
        for (int i = 0; i < index; i++)
        {
            reader.NextResult();
        }

        if ((long)reader.RowCount * reader.FieldCount > Limits.SheetCells)
        {
            throw new UsageException(
                $"{name}: sheet {Spelling.Quote(reader.Name)} spans more than the limit of "
                    + $"{Limits.SheetCells} cells; delete its far rows and columns"
            );
        }

        return reader.Name;
    }

    /// <summary>The index of the sheet to be read; the first if none has trades.</summary>
    private int ChooseSheet(string? wanted, Warnings warnings)
    {
        List<string> all = [];
        List<string> candidates = [];
        do
        {
            all.Add(reader.Name);
            bool isCandidate = wanted is null
                ? SheetShowsTrades()
                : wanted.Equals(reader.Name, StringComparison.OrdinalIgnoreCase);
            if (isCandidate)
            {
                candidates.Add(reader.Name);
            }
        } while (reader.NextResult());

        if (wanted is not null && candidates.Count == 0)
        {
            throw new UsageException($"{name}: has no sheet {Spelling.Quote(wanted)}, only {QuotedList(all)}");
        }

        if (candidates.Count > 1)
        {
            warnings.Once(
                $"reading only sheet {Spelling.Quote(candidates[0])}; "
                    + $"trades are also on {QuotedList(candidates.Skip(1))}, which --sheet can choose"
            );
        }

        return candidates.Count == 0 ? 0 : all.IndexOf(candidates[0]);
    }

    private bool SheetShowsTrades() => reader.VisibleState == "visible" && TableBook.FindHeadingRow(this) is not null;

    /// <summary>A damaged workbook makes the zip, XML and Excel readers throw all manner of exceptions.</summary>
    private T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is not UsageException)
        {
            throw new UsageException($"{name}: is damaged, or is not an xlsx workbook ({fault.Message})");
        }
    }
}
