using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The rows of one sheet of an xlsx workbook: the one named, or else the first visible one that has a heading row.</summary>
internal sealed partial class SheetTable : ITable
{
    private readonly IExcelDataReader reader;
    private readonly string name;
    private readonly Dictionary<int, string> brokenInRow = [];
    private readonly IEnumerator<(int Row, int Column, string Text)>? broken;
    private readonly MergedCells merged = new([]);
    private bool moreBroken;
    private int row;

    public SheetTable(Func<Stream> openWorkbook, string name, string? sheet, Warnings warnings)
    {
        this.name = name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guard(() =>
        {
            using var archive = new ZipArchive(openWorkbook());
            return archive.Entries.Sum(entry => (double)entry.Length) <= Limits.WorkbookBytes
                ? ExcelReaderFactory.CreateOpenXmlReader(openWorkbook())
                : throw new UsageException($"{name}: unpacks to more than the limit of {Limits.WorkbookBytes >> 20} MB; save it as CSV, which has no limit");
        });
        broken = BrokenCells.In(openWorkbook, Guard(() => MoveToSheet(sheet, warnings))).GetEnumerator();
        moreBroken = Guard(broken.MoveNext);
        merged = new(reader.MergeCells ?? []);
    }

    public bool PointIsUsual => true;

    public int Width => reader.FieldCount;

    public string Place => $"row {row}";

    public bool Read()
    {
        row++;
        brokenInRow.Clear();
        for (; moreBroken && broken!.Current.Row <= row; moreBroken = Guard(broken.MoveNext))
        {
            brokenInRow[broken.Current.Column] = broken.Current.Text;
        }

        bool more = Guard(reader.Read);
        merged.MoveTo(more ? row - 1 : int.MaxValue, Own);
        return more;
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        (object? value, string? format) = merged.At(column) ?? Own(column);
        notation = value is not double ? Notation.Typed : format?.Contains('%') == true && !Scales(format) ? Notation.Percent : Notation.Exact;
        return value is DateTime date
            ? date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture).AsSpan().Trim();
    }

    public bool ShowsPercent(int column) => (merged.At(column) ?? Own(column)) is (double, { } format) && Scales(format);

    public void Dispose()
    {
        broken?.Dispose();
        reader.Dispose();
    }

    /// <summary>Whether a number format shows a hundred times the value. A quoted or escaped % is only a label on the number as it stands.</summary>
    private static bool Scales(string format) => format.Contains('%') && FormatLiteral().Replace(format, "").Contains('%');

    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]")]
    private static partial Regex FormatLiteral();

    private (object? Value, string? Format) Own(int column) =>
        column < reader.FieldCount ? (brokenInRow.GetValueOrDefault(column) ?? reader.GetValue(column), reader.GetNumberFormatString(column)) : default;

    private string MoveToSheet(string? wanted, Warnings warnings)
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
        while (reader.NextResult());

        if (wanted is not null && fitting.Count == 0)
        {
            throw new UsageException($"{name}: has no sheet {Spelling.Quote(wanted)}, only {string.Join(", ", all.Select(Spelling.Quote))}");
        }

        if (fitting.Count > 1)
        {
            warnings.Once($"reading only sheet {Spelling.Quote(fitting[0])}; trades are also on {string.Join(", ", fitting.Skip(1).Select(Spelling.Quote))}, which --sheet can choose");
        }

        reader.Reset();
        row = 0;
        for (int skipped = fitting.Count == 0 ? 0 : all.IndexOf(fitting[0]); skipped > 0; skipped--)
        {
            reader.NextResult();
        }

        return (long)reader.RowCount * reader.FieldCount <= Limits.SheetCells
            ? reader.Name
            : throw new UsageException($"{name}: sheet {Spelling.Quote(reader.Name)} spans more than the limit of {Limits.SheetCells} cells; delete its far rows and columns");
    }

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
