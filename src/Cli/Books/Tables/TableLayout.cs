using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>What the columns of one table stand for.</summary>
internal sealed class TableLayout
{
    private const int MostColumnsInWarning = 50;

    /// <summary>The row that gives the columns' units, if any.</summary>
    private readonly TableRow? units;

    /// <param name="headingRow">The row of headings.</param>
    /// <param name="above">The row before it, if any, which may give units.</param>
    /// <param name="below">The row after it, if any, which may too.</param>
    /// <param name="earlier">The table before, if any. Its units hold again under the same headings.</param>
    /// <param name="headings">Reads the headings.</param>
    /// <param name="name">The file's name.</param>
    /// <exception cref="UsageException">A heading or a unit cannot be trusted.</exception>
    public TableLayout(
        TableRow headingRow,
        TableRow? above,
        TableRow? below,
        TableLayout? earlier,
        Headings headings,
        string name
    )
    {
        int lastFilled = Array.FindLastIndex(headingRow.Cells, title => title.Length > 0);
        Titles = headingRow.Cells[..(lastFilled + 1)];
        Heading[] columns = Array.ConvertAll(Titles, headings.Read);
        HasUnitsBelow = below is not null && IsUnitsRow(below, columns);
        TableRow? repeatedUnits = earlier?.Titles.SequenceEqual(Titles) == true ? earlier.units : null;
        units = HasUnitsBelow ? below : UnitsAmong(above, columns) ?? repeatedUnits;
        if (units is not null)
        {
            columns = [.. columns.Select((column, i) => WithUnit(column, units[i], name))];
        }

        Trades = OptionChain.Sides(columns, above?.Cells ?? [], headings) ?? [new(columns)];
        foreach (TradeColumns trade in Trades)
        {
            RequireClearHeadings(trade.Columns, name);
        }

        foreach (Heading column in Columns)
        {
            if (column.Field is { } field)
            {
                Named = Named.With(field);
            }
        }
    }

    /// <summary>The text of each heading.</summary>
    public string[] Titles { get; }

    /// <summary>The columns of each trade in a row: one, or a call and a put.</summary>
    public TradeColumns[] Trades { get; }

    /// <summary>The columns of a row's first trade.</summary>
    public Heading[] Columns => Trades[0].Columns;

    /// <summary>The fields that have a column.</summary>
    public FieldSet Named { get; }

    public bool HasUnitsBelow { get; }

    public void WarnOfOwnColumns(Warnings warnings)
    {
        string[] own = [.. Columns.Where(column => column.IsDroppedUnasked).Select(column => column.Quoted).Distinct()];
        if (own.Length > 0)
        {
            string names = string.Join(", ", own.Take(MostColumnsInWarning));
            warnings.Once($"passing over columns that are not trade fields: {names}");
        }
    }

    /// <summary>The units in a row above the headings, without its other words; null if it has none.</summary>
    private static TableRow? UnitsAmong(TableRow? row, Heading[] columns)
    {
        if (row is null || row.StartsLikeComment || row.Cells.Any(TableRow.IsValue))
        {
            return null;
        }

        // In "Desk, MM" the second cell is no scale, so a scale counts only in a row of nothing but units.
        bool hasOnlyUnits = row.Filled.All(cell => Units.Read(cell) is not null);
        string[] cells = [.. columns.Select((column, i) => IsUnitOf(column, row[i]) ? row[i] : "")];
        return cells.Any(cell => cell.Length > 0) ? row with { Cells = cells } : null;

        bool IsUnitOf(Heading column, string cell)
        {
            Unit unit = column.TakesValues ? Units.Read(cell) ?? Unit.None : Unit.None;
            bool mayBeName = unit.Exponent() > 0 || Spelling.Fold(cell).Length == 1;
            return unit != Unit.None && (hasOnlyUnits || !mayBeName);
        }
    }

    /// <summary>Where numbers belong, a row of units has some units and no numbers.</summary>
    private static bool IsUnitsRow(TableRow row, Heading[] columns)
    {
        bool hasUnit = false;
        for (int i = 0; i < columns.Length; i++)
        {
            bool startsLikeNumber = row[i] is [>= '1' and <= '9', ..] or ['0', '.' or ',', ..];
            if (columns[i].TakesValues && startsLikeNumber)
            {
                return false;
            }

            bool saysNothing = !row[i].Any(letter => char.IsLetterOrDigit(letter) || letter is '%' or '$');
            if (!columns[i].TakesValues || saysNothing)
            {
                continue;
            }

            bool isUnit = Units.Read(row[i]) is not null;
            if (!isUnit && row[i].Any(char.IsAsciiDigit))
            {
                return false;
            }

            hasUnit |= isUnit;
        }

        return hasUnit && !row.StartsLikeComment;
    }

    private static Heading WithUnit(Heading column, string text, string name)
    {
        if (!column.TakesValues)
        {
            return column;
        }

        FieldInfo field = column.Field!.Value.Info();
        Unit? unit = Units.Read(text, field);
        if (unit is null || (unit != Unit.None && column.Unit != Unit.None && unit != column.Unit))
        {
            throw new UsageException(
                $"{name}: the row of units gives {column.Quoted} in {Spelling.Quote(text)}, which cannot be read as "
                    + $"{field.Name}; correct it, or pass the column over with --ignore {column.Quoted}"
            );
        }

        return unit == Unit.None ? column : column with { Unit = unit.Value };
    }

    private static void RequireClearHeadings(Heading[] columns, string name)
    {
        Dictionary<Field, Heading> certain = [];
        foreach (Heading column in columns)
        {
            if (column.Fault is { } fault)
            {
                throw new UsageException($"{name}: the heading {fault}");
            }

            if (column is { Field: { } field, Standing: Standing.Certain } && !certain.TryAdd(field, column))
            {
                throw new UsageException(
                    $"{name}: the headings {certain[field].Quoted} and {column.Quoted} "
                        + $"both give {field.Name()}; remove one, or pass it over with --ignore"
                );
            }
        }
    }
}
