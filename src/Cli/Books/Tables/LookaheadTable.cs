using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>A table whose coming rows can be looked at. Rows that nobody looks ahead to are not copied.</summary>
internal sealed class LookaheadTable(ITable inner) : ITable
{
    private readonly List<TableRow> coming = [];

    /// <summary>The current row, once it has been copied.</summary>
    private TableRow? copy;

    private bool isOnRow;
    private bool innerHasEnded;

    public bool PointIsUsual => inner.PointIsUsual;

    public int Width => copy?.Cells.Length ?? inner.Width;

    public string Place => copy?.Place ?? inner.Place;

    public bool EndsInMidLine => inner.EndsInMidLine;

    public bool RowsKeepTheirWidth => inner.RowsKeepTheirWidth;

    public TableRow Current => copy ??= TableRow.Of(inner);

    public bool Read()
    {
        copy = coming.FirstOrDefault();
        if (copy is not null)
        {
            coming.RemoveAt(0);
        }

        isOnRow = copy is not null || ReadInner();
        return isOnRow;
    }

    /// <summary>A coming row, where 0 is the next; null beyond the end.</summary>
    public TableRow? Peek(int index)
    {
        copy = isOnRow ? Current : null;
        while (coming.Count <= index && ReadInner())
        {
            coming.Add(TableRow.Of(inner));
        }

        return index < coming.Count ? coming[index] : null;
    }

    /// <summary>Moves past some rows, and gives them.</summary>
    public List<TableRow> Take(int count)
    {
        List<TableRow> rows = [];
        while (rows.Count < count && Read())
        {
            rows.Add(Current);
        }

        return rows;
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        if (copy is null)
        {
            return inner.Cell(column, out notation);
        }

        notation = copy.Notations[column];
        return copy.Cells[column];
    }

    public void Dispose() => inner.Dispose();

    private bool ReadInner()
    {
        innerHasEnded = innerHasEnded || !inner.Read();
        return !innerHasEnded;
    }
}
