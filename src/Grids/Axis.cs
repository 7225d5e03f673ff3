namespace PdeBinaries.Grids;

/// <summary>Equally spaced nodes in one direction.</summary>
internal readonly record struct Axis(double Start, double Spacing, int Count)
{
    /// <summary>Far beyond every work limit, yet safe to count with.</summary>
    private const int MostNodes = 100_000_000;

    public double this[int node] => Start + (node * Spacing);

    /// <summary>The fewest nodes that cover an interval and lie whole cells from an anchor.</summary>
    public static Axis Covering(double low, double high, double spacing, double anchor = 0)
    {
        double first = Math.Floor((low - anchor) / spacing);
        double last = Math.Ceiling((high - anchor) / spacing);
        return new(anchor + (first * spacing), spacing, (int)Math.Min(last - first + 1, MostNodes));
    }

    /// <summary>A position in cells from the first node.</summary>
    public double Locate(double position) => (position - Start) / Spacing;

    /// <summary>The node nearest to a position, were the axis endless.</summary>
    public int Nearest(double position) => (int)Math.Round(Locate(position));

    /// <summary>The exponential of a multiple of each node.</summary>
    public double[] Exponentials(double factor)
    {
        double[] values = new double[Count];
        for (int node = 0; node < Count; node++)
        {
            values[node] = Math.Exp(factor * this[node]);
        }

        return values;
    }
}
