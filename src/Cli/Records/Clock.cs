using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Records;

/// <summary>A time of a trade, and how its book gave it.</summary>
/// <param name="Years">The years from now.</param>
/// <param name="Moment">Its place on the calendar, on the valuation's clock; null if it was given in years.</param>
/// <param name="HasPassed">Whether that moment is before now.</param>
/// <param name="IsTenor">Whether it was counted from today.</param>
internal readonly record struct TradeTime(
    double Years,
    Moment? Moment = null,
    bool HasPassed = false,
    bool IsTenor = false
);

/// <summary>The moment of a valuation, from which calendar dates are counted.</summary>
/// <param name="Now">The valuation's date and time.</param>
/// <param name="DayCount">How days are counted as years.</param>
/// <param name="Calendar">The business days, to which tenors and schedules roll.</param>
internal readonly record struct Clock(Moment Now, DayCount DayCount, BusinessCalendar Calendar)
{
    public ValuationDate Today => new(Now.Date, DayCount) { TimeOfDay = Now.Time.OfDay };

    /// <exception cref="InvalidInputException">The two times are not known to be on one clock.</exception>
    public TradeTime At(Moment moment, string field)
    {
        Moment local = OnThisClock(moment, field);
        bool hasPassed = local.Date < Now.Date || (local.Date == Now.Date && local.Time.OfDay < Now.Time.OfDay);
        return new(Today.YearsTo(local.Date, local.Time.OfDay), local, hasPassed);
    }

    /// <summary>The first date that is at least some years away.</summary>
    public DateOnly FirstDateFrom(double years)
    {
        DateOnly date = Now.Date;
        while (Today.YearsTo(date) < years)
        {
            date = date.AddDays(1);
        }

        return date;
    }

    /// <summary>
    /// A time without an offset is on the valuation's clock already. Two midnights are dates, whatever their offsets.
    /// </summary>
    private Moment OnThisClock(Moment moment, string field)
    {
        if (moment.Time.Offset is not { } offset || (moment.IsBareDate && Now.IsBareDate))
        {
            return moment;
        }

        if (Now.Time.Offset is { } ownOffset)
        {
            long ticks = moment.Date.ToDateTime(moment.Time.OfDay).Ticks + (ownOffset - offset).Ticks;
            return Moment.Of(new(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks)), ownOffset);
        }

        bool mayBeOtherZone = offset != TimeSpan.Zero && !Now.IsBareDate && !moment.IsBareDate;
        return mayBeOtherZone
            ? throw new InvalidInputException(
                field,
                "has an offset from UTC, but the time of valuation_date has none; give it one, such as +01:00"
            )
            : moment;
    }
}
