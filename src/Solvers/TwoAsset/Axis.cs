namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Equally spaced nodes in one direction. Values on two axes are stored by rows, a row for each node of the first.</summary>
internal readonly record struct Axis(double Start, double Spacing, int Count)
{
    /// <summary>Far beyond every work limit, yet safe to count with.</summary>
    private const int MostNodes = 100_000_000;

    public double this[int node] => Start + (node * Spacing);

    /// <summary>The fewest nodes that cover an interval and lie whole cells from an anchor.</summary>
    public static Axis Covering(double low, double high, double spacing, double anchor = 0)
    {
        double first = Math.Floor((low - anchor) / spacing), last = Math.Ceiling((high - anchor) / spacing);
        return new(anchor + (first * spacing), spacing, (int)Math.Min(last - first + 1, MostNodes));
    }

    /// <summary>A position in cells from the first node.</summary>
    public double Locate(double position) => (position - Start) / Spacing;
}
