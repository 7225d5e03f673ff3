namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Notices a last trade that stops short of those before it, as in a file that was not copied whole.</summary>
internal sealed class CutOffWatch
{
    private RowEnd last;
    private RowEnd beforeLast;

    /// <summary>Notes how the current row ends.</summary>
    public void See(ITable table, int headingCount)
    {
        if (!table.RowsKeepTheirWidth)
        {
            return;
        }

        ReadOnlySpan<char> lastCell = table.Cell(table.Width - 1, out _);
        beforeLast = last;
        last = new(IsShort: table.Width < headingCount, IsOpen: lastCell is [] or [.., '.' or '|' or '-']);
    }

    public void WarnAtEnd(ITable table, string name, Warnings warnings)
    {
        bool lostCells = last.IsShort && !beforeLast.IsShort;
        bool lostDigits = last.IsOpen && !beforeLast.IsOpen && table.EndsInMidLine;
        if (lostCells || lostDigits)
        {
            warnings.Once($"{name}: the last trade's row ends early, so the file may have been cut off");
        }
    }

    /// <param name="IsShort">Whether it has fewer cells than there are headings.</param>
    /// <param name="IsOpen">Whether it ends where more would follow: after a separator, a point or a sign.</param>
    private readonly record struct RowEnd(bool IsShort, bool IsOpen);
}
