using System.Globalization;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Markets;

/// <summary>The expected days are counted on a printed calendar.</summary>
public class CalendarTests
{
    private static readonly BusinessCalendar Easter = new([Day("2026-04-03"), Day("2026-04-06")]);

    [Theory]
    [InlineData(DayCount.ActualActual, "2003-11-01", "2004-05-01", (61 / 365.0) + (121 / 366.0))]
    [InlineData(DayCount.ActualActual, "2027-07-01", "2029-07-01", (184 / 365.0) + 1 + (181 / 365.0))]
    [InlineData(DayCount.Thirty360, "2026-01-31", "2026-03-31", 60 / 360.0)]
    [InlineData(DayCount.Thirty360, "2026-01-15", "2026-03-31", 76 / 360.0)]
    [InlineData(DayCount.Thirty360, "2026-02-28", "2027-03-01", 363 / 360.0)]
    [InlineData(DayCount.Actual360, "2026-03-16", "2026-03-06", -10 / 360.0)]
    public void Days_are_counted(DayCount dayCount, string today, string date, double years) =>
        Assert.Equal(years, new ValuationDate(Day(today), dayCount).YearsTo(Day(date)), 1e-15);

    [Theory]
    [InlineData(DayCount.Actual365Fixed, 365)]
    [InlineData(DayCount.Actual360, 360)]
    [InlineData(DayCount.ActualActual, 366)]
    [InlineData(DayCount.Thirty360, 360)]
    public void Hours_are_fractions_of_a_day(DayCount dayCount, double daysInYear)
    {
        var now = new ValuationDate(Day("2028-03-16"), dayCount) { TimeOfDay = new(10, 0) };
        Assert.Equal(0.25 / daysInYear, now.YearsTo(Day("2028-03-16"), new(16, 0)), 1e-16);
        Assert.Equal(14 / 24.0 / daysInYear, now.YearsTo(Day("2028-03-17")), 1e-16);
    }

    [Theory]
    [InlineData("2026-03-16", "3M", "2026-06-16")]
    [InlineData("2026-03-16", "2 months", "2026-05-18")]
    [InlineData("2026-03-31", "2m", "2026-05-29")]
    [InlineData("2026-03-27", "1W", "2026-04-07")]
    [InlineData("2026-03-16", "1Y6M", "2027-09-16")]
    [InlineData("2026-03-16", "1.5y", "2027-09-16")]
    [InlineData("2026-01-30", "O/N", "2026-02-02")]
    public void A_tenor_rolls_by_modified_following(string today, string text, string date)
    {
        Assert.True(Tenor.TryParse(text, out Tenor tenor));
        Assert.Equal(Day(date), Easter.After(Day(today), tenor));
    }

    [Theory]
    [InlineData("")]
    [InlineData("3")]
    [InlineData("M")]
    [InlineData("0.3Y")]
    [InlineData("-1M")]
    [InlineData("6M1Y")]
    public void Other_text_is_no_tenor(string text) => Assert.False(Tenor.TryParse(text, out _));

    [Fact]
    public void Without_a_calendar_a_schedule_steps_from_today_and_ends_at_expiry()
    {
        Assert.Equal([1 / 12.0, 2 / 12.0, 0.25], Schedule.Monthly.Times(0.25));
        Assert.Equal([0.25, 0.5, 0.6], Schedule.Quarterly.Times(0.6));
        Assert.Equal([7 / 365.0, 0.03], Schedule.Weekly.Times(0.03));
        Assert.Equal(Enumerable.Range(1, 252).Select(day => day / 252.0), Schedule.Daily.Times(1));
    }

    [Fact]
    public void A_daily_schedule_is_the_business_days() =>
        Assert.Equal(
            [Day("2026-04-02"), Day("2026-04-07"), Day("2026-04-08")],
            Schedule.Daily.Dates(today: Day("2026-04-01"), expiry: Day("2026-04-08"), Easter)
        );

    [Theory]
    [InlineData("2026-04-20")]
    [InlineData("2026-05-17")]
    public void A_schedule_keeps_its_dates_as_today_moves(string today) =>
        Assert.Equal(
            [Day("2026-05-18"), Day("2026-06-16"), Day("2026-07-16")],
            Schedule.Monthly.Dates(Day(today), expiry: Day("2026-07-16"), Easter)
        );

    private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);
}
