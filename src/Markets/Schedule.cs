namespace PdeBinaries.Markets;

/// <summary>Regular dates for monitoring, fixing or exercise. They come after today, and the last is expiry.</summary>
public sealed class Schedule
{
    private const double BusinessDaysInYear = 252;

    /// <summary>A time this close to expiry, in years, is expiry but for rounding.</summary>
    private const double SameTime = 1e-6;

    private readonly Tenor step;

    private Schedule(Tenor step) => this.step = step;

    /// <summary>Every business day, or 252 times a year without a calendar.</summary>
    public static Schedule Daily { get; } = new(new(Months: 0, Days: 1));

    /// <summary>Every seven days.</summary>
    public static Schedule Weekly { get; } = new(new(Months: 0, Days: Tenor.DaysInWeek));

    /// <summary>Every month.</summary>
    public static Schedule Monthly { get; } = new(new(Months: 1, Days: 0));

    /// <summary>Every three months.</summary>
    public static Schedule Quarterly { get; } = new(new(Months: 3, Days: 0));

    /// <summary>Every so many months and days.</summary>
    public static Schedule Every(Tenor step) =>
        step is { Months: >= 0, Days: >= 0, Years: > 0 and <= Require.LongestLife }
            ? new(step)
            : throw new InvalidInputException(
                "every",
                FormattableString.Invariant($"must be from a day to {Require.LongestLife} years")
            );

    /// <summary>The times in years, counted from today, without a calendar.</summary>
    public double[] Times(double expiry)
    {
        Require.Date(expiry, "expiry");
        IEnumerable<double> times = Enumerable
            .InfiniteSequence(1, 1)
            .Select(count => this == Daily ? count / BusinessDaysInYear : Steps(count).Years);
        return [.. times.TakeWhile(time => time < expiry - SameTime), expiry];
    }

    /// <summary>The dates, a whole number of steps from an anchor and then rolled to business days.</summary>
    /// <param name="today">The date after which they start.</param>
    /// <param name="expiry">The last date, which is not rolled.</param>
    /// <param name="calendar">The business days.</param>
    /// <param name="anchor">
    /// The date from which steps are counted either way. The default, expiry, keeps the dates still as a trade ages.
    /// </param>
    public DateOnly[] Dates(DateOnly today, DateOnly expiry, BusinessCalendar calendar, DateOnly? anchor = null)
    {
        ArgumentNullException.ThrowIfNull(calendar);
        Require.Date(new ValuationDate(today).YearsTo(expiry), "expiry");
        DateOnly origin = anchor ?? expiry;
        int first = 0;
        while (Unrolled(first) > today.AddMonths(-1))
        {
            // A date before today may roll past it, though never out of its month.
            first--;
        }

        IEnumerable<DateOnly> rolled = Enumerable
            .InfiniteSequence(first, 1)
            .Select(Unrolled)
            .TakeWhile(date => date < expiry)
            .Select(calendar.Roll);
        return [.. rolled.Where(date => date > today && date < expiry).Distinct(), expiry];

        DateOnly Unrolled(int count) => origin.AddMonths(Steps(count).Months).AddDays(Steps(count).Days);
    }

    private Tenor Steps(int count) => new(count * step.Months, count * step.Days);
}
