using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Workbooks;

/// <summary>
/// The rows of one sheet of an xlsx or xls workbook: the one named, or else the first visible one that fits best.
/// </summary>
internal sealed partial class SheetTable : ITable
{
    private const int LastYearOfSerialZero = 1904;

    private static readonly Memo<Unit> Labels = new(LabelOf);

    private readonly IExcelDataReader reader;
    private readonly WorkbookFacts facts;
    private readonly Warnings warnings;
    private readonly string name;
    private readonly Dictionary<int, string> brokenInRow = [];

    // The search for a sheet reads rows before these two are set, and so sees no broken or merged cells.
    private readonly IEnumerator<BrokenCell>? brokenCells;
    private readonly MergedCells merged = new([]);

    private BrokenCell? nextBroken;

    /// <summary>The current row, from 1.</summary>
    private int row;

    public SheetTable(
        Func<Stream> openWorkbook,
        string name,
        string? sheet,
        Func<ITable, int> fitness,
        Warnings warnings
    )
    {
        this.name = name;
        this.warnings = warnings;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        facts = Guard(() => WorkbookFacts.Of(openWorkbook, name));
        reader = Guard(() => ExcelReaderFactory.CreateReader(openWorkbook()));
        string chosen = Guard(() => MoveToSheet(sheet, fitness));
        brokenCells = (facts.IsZip ? BrokenCells.In(openWorkbook, chosen, facts.IsUncalculated) : []).GetEnumerator();
        nextBroken = ReadNextBroken();
        merged = new(reader.MergeCells ?? []);
    }

    public bool PointIsUsual => true;

    public int Width => reader.FieldCount;

    public string Place => $"row {row}";

    public bool EndsInMidLine => false;

    public bool RowsKeepTheirWidth => false;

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
        return cell.Value switch
        {
            // A cell that holds a time alone has a serial number below 1 or, in a strict workbook, is given a date by
            // the reader.
            DateTime { Year: <= LastYearOfSerialZero } time => Show(time, "HH:mm:ss"),
            DateTimeOffset time when cell.Format?.Contains('y') != true => Show(time.DateTime, "HH:mm:ss"),
            DateTimeOffset moment => moment.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
            DateTime date => Show(date, date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s"),
            _ => Convert.ToString(cell.Value, CultureInfo.InvariantCulture).AsSpan().Trim(),
        };
    }

    public void Dispose()
    {
        brokenCells?.Dispose();
        reader.Dispose();
    }

    /// <summary>A serial number's rounding can leave a time a hair short of its second.</summary>
    private static string Show(DateTime time, string format) =>
        (time < DateTime.MaxValue.Date ? time.AddSeconds(0.5) : time).ToString(format, CultureInfo.InvariantCulture);

    private Notation NotationOf(SheetCell cell)
    {
        if (cell.Value is not (double or int))
        {
            return Notation.Typed;
        }

        bool isShownAsPercent = cell.Format is { } format && ScalesByHundred(format);
        Unit labelled = isShownAsPercent || cell.Format is null ? Unit.None : Labels[cell.Format];
        return new(IsExact: true, labelled, isShownAsPercent, facts.CountsFrom1904);
    }

    /// <summary>
    /// The unit that a format writes after a number, as in 0 "days". One that ends in commas also divides it.
    /// </summary>
    private static Unit LabelOf(string format)
    {
        string forPositive = format.Split(';')[0];
        bool divides = FormatLiteral().Replace(forPositive, "").TrimEnd(' ', ')').EndsWith(',');
        IEnumerable<string> written = FormatLiteral()
            .Matches(forPositive)
            .Select(literal => literal.Value)
            .Where(literal => literal[0] is '"' or '\\');
        return divides
            ? Unit.None
            : Units.Read(string.Concat(written).Replace("\\", "", StringComparison.Ordinal)) ?? Unit.None;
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

    private BrokenCell? ReadNextBroken() => Guard(brokenCells!.MoveNext) ? brokenCells.Current : null;

    private SheetCell ShownCell(int column) => merged.At(column) ?? StoredCell(column);

    private SheetCell StoredCell(int column)
    {
        if (column >= reader.FieldCount)
        {
            return default;
        }

        object? value = brokenInRow.GetValueOrDefault(column) ?? reader.GetValue(column);
        if (value is "" && !facts.IsZip)
        {
            warnings.Once(
                $"{name}: a formula with an empty result is no value; if it was never calculated, save it in Excel"
            );
        }

        return new(value ?? ErrorText(reader.GetCellError(column)), reader.GetNumberFormatString(column));
    }

    private static string? ErrorText(CellError? error) =>
        error switch
        {
            null => null,
            CellError.NA => "#N/A",
            _ => $"#{error}!",
        };

    /// <summary>Puts the reader before the first row of the sheet to be read, and gives that sheet's name.</summary>
    private string MoveToSheet(string? wanted, Func<ITable, int> fitness)
    {
        int index = ChooseSheet(wanted, fitness);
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

    /// <summary>The index of the sheet to be read; the first if none fits.</summary>
    private int ChooseSheet(string? wanted, Func<ITable, int> fitness)
    {
        List<(string Name, int Fitness)> sheets = [];
        do
        {
            bool isWanted = reader.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
            bool isCandidate = wanted is null && reader.VisibleState == "visible";
            sheets.Add((reader.Name, isCandidate ? fitness(this) : Convert.ToInt32(isWanted)));
        } while (reader.NextResult());

        int best = sheets.Max(sheet => sheet.Fitness);
        string[] candidates = [.. sheets.Where(sheet => sheet.Fitness == best).Select(sheet => sheet.Name)];
        if (wanted is not null && best == 0)
        {
            throw new UsageException($"{name}: has no sheet {Spelling.Quote(wanted)}, only {QuotedList(candidates)}");
        }

        if (best > 0 && candidates.Length > 1)
        {
            warnings.Once(
                $"reading only sheet {Spelling.Quote(candidates[0])} of {name}; "
                    + $"such rows are also on {QuotedList(candidates.Skip(1))}, which --sheet can choose for a book"
            );
        }

        return sheets.FindIndex(sheet => sheet.Fitness == best);
    }

    /// <summary>A damaged workbook makes the zip, XML and Excel readers throw all manner of exceptions.</summary>
    private T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidPasswordException)
        {
            throw new UsageException($"{name}: has a password; save it without one");
        }
        catch (Exception fault) when (fault is not UsageException)
        {
            throw new UsageException($"{name}: is damaged, or is not an xlsx or xls workbook ({fault.Message})");
        }
    }
}
