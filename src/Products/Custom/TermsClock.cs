using System.Globalization;
using System.Text.Json;
using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>
/// Reads the times in a contract's JSON as years from now. A calendar date that has passed is negative.
/// </summary>
internal sealed class TermsClock(TermsCalendar? calendar)
{
    /// <summary>A scheduled time this close to another, in years, is that one but for rounding.</summary>
    private const double SameTime = 1e-6;

    private const string DateFormat = "yyyy-MM-dd";

    private static readonly string[] MomentFormats = ["yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss"];

    private static readonly Dictionary<string, Schedule> Schedules = new()
    {
        ["daily"] = Schedule.Daily,
        ["weekly"] = Schedule.Weekly,
        ["monthly"] = Schedule.Monthly,
        ["quarterly"] = Schedule.Quarterly,
    };

    public double Years(Node time)
    {
        if (MomentOf(time) is (DateOnly date, TimeOnly timeOfDay))
        {
            double years = calendar!.Today.YearsTo(date, timeOfDay);
            time.Checked(() => Require.Date(Math.Abs(years), "date"));
            return years;
        }

        double plain = Tenor.TryParse(time.Text, out Tenor tenor) ? tenor.Years : time.Number;
        return time.Checked(() => Require.Date(plain, "date"));
    }

    /// <summary>A list of rising times, or a rule that gives one.</summary>
    public double[] Dates(Node dates)
    {
        if (dates.Kind == JsonValueKind.Object)
        {
            return Regular(dates.WithOnly("every", "from", "until"));
        }

        Node[] items = dates.Checked(() =>
            Require.NotEmpty(Require.Each(dates.Items, "each", (item, _) => item), "each")
        );
        double[] years = Array.ConvertAll(items, Years);
        for (int i = 1; i < years.Length; i++)
        {
            if (years[i] <= years[i - 1])
            {
                throw items[i].Fault($"must be after the date before it, {items[i - 1].Shown}");
            }
        }

        return years;
    }

    private static bool IsCalendarDate(Node time) => time.Text is { } text && !Tenor.TryParse(text, out _);

    /// <summary>Between two calendar dates, from is the first date itself, and no mere bound.</summary>
    private static bool StartsOnFrom(Node rule) =>
        IsCalendarDate(rule.Required("until")) && IsCalendarDate(rule.Required("from"));

    private static Schedule ScheduleOf(Node every) =>
        Schedules.GetValueOrDefault(every.Text ?? "")
        ?? (
            Tenor.TryParse(every.Text, out Tenor step)
                ? every.Checked(() => Schedule.Every(step))
                : throw every.Fault(
                    $"must be a tenor such as 3M, or daily, weekly, monthly or quarterly, but is {every.Shown}"
                )
        );

    /// <summary>Its place on the calendar; null if it is in years, or a tenor without a calendar.</summary>
    private (DateOnly Date, TimeOnly Time)? MomentOf(Node time)
    {
        if (time.Text is not { } text)
        {
            return time.Kind == JsonValueKind.Number ? null : throw NoTime(time);
        }

        if (Tenor.TryParse(text, out Tenor tenor))
        {
            time.Checked(() => Require.Date(tenor.Years, "date"));
            return calendar is null
                ? null
                : (calendar.BusinessDays.After(calendar.Today.Today, tenor), calendar.TimeOfDay);
        }

        CultureInfo plain = CultureInfo.InvariantCulture;
        bool hasTime = DateTime.TryParseExact(text, MomentFormats, plain, DateTimeStyles.None, out DateTime moment);
        if (!hasTime && !DateTime.TryParseExact(text, DateFormat, plain, DateTimeStyles.None, out moment))
        {
            throw NoTime(time);
        }

        return calendar is null
            ? throw time.Fault("is a calendar date, which needs valuation_date")
            : (DateOnly.FromDateTime(moment), hasTime ? TimeOnly.FromDateTime(moment) : calendar.TimeOfDay);
    }

    private static InvalidInputException NoTime(Node time) =>
        time.Fault($"must be a number of years, a tenor such as 3M or a date such as 2027-06-18, but is {time.Shown}");

    /// <summary>
    /// Steps are counted from today. To a calendar date they are counted back from it instead, and then need a first
    /// date, so that the schedule stays the same as the trade ages.
    /// </summary>
    private double[] Regular(Node rule)
    {
        Schedule schedule = ScheduleOf(rule.Required("every"));
        Node until = rule.Required("until");
        double last = Years(until);
        Node? from = IsCalendarDate(until)
            ? rule["from"] ?? throw rule.Fault("needs the key 'from', its first date, since until is a calendar date")
            : rule["from"];
        double first = from is null ? 0 : Years(from);
        if (first > last)
        {
            throw from!.Fault($"must not be after until, {until.Shown}");
        }

        double[] dates = MomentOf(until) is { } end
            ? OnCalendar(rule, schedule, from, end)
            : rule.Checked(() => schedule.Times(last));
        bool startsOnFrom = StartsOnFrom(rule);
        dates = [.. dates.Where(date => startsOnFrom || date >= first - SameTime).Distinct()];
        return dates.Length <= Require.MostDates
            ? dates
            : throw rule.Fault(Invariant($"has more than the limit of {Require.MostDates} dates"));
    }

    private double[] OnCalendar(Node rule, Schedule schedule, Node? from, (DateOnly Date, TimeOnly Time) end)
    {
        (DateOnly today, BusinessCalendar days) = (calendar!.Today.Today, calendar.BusinessDays);
        bool countsBack = IsCalendarDate(rule.Required("until"));
        DateOnly? given = from is null ? null : MomentOf(from)?.Date;

        // The first date rolls as the others do, but the last does not.
        DateOnly? first = given < end.Date ? days.Roll(given.Value) : given;
        DateOnly start = first?.AddDays(-1) ?? today;
        DateOnly[] dates = rule.Checked(() => schedule.Dates(start, end.Date, days, anchor: countsBack ? null : today));
        return StartsOnFrom(rule) && dates[0] != first
            ? throw from!.Fault(
                Invariant(
                    $"is not a date counted back from until; the next is {dates[0]:O}. Give that, or list the dates"
                )
            )
            : Array.ConvertAll(dates, date => calendar.Today.YearsTo(date, end.Time));
    }
}
