using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Analytic;

/// <summary>The condition that the price lies in one of some intervals on a date.</summary>
public sealed class PriceCondition
{
    /// <summary>Checks a condition.</summary>
    /// <param name="date">The date, in years from today.</param>
    /// <param name="intervals">Ranges of prices, in rising order and not overlapping.</param>
    public PriceCondition(double date, params IEnumerable<Interval> intervals)
    {
        Date = Require.Date(date, "date");
        Interval[] all = Require.Each(intervals, "intervals", (interval, _) => interval);
        RequireRising(all);
        Intervals = Array.AsReadOnly(all);
    }

    /// <summary>The date, in years from today.</summary>
    public double Date { get; }

    /// <summary>The ranges of prices that meet the condition, in rising order.</summary>
    public IReadOnlyList<Interval> Intervals { get; }

    /// <summary>At or above a level.</summary>
    public static PriceCondition Above(double date, double level) => Between(date, level, double.PositiveInfinity);

    /// <summary>At or below a level.</summary>
    public static PriceCondition Below(double date, double level) => Between(date, 0, level);

    /// <summary>From one level to another.</summary>
    public static PriceCondition Between(double date, double lower, double upper) =>
        new(date, new Interval(lower, upper));

    /// <summary>Any price: this only names a date of payment.</summary>
    public static PriceCondition Any(double date) => Above(date, 0);

    /// <summary>The condition in symbols, such as <c>90 &lt; X(0.5) &lt; 110</c>.</summary>
    public override string ToString() => string.Join(" or ", Intervals.Select(InSymbols));

    internal Interval[] InLogs(double origin) => [.. Intervals.Select(interval => interval.InLogs(origin))];

    private static void RequireRising(Interval[] intervals)
    {
        double previousUpper = 0;
        foreach ((double lower, double upper) in intervals)
        {
            bool rises = double.IsFinite(lower) && lower >= previousUpper && upper >= lower;
            if (!rises)
            {
                throw new InvalidInputException(
                    "intervals",
                    Invariant($"must rise from 0 without overlapping, but one runs from {lower} to {upper}")
                );
            }

            previousUpper = upper;
        }
    }

    private string InSymbols(Interval interval) =>
        interval switch
        {
            (0, double.PositiveInfinity) => Invariant($"any X({Date:G8})"),
            (0, double upper) => Invariant($"X({Date:G8}) < {upper:G8}"),
            (double lower, double.PositiveInfinity) => Invariant($"X({Date:G8}) > {lower:G8}"),
            (double lower, double upper) => Invariant($"{lower:G8} < X({Date:G8}) < {upper:G8}"),
        };
}
