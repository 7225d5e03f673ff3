namespace PdeBinaries.Products;

/// <summary>Goes down a rising list of dates, in step with a walk from expiry back to today.</summary>
internal struct DateCursor(IReadOnlyList<double> dates)
{
    private int next = dates.Count - 1;

    /// <summary>Whether this date is the latest of the list that has not been passed.</summary>
    public bool Passes(double date)
    {
        if (next < 0 || dates[next] != date)
        {
            return false;
        }

        next--;
        return true;
    }
}
