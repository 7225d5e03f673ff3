namespace PdeBinaries.Analytic;

/// <summary>A range of values, both ends included.</summary>
/// <param name="Lower">The lower end; for prices, 0 if there is none.</param>
/// <param name="Upper">The upper end; infinite if there is none.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Every log-price.</summary>
    internal static Interval Line => new(double.NegativeInfinity, double.PositiveInfinity);

    internal double Width => Upper - Lower;

    internal double Middle => (Lower + Upper) / 2;

    internal Interval LowerHalf => new(Lower, Middle);

    internal Interval UpperHalf => new(Middle, Upper);

    /// <summary>Whether it has no width, or an end that is not a number.</summary>
    internal bool IsEmpty => !(Lower < Upper);

    internal static Interval Point(double value) => new(value, value);

    internal static Interval Above(double lower) => new(lower, double.PositiveInfinity);

    internal static Interval Below(double upper) => new(double.NegativeInfinity, upper);

    internal bool Contains(double value) => Lower <= value && value <= Upper;

    internal Interval Intersect(Interval other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));

    internal Interval Shift(double amount) => new(Lower + amount, Upper + amount);

    /// <summary>The point that corresponds to a node on [-1, 1].</summary>
    internal double AtNode(double node) => Middle + (Width / 2 * node);

    /// <summary>This range of prices, in logarithms of their ratios to an origin.</summary>
    internal Interval InLogs(double origin) => new(Logarithm.OfRatio(Lower, origin), Logarithm.OfRatio(Upper, origin));
}
