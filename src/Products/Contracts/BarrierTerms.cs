using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>Where a barrier lies, and what a touch does.</summary>
public enum BarrierType
{
    /// <summary>Dies at or above the level.</summary>
    UpOut,

    /// <summary>Comes alive at or above the level.</summary>
    UpIn,

    /// <summary>Dies at or below the level.</summary>
    DownOut,

    /// <summary>Comes alive at or below the level.</summary>
    DownIn,

    /// <summary>Dies at either of two levels.</summary>
    DoubleOut,

    /// <summary>Comes alive at either of two levels.</summary>
    DoubleIn,

    /// <summary>Dies on a touch from either side, whichever the price is on when the window opens.</summary>
    CrossOut,
}

/// <summary>
/// The barrier terms of an <see cref="Option"/>. A price at or beyond a live barrier has touched it, today's spot
/// included.
/// </summary>
public sealed class BarrierTerms
{
    private BarrierTerms(BarrierType type, double? lower, double? upper, double rebate)
    {
        Type = type;
        Lower = lower;
        Upper = upper;
        Rebate = Require.NotNegative(rebate, "rebate");
    }

    /// <summary>Where the barrier lies, and what a touch does.</summary>
    public BarrierType Type { get; }

    /// <summary>The lower level, if any. A cross-out has its one level here and in <see cref="Upper"/>.</summary>
    public double? Lower { get; }

    /// <summary>The upper level, if any.</summary>
    public double? Upper { get; }

    /// <summary>Cash paid at the hit by a knock-out, or at expiry by a knock-in that never knocked in.</summary>
    public double Rebate { get; }

    /// <summary>When the barrier comes alive.</summary>
    public double Start { get; private set; }

    /// <summary>When the barrier lapses; null for the option's expiry.</summary>
    public double? End { get; private set; }

    /// <summary>The only dates on which the price is looked at; empty if it is watched all the time.</summary>
    public IReadOnlyList<double> MonitoringDates { get; private set; } = [];

    internal bool KnocksIn => Type is BarrierType.UpIn or BarrierType.DownIn or BarrierType.DoubleIn;

    /// <summary>A barrier at one level, watched from today to expiry.</summary>
    public static BarrierTerms At(BarrierType type, double level, double rebate = 0)
    {
        Require.Positive(level, "barrier");
        return Require.Defined(type, "barrier_type") switch
        {
            BarrierType.UpOut or BarrierType.UpIn => new(type, null, level, rebate),
            BarrierType.DownOut or BarrierType.DownIn => new(type, level, null, rebate),
            BarrierType.CrossOut => new(type, level, level, rebate),
            _ => throw new InvalidInputException(
                "barrier",
                "a double barrier takes lower_barrier and upper_barrier instead"
            ),
        };
    }

    /// <summary>A double barrier, watched from today to expiry, with one rebate for both sides.</summary>
    public static BarrierTerms Between(BarrierType type, double lower, double upper, double rebate = 0)
    {
        RequireLevels(lower, upper);
        return type is BarrierType.DoubleOut or BarrierType.DoubleIn
            ? new(type, lower, upper, rebate)
            : throw new InvalidInputException(
                "barrier_type",
                "only a double barrier takes lower_barrier and upper_barrier"
            );
    }

    /// <summary>
    /// The same barrier, live only in a window. A price beyond it at the start touches it then, except for a cross-out.
    /// </summary>
    public BarrierTerms During(double start, double? end = null)
    {
        var copy = (BarrierTerms)MemberwiseClone();
        copy.End = end is { } last ? Require.Date(last, "barrier_end") : null;
        copy.Start = Require.NotAfter(start, "barrier_start", end ?? Require.LongestLife, "barrier_end");
        return copy;
    }

    /// <summary>The same barrier, looked at on these dates only. Today and expiry count only when listed.</summary>
    public BarrierTerms MonitoredAt(IEnumerable<double> dates)
    {
        if (Type == BarrierType.CrossOut)
        {
            throw new InvalidInputException("monitoring_dates", "a cross-out barrier must be watched continuously");
        }

        var copy = (BarrierTerms)MemberwiseClone();
        copy.MonitoringDates = Array.AsReadOnly(Require.Dates(dates, "monitoring_dates"));
        return copy;
    }

    internal static void RequireLevels(double? lower, double? upper)
    {
        if (lower is null && upper is null)
        {
            throw new InvalidInputException(
                "lower_barrier",
                "at least one of lower_barrier and upper_barrier is required"
            );
        }

        double low = lower is { } given ? Require.Positive(given, "lower_barrier") : 0;
        if (upper is { } high && Require.Positive(high, "upper_barrier") <= low)
        {
            throw new InvalidInputException(
                "upper_barrier",
                Invariant($"must be above lower_barrier ({low}), but is {high}")
            );
        }
    }

    internal BarrierTerms Within(double expiry)
    {
        Require.NotAfter(Start, "barrier_start", expiry, "expiry");
        Require.NotAfter(End ?? expiry, "barrier_end", expiry, "expiry");
        if (MonitoringDates is [.., double last])
        {
            Require.NotAfter(last, "monitoring_dates", expiry, "expiry");
        }

        return this;
    }
}
