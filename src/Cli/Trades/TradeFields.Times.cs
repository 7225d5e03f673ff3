using System.Text;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

// The fields that hold times: years, tenors, calendar dates and schedules.
internal sealed partial class TradeFields
{
    // Within these, no tenor or schedule runs off the calendar.
    private const int FirstYear = 1000;
    private const int LastYear = 6000;

    /// <summary>The valuation's moment, if the trade has one.</summary>
    public Clock? Clock { get; private set; }

    public double Time(Field field) => TimeOf(field).Years;

    public TradeTime TimeOf(Field field) => ReadTime(Take(field), field, isWholeList: false);

    /// <summary>The years to the dates of a list that have not passed, which may be none.</summary>
    /// <param name="field">A list of dates.</param>
    /// <param name="passed">How many calendar dates at its start have passed.</param>
    public double[] TimesToCome(Field field, out int passed)
    {
        TradeTime[] times = Times(field);
        passed = times.TakeWhile(time => time.HasPassed).Count();
        return Years(times[passed..]);
    }

    /// <summary>A date or a tenor that is no field of the trade, on the trade's calendar.</summary>
    public TradeTime TimeOfOption(string text, string name, bool atExpiryTime = false)
    {
        if (Clock is null)
        {
            StartClock(isNeeded: true);
        }

        FieldInfo info = Field.Expiry.Info() with { Name = name };
        ClockTime usualTime = atExpiryTime && Has(Field.ExpiryTime) ? ExpiryTime() : default;
        return ValuesOf(Field.Expiry).Time(Encoding.UTF8.GetBytes(text), info, Notation.Typed, Clock, usualTime);
    }

    /// <summary>The trade's calendar, for the dates within its terms; null if it has no valuation date.</summary>
    public TermsCalendar? CalendarOfTerms()
    {
        if (Clock is null)
        {
            StartClock(isNeeded: true);
        }

        if (Clock is not { } clock)
        {
            return null;
        }

        Moment cut = new(clock.Now.Date, Has(Field.ExpiryTime) ? ExpiryTime() : default);
        TimeOnly onClock = clock.At(cut, Field.ExpiryTime.Name()).Moment!.Value.Time.OfDay;
        return new(clock.Today) { BusinessDays = clock.Calendar, TimeOfDay = onClock };
    }

    /// <summary>Each date or tenor that was read, with its years from now.</summary>
    public IEnumerable<(double Years, string Text)> WrittenTimes()
    {
        foreach (Field field in Present.Within(used).Members().Where(field => field.Info().Kind == FieldKind.Date))
        {
            string list = Encoding.UTF8.GetString(ValuesOf(field).List(Holder(field)[field]));
            foreach (string item in list.Split('|', StringSplitOptions.TrimEntries))
            {
                if (TryReadTime(item, field) is { Moment: not null } time)
                {
                    yield return (time.Years, item);
                }
            }
        }
    }

    private static double[] Years(TradeTime[] times) => Array.ConvertAll(times, time => time.Years);

    private static bool IsExpiry(Field field) =>
        field is Field.Expiry or Field.UnderlyingExpiry or Field.CallExpiry or Field.PutExpiry;

    private void StartClock(bool isNeeded = false)
    {
        DayCount dayCount = Word(Field.DayCount, Words.DayCounts, DayCount.Actual365Fixed);
        if (Has(Field.ValuationDate) && (isNeeded || IsValuationDateNeeded()))
        {
            const Field Date = Field.ValuationDate;
            Moment now = ValuesOf(Date).Moment(Take(Date), Date.Info(), NotationOf(Date));
            if (now.Date.Year is < FirstYear or > LastYear)
            {
                throw new InvalidInputException(Date.Name(), $"must be in the years {FirstYear} to {LastYear}");
            }

            Clock = new(now, dayCount, sources.Calendar ?? BusinessCalendar.WeekendsOnly);
        }
        else if (sources.Calendar is not null)
        {
            sources.Warnings.Once("--holidays has no effect on a trade without a valuation_date");
        }
    }

