using ExcelDataReader;

namespace PdeBinaries.Cli.Books;

/// <summary>Gives every cell of a merged range the value that the sheet shows across it, which the file keeps in the first cell alone.</summary>
internal sealed class MergedCells(CellRange[] ranges)
{
    private readonly Queue<CellRange> coming = new(ranges.OrderBy(range => range.FromRow));
    private readonly List<(CellRange Range, (object? Value, string? Format) Cell)> open = [];

    /// <summary>Moves on to a row, counted from 0, whose own cells can be read.</summary>
    public void MoveTo(int row, Func<int, (object? Value, string? Format)> own)
    {
        open.RemoveAll(merged => merged.Range.ToRow < row);
        while (coming.TryPeek(out CellRange? range) && range.FromRow == row)
        {
            open.Add((coming.Dequeue(), own(range.FromColumn)));
        }
    }

    /// <summary>Null for a cell that no range fills. Text that spans columns is a title or a note, and stays in its first.</summary>
    public (object? Value, string? Format)? At(int column)
    {
        foreach ((CellRange range, (object? Value, string? Format) cell) in open)
        {
            if (column == range.FromColumn || (column > range.FromColumn && column <= range.ToColumn && cell.Value is not string))
            {
                return cell;
            }
        }

        return null;
    }
}
