namespace PdeBinaries.Markets;

/// <summary>The days on which a market is open: all but Saturdays, Sundays and its holidays.</summary>
public sealed class BusinessCalendar
{
    private readonly HashSet<DateOnly> holidays;

    /// <summary>A calendar with these holidays, in any order.</summary>
    public BusinessCalendar(IEnumerable<DateOnly> holidays)
    {
        ArgumentNullException.ThrowIfNull(holidays);
        this.holidays = [.. holidays];
    }

    /// <summary>The calendar with no holidays.</summary>
    public static BusinessCalendar WeekendsOnly { get; } = new([]);

    /// <summary>Whether the market is open on a date.</summary>
    public bool IsBusinessDay(DateOnly date) =>
        date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !holidays.Contains(date);

    /// <summary>
    /// Modified following: the first business day from a date on or, if that is in a later month, the last before it.
    /// </summary>
    public DateOnly Roll(DateOnly date)
    {
        DateOnly following = FirstBusinessDay(date, direction: 1);
        return following.Month == date.Month ? following : FirstBusinessDay(date, direction: -1);
    }

    /// <summary>The date a tenor after today, rolled by modified following.</summary>
    /// <remarks>A short tenor at a month's end would roll back to today, so it rolls forward instead.</remarks>
    public DateOnly After(DateOnly today, Tenor tenor)
    {
        DateOnly unrolled = today.AddMonths(tenor.Months).AddDays(tenor.Days);
        DateOnly rolled = Roll(unrolled);
        return rolled > today ? rolled : FirstBusinessDay(unrolled, direction: 1);
    }

    private DateOnly FirstBusinessDay(DateOnly from, int direction)
    {
        DateOnly date = from;
        while (!IsBusinessDay(date))
        {
            date = date.AddDays(direction);
        }

        return date;
    }
}
