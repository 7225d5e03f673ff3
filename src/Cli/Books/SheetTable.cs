using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The rows of one sheet of an xlsx workbook.</summary>
internal sealed class SheetTable : ITable
{
    private readonly IExcelDataReader reader;
    private readonly string name;
    private int row;

    public SheetTable(Stream workbook, string name)
    {
        this.name = name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guard(() =>
        {
            using (var archive = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true))
            {
                if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
                {
                    throw new UsageException($"{name}: unpacks to more than the limit of {Limits.WorkbookBytes >> 20} MB; save it as CSV, which has no limit");
                }
            }

            workbook.Position = 0;
            return ExcelReaderFactory.CreateOpenXmlReader(workbook);
        });
    }

    public bool PointIsUsual => true;

    public int Width => reader.FieldCount;

    public string Place => $"row {row}";

    /// <summary>Moves to the sheet of a name, or else to the first visible one that has a heading row.</summary>
    public void ChooseSheet(string? wanted, Warnings warnings)
    {
        List<string> all = [], fitting = [];
        do
        {
            all.Add(reader.Name);
            if (wanted is null ? reader.VisibleState == "visible" && TableBook.FindHeadingRow(this) is not null : wanted.Equals(reader.Name, StringComparison.OrdinalIgnoreCase))
            {
                fitting.Add(reader.Name);
            }
        }
        while (Guard(reader.NextResult));

        if (wanted is not null && fitting.Count == 0)
        {
            throw new UsageException($"{name}: has no sheet {Spelling.Quote(wanted)}, only {string.Join(", ", all.Select(Spelling.Quote))}");
        }

        if (fitting.Count > 1)
        {
            warnings.Once($"reading only sheet {Spelling.Quote(fitting[0])}; trades are also on {string.Join(", ", fitting.Skip(1).Select(Spelling.Quote))}, which --sheet can choose");
        }

        Guard(() =>
        {
            reader.Reset();
            while (fitting.Count > 0 && reader.Name != fitting[0] && reader.NextResult())
            {
            }

            return row = 0;
        });
    }

    public bool Read()
    {
        row++;
        return Guard(reader.Read);
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        object? value = reader.GetValue(column);
        notation = value is double ? Notation.Exact : Notation.Typed;
        return value is DateTime date
            ? date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture).AsSpan().Trim();
    }

    public bool ShowsPercent(int column) => reader.GetValue(column) is double && reader.GetNumberFormatString(column)?.Contains('%') == true;

    public void Dispose() => reader.Dispose();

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
