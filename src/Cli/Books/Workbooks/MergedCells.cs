using ExcelDataReader;

namespace PdeBinaries.Cli.Books.Workbooks;

/// <summary>A cell's value and its number format.</summary>
internal readonly record struct SheetCell(object? Value, string? Format);

/// <summary>
/// Gives every cell of a merged range the value that the sheet shows across it. The file keeps that value in the
/// first cell alone.
/// </summary>
internal sealed class MergedCells(CellRange[] ranges)
{
    private readonly Queue<CellRange> coming = new(ranges.OrderBy(range => range.FromRow));
    private readonly List<(CellRange Range, SheetCell FirstCell)> inRow = [];

    /// <summary>Moves on to a row, counted from 0, given a way to read the cells that the file stores in it.</summary>
    public void MoveTo(int row, Func<int, SheetCell> storedCell)
    {
        inRow.RemoveAll(merged => merged.Range.ToRow < row);
        while (coming.TryPeek(out CellRange? range) && range.FromRow == row)
        {
            coming.Dequeue();
            inRow.Add((range, storedCell(range.FromColumn)));
        }
    }

    /// <summary>Null for a cell that no range fills.</summary>
    public SheetCell? At(int column)
    {
        foreach ((CellRange range, SheetCell firstCell) in inRow)
        {
            // Text that spans columns is a title or a note, so it stays in its first column.
            bool spreads = firstCell.Value is not string;
            bool isLaterColumn = column > range.FromColumn && column <= range.ToColumn;
            if (column == range.FromColumn || (spreads && isLaterColumn))
            {
                return firstCell;
            }
        }

        return null;
    }
}
