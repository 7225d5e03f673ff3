namespace PdeBinaries.Markets;

/// <summary>How calendar days are counted as years.</summary>
public enum DayCount
{
    /// <summary>Actual days over 365.</summary>
    Actual365Fixed,

    /// <summary>Actual days over 360.</summary>
    Actual360,

    /// <summary>Days in a leap year over 366, and the others over 365: Actual/Actual (ISDA).</summary>
    ActualActual,

    /// <summary>Months of 30 days, over 360: the bond basis.</summary>
    Thirty360,
}

/// <summary>Today's date: turns calendar dates into the years from today that markets and contracts take.</summary>
/// <param name="Today">The date of the valuation.</param>
/// <param name="DayCount">How days are counted as years.</param>
public readonly record struct ValuationDate(DateOnly Today, DayCount DayCount = DayCount.Actual365Fixed)
{
    private const int DaysInBondMonth = 30;
    private const int DaysInBondYear = 360;
    private const int DaysInCommonYear = 365;

    /// <summary>The time of the valuation; midnight by default.</summary>
    public TimeOnly TimeOfDay { get; init; }

    /// <summary>The years from now to the midnight that starts a date; negative if it has passed.</summary>
    public double YearsTo(DateOnly date) => YearsTo(date, TimeOnly.MinValue);

    /// <summary>The years from now to a time on a date. Hours count as fractions of a day.</summary>
    public double YearsTo(DateOnly date, TimeOnly time)
    {
        int wholeDays = date.DayNumber - Today.DayNumber;
        double partOfDay = PartOfDay(time) - PartOfDay(TimeOfDay);
        return DayCount switch
        {
            DayCount.Actual360 => (wholeDays + partOfDay) / DaysInBondYear,
            DayCount.Thirty360 => (BondDays(Today, date) + partOfDay) / DaysInBondYear,
            DayCount.ActualActual => date.Year - Today.Year + (PartOfYear(date, time) - PartOfYear(Today, TimeOfDay)),
            _ => (wholeDays + partOfDay) / DaysInCommonYear,
        };
    }

    /// <summary>The years from now to each date.</summary>
    public double[] YearsTo(IEnumerable<DateOnly> dates) => [.. dates.Select(YearsTo)];

    private static double PartOfDay(TimeOnly time) => (double)time.Ticks / TimeSpan.TicksPerDay;

    private static double PartOfYear(DateOnly date, TimeOnly time)
    {
        int daysInYear = DateTime.IsLeapYear(date.Year) ? DaysInCommonYear + 1 : DaysInCommonYear;
        return (date.DayOfYear - 1 + PartOfDay(time)) / daysInYear;
    }

    /// <summary>A 31st counts as the 30th: always at the start, and at the end if the start is then a 30th.</summary>
    private static int BondDays(DateOnly start, DateOnly end)
    {
        int startDay = Math.Min(start.Day, DaysInBondMonth);
        int endDay = startDay == DaysInBondMonth ? Math.Min(end.Day, DaysInBondMonth) : end.Day;
        return (DaysInBondYear * (end.Year - start.Year))
            + (DaysInBondMonth * (end.Month - start.Month))
            + (endDay - startDay);
    }
}
