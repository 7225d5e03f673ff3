namespace PdeBinaries.Markets;

/// <summary>How calendar days are counted as years.</summary>
public enum DayCount
{
    /// <summary>Actual days over 365.</summary>
    Actual365Fixed,

    /// <summary>Actual days over 360.</summary>
    Actual360,
}

/// <summary>Today's date: turns calendar dates into the years from today that markets and contracts take.</summary>
/// <param name="Today">The date of the valuation.</param>
/// <param name="DayCount">How days are counted as years.</param>
public readonly record struct ValuationDate(DateOnly Today, DayCount DayCount = DayCount.Actual365Fixed)
{
    /// <summary>The years from today to a date; negative if it has passed.</summary>
    public double YearsTo(DateOnly date)
    {
        double daysPerYear = DayCount == DayCount.Actual360 ? 360 : 365;
        return (date.DayNumber - Today.DayNumber) / daysPerYear;
    }

    /// <summary>The years from today to each date.</summary>
    public double[] YearsTo(IEnumerable<DateOnly> dates) => [.. dates.Select(YearsTo)];
}