    /// <summary>
    /// A date that only a title or a usual name gives cannot fail a trade whose times are all in years.
    /// </summary>
    private bool IsValuationDateNeeded()
    {
        if (!Holder(Field.ValuationDate).Tentative.Has(Field.ValuationDate) || Surface is not null)
        {
            return true;
        }

        IEnumerable<Field> times = Present
            .Without(Field.ValuationDate)
            .Members()
            .Where(field => field.Info().Kind == FieldKind.Date);
        return times
            .SelectMany(field => Text(field).Split('|').Select(item => TryReadTime(item, field)))
            .Any(time => time is not { IsTenor: false });
    }

    private TradeTime ReadTime(ReadOnlySpan<byte> text, Field field, bool isWholeList)
    {
        bool takesExpiryTime = Has(Field.ExpiryTime) && IsExpiry(field) && Clock is not null;
        ClockTime usualTime = takesExpiryTime ? ExpiryTime() : default;
        return ValuesOf(field).Time(text, field.Info(), NotationOf(field), Clock, usualTime, isWholeList);
    }

    private TradeTime? TryReadTime(string text, Field field)
    {
        try
        {
            return ReadTime(Encoding.UTF8.GetBytes(text), field, isWholeList: false);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private ClockTime ExpiryTime()
    {
        string text = Text(Field.ExpiryTime);
        if (ClockTime.Read(text) is { } time)
        {
            return time;
        }

        var fault = new InvalidInputException(
            Field.ExpiryTime.Name(),
            $"{Spelling.Quote(text)} is not a time such as 16:00 or 10:00-05:00"
        );
        NoteOrThrow(Field.ExpiryTime, fault, "an expiry date is its midnight");
        return default;
    }

    private TradeTime[] Times(Field field)
    {
        ReadOnlySpan<byte> list = TakeList(field);
        if (MayBeWord(field) && Words.Schedules.TryFind(Text(field), out Schedule schedule))
        {
            return Scheduled(schedule, field);
        }

        var times = new TradeTime[CountItems(list, field)];
        int next = 0;
        foreach (Range item in list.Split((byte)'|'))
        {
            times[next] = ReadTime(list[item].Trim((byte)' '), field, isWholeList: times.Length == 1);
            next++;
        }

        return times;
    }

    /// <summary>
    /// A trade with an expiry date may be of any age, so its schedule is counted back from that date. One whose expiry
    /// is counted from today starts today, and so does its schedule.
    /// </summary>
    private TradeTime[] Scheduled(Schedule schedule, Field field)
    {
        if (!Has(Field.Expiry))
        {
            throw new InvalidInputException(field.Name(), "a schedule runs to expiry, which this trade does not have");
        }

        TradeTime expiry = TimeOf(Field.Expiry);
        if (Clock is not { } clock || expiry.Years is < 0 or > Limits.Years)
        {
            return Array.ConvertAll(schedule.Times(expiry.Years), years => new TradeTime(years));
        }

        DateOnly today = clock.Now.Date;
        bool startsToday = expiry.IsTenor || expiry.Moment is null;
        Moment last = expiry.Moment ?? new(clock.FirstDateFrom(expiry.Years));

        // The dates share the expiry's time of day, which may still be to come today.
        bool isDueToday = !startsToday && last.Time.OfDay > clock.Now.Time.OfDay;
        DateOnly[] dates = schedule.Dates(
            isDueToday ? today.AddDays(-1) : today,
            last.Date,
            clock.Calendar,
            anchor: startsToday ? today : null
        );
        IEnumerable<TradeTime> earlier = dates
            .Select(date => clock.At(last with { Date = date }, field.Name()))
            .Where(time => time.Years < expiry.Years);
        return [.. earlier.DistinctBy(time => time.Years), expiry];
    }
}
