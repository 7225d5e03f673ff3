namespace PdeBinaries.Products.Studies;

/// <summary>A range of log-prices relative to the spot; an open end is infinite.</summary>
internal readonly record struct LogRange(double Low, double High)
{
    public static LogRange All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static LogRange Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether it holds no finite log-price. A range with an end that is not a number is empty.</summary>
    public bool IsEmpty => !(Low <= High) || double.IsPositiveInfinity(Low) || double.IsNegativeInfinity(High);

    /// <summary>At or above a log-price if the sign is positive, else at or below it.</summary>
    public static LogRange Beyond(double sign, double x) => sign > 0 ? All with { Low = x } : All with { High = x };

    /// <summary>The union of some ranges, as ranges that do not overlap, in rising order.</summary>
    public static LogRange[] Union(IEnumerable<LogRange> ranges)
    {
        List<LogRange> union = [];
        foreach (LogRange range in ranges.Where(range => !range.IsEmpty).OrderBy(range => range.Low))
        {
            bool overlapsLast = union.Count > 0 && range.Low < union[^1].High;
            if (overlapsLast)
            {
                union[^1] = union[^1] with { High = Math.Max(union[^1].High, range.High) };
            }
            else
            {
                union.Add(range);
            }
        }

        return [.. union];
    }

    public LogRange Intersect(LogRange other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));

    public bool Meets(LogRange other) => High >= other.Low && Low <= other.High;

    /// <summary>The same range, open at each end that lies beyond some limits.</summary>
    public LogRange OpenBeyond(LogRange limits) =>
        new(Low < limits.Low ? double.NegativeInfinity : Low, High > limits.High ? double.PositiveInfinity : High);
}
