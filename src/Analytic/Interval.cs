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

    internal bool IsEmpty => !(Lower < Upper);

    internal bool Contains(double value) => Lower <= value && value <= Upper;

    internal Interval Intersect(Interval other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));

    internal Interval Shift(double amount) => new(Lower + amount, Upper + amount);

    /// <summary>This range of prices, in logarithms of their ratios to an origin.</summary>
    internal Interval InLogs(double origin) => new(Step.LogRatio(Lower, origin), Step.LogRatio(Upper, origin));
}
