using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// The barrier terms of an <see cref="Option"/> or a <see cref="TouchOption"/>. A price at or beyond a live barrier has
/// touched it, today's spot included.
/// </summary>
public sealed class BarrierTerms
{
    private BarrierTerms(BarrierType type, double? lower, double? upper, double rebate)
    {
        Type = type;
        Lower = lower;
        Upper = upper;
        LowerRebate = Require.NotNegative(rebate, "rebate");
        UpperRebate = rebate;
        RebatePaid = KnocksIn ? PaymentTime.AtExpiry : PaymentTime.AtHit;
        if (rebate > 0 && KnocksInAndOut)
        {
            throw new InvalidInputException(
                "rebate",
                "could be for the knock-out or for never knocking in; write such a contract as product custom"
            );
        }
    }

    /// <summary>Where the barrier lies, and what a touch does.</summary>
    public BarrierType Type { get; private set; }

    /// <summary>The lower level, if any. A cross-out has its one level here and in <see cref="Upper"/>.</summary>
    public double? Lower { get; private set; }

    /// <summary>The upper level, if any.</summary>
    public double? Upper { get; private set; }

    /// <summary>
    /// Cash paid by a knock-out that is hit, or by a knock-in that never is. If the sides differ, the larger.
    /// </summary>
    public double Rebate => Math.Max(LowerRebate, UpperRebate);

    /// <summary>The rebate of a knock-out at the lower level.</summary>
    public double LowerRebate { get; private set; }

    /// <summary>The rebate of a knock-out at the upper level.</summary>
    public double UpperRebate { get; private set; }

    /// <summary>When the rebate is paid: by default at the hit, but always at expiry by a knock-in.</summary>
    public PaymentTime RebatePaid { get; private set; }

    /// <summary>Whether a knock-in ends the knock-out on the other side, which otherwise lasts to expiry.</summary>
    public bool KnockOutEndsAtKnockIn { get; private set; }

    /// <summary>When the barrier comes alive.</summary>
    public double Start { get; private set; }

    /// <summary>When the barrier lapses; null for the option's expiry.</summary>
    public double? End { get; private set; }

    /// <summary>The only dates on which the price is looked at; empty if it is watched all the time.</summary>
    public IReadOnlyList<double> MonitoringDates { get; private set; } = [];

    internal bool KnocksIn => LowerKnocksIn || UpperKnocksIn;

    internal bool LowerKnocksIn => Type is BarrierType.DownIn or BarrierType.DoubleIn or BarrierType.DownInUpOut;

    internal bool UpperKnocksIn => Type is BarrierType.UpIn or BarrierType.DoubleIn or BarrierType.UpInDownOut;

    internal bool KnocksInAndOut => Type is BarrierType.UpInDownOut or BarrierType.DownInUpOut;

    /// <summary>The knock-out that the option has while it is alive; null if it has none.</summary>
    internal BarrierTerms? OnceAlive
    {
        get
        {
            if (!KnocksInAndOut || KnockOutEndsAtKnockIn)
            {
                return KnocksIn ? null : this;
            }

            BarrierTerms left = Copy();
            left.Type = UpperKnocksIn ? BarrierType.DownOut : BarrierType.UpOut;
            left.Lower = UpperKnocksIn ? Lower : null;
            left.Upper = UpperKnocksIn ? null : Upper;
            return left;
        }
    }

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

    /// <summary>A barrier at two levels, watched from today to expiry, with one rebate for both sides.</summary>
    public static BarrierTerms Between(BarrierType type, double lower, double upper, double rebate = 0)
    {
        RequireLevels(lower, upper);
        return HasTwoLevels(type)
            ? new(type, lower, upper, rebate)
            : throw new InvalidInputException(
                "barrier_type",
                "only a double barrier takes lower_barrier and upper_barrier"
            );
    }

    /// <summary>A knock-out without a rebate at a lower level, an upper one or both, as a touch takes.</summary>
    public static BarrierTerms Out(double? lower, double? upper)
    {
        RequireLevels(lower, upper);
        BarrierType single = lower is null ? BarrierType.UpOut : BarrierType.DownOut;
        return new(lower is null || upper is null ? single : BarrierType.DoubleOut, lower, upper, rebate: 0);
    }

    /// <summary>
    /// The same barrier, live only in a window. A price beyond it at the start touches it then, except for a cross-out.
    /// </summary>
    public BarrierTerms During(double start, double? end = null)
    {
        BarrierTerms copy = Copy();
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

        BarrierTerms copy = Copy();
        copy.MonitoringDates = Array.AsReadOnly(Require.Dates(dates, "monitoring_dates"));
        return copy;
    }

    /// <summary>The same double knock-out, with a rebate for each side in place of the one for both.</summary>
    public BarrierTerms WithRebates(double lower, double upper)
    {
        if (Type != BarrierType.DoubleOut)
        {
            throw new InvalidInputException("barrier_type", "must be double-out, to have a rebate for each side");
        }

        BarrierTerms copy = Copy();
        copy.LowerRebate = Require.NotNegative(lower, "lower_rebate");
        copy.UpperRebate = Require.NotNegative(upper, "upper_rebate");
        return copy;
    }

    /// <summary>The same barrier, with its rebate paid at expiry, even if its window ends earlier.</summary>
    public BarrierTerms PaidAtExpiry()
    {
        BarrierTerms copy = Copy();
        copy.RebatePaid = PaymentTime.AtExpiry;
        return copy;
    }

    /// <summary>The same knock-in with a knock-out, but the option cannot die once it is alive.</summary>
    public BarrierTerms UntilKnockIn()
    {
        if (!KnocksInAndOut)
        {
            throw new InvalidInputException("knock_out_until", "needs barrier_type up-in-down-out or down-in-up-out");
        }

        BarrierTerms copy = Copy();
        copy.KnockOutEndsAtKnockIn = true;
        return copy;
    }

    internal static bool HasTwoLevels(BarrierType type) =>
        type is BarrierType.DoubleOut or BarrierType.DoubleIn or BarrierType.UpInDownOut or BarrierType.DownInUpOut;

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

    private BarrierTerms Copy() => (BarrierTerms)MemberwiseClone();
}
