namespace PdeBinaries.Markets;

/// <summary>
/// A forward rate, yield or variance that is constant between dates; its last value goes on for ever.
/// </summary>
public sealed class TermStructure
{
    private readonly double[] knots;
    private readonly double[] forwards;

    internal TermStructure(double value)
        : this([], [value]) { }

    internal TermStructure(double[] knots, double[] forwards)
    {
        this.knots = knots;
        this.forwards = forwards;
    }

    /// <summary>Whether the forward value is the same at all times.</summary>
    public bool IsFlat => knots.Length == 0;

    /// <summary>The dates at which the forward value changes.</summary>
    internal ReadOnlySpan<double> Knots => knots;

    /// <summary>The forward value in force just after a time, in years from today.</summary>
    public double Forward(double time) => forwards[PieceAfter(time)];

    /// <summary>The integral of the forward value from one time to a later one.</summary>
    public double Integral(double from, double to)
    {
        double sum = 0;
        int piece = PieceAfter(from);
        while (piece < knots.Length && knots[piece] < to)
        {
            sum += forwards[piece] * (knots[piece] - from);
            from = knots[piece];
            piece++;
        }

        return sum + (forwards[piece] * (to - from));
    }

    /// <summary>The structure whose mean from today to each date is the given value.</summary>
    /// <param name="dates">The dates.</param>
    /// <param name="means">The mean to each.</param>
    /// <param name="riseTo">
    /// The rise of the mean to an index from the one before, if it is known to more digits than their difference. Close
    /// dates magnify its rounding.
    /// </param>
    internal static TermStructure FromMeans(double[] dates, double[] means, Func<int, double>? riseTo = null)
    {
        List<double> knots = [];
        List<double> forwards = [means[0]];
        for (int i = 1; i < dates.Length; i++)
        {
            // Written so that equal means give exactly the same forward, and so no knot.
            double rise = riseTo?.Invoke(i) ?? (means[i] - means[i - 1]);
            double forward = means[i] + (rise * dates[i - 1] / (dates[i] - dates[i - 1]));
            if (forward != forwards[^1])
            {
                knots.Add(dates[i - 1]);
                forwards.Add(forward);
            }
        }

        return new([.. knots], [.. forwards]);
    }

    /// <summary>The least forward value from today to a date.</summary>
    internal double Minimum(double until) => Extreme(until, Math.Min);

    /// <summary>The greatest forward value from today to a date.</summary>
    internal double Maximum(double until) => Extreme(until, Math.Max);

    internal TermStructure Map(Converter<double, double> change) => new(knots, Array.ConvertAll(forwards, change));

    internal bool IsSameAs(TermStructure other) =>
        knots.SequenceEqual(other.knots) && forwards.SequenceEqual(other.forwards);

    /// <summary>A function of this forward value and another, at all times.</summary>
    internal TermStructure With(TermStructure other, Func<double, double, double> combine)
    {
        double[] all = [.. knots.Union(other.knots).Order()];
        double[] starts = [double.NegativeInfinity, .. all];
        return new(all, Array.ConvertAll(starts, time => combine(Forward(time), other.Forward(time))));
    }

    /// <summary>The same structure with its clock started at a later time.</summary>
    internal TermStructure From(double time)
    {
        int piece = PieceAfter(time);
        return new([.. knots[piece..].Select(knot => knot - time)], forwards[piece..]);
    }

    private double Extreme(double until, Func<double, double, double> further)
    {
        double extreme = forwards[0];
        for (int i = 0; i < knots.Length && knots[i] < until; i++)
        {
            extreme = further(extreme, forwards[i + 1]);
        }

        return extreme;
    }

    /// <summary>The index of the forward value in force just after a time.</summary>
    private int PieceAfter(double time)
    {
        if (knots.Length == 0)
        {
            return 0;
        }

        int found = Array.BinarySearch(knots, time);
        return found >= 0 ? found + 1 : ~found;
    }
}
