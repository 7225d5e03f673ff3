using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>A calendar date as people type it.</summary>
/// <param name="DayFirst">The date if days come before months; null if it cannot be read so.</param>
/// <param name="MonthFirst">The date if months come before days; null if it cannot be read so.</param>
/// <param name="Time">The time of day after it.</param>
internal readonly partial record struct WrittenDate(DateOnly? DayFirst, DateOnly? MonthFirst, ClockTime Time = default)
{
    private const int CenturyOfShortYears = 2000;

    private const string MonthName = "[A-Za-z]{3,9}";
    private const string Ordinal = "(?:st|nd|rd|th)?";
    private const string FirstPart = "(?<first>[0-9]{1,4}|" + MonthName + ")" + Ordinal;
    private const string SecondPart = "(?<middle>[0-9]{1,2}|" + MonthName + ")" + Ordinal;
    private const string ThirdPart = "(?<third>[0-9]{1,4})";

    // A month's name needs no separator, as in 16Mar2026.
    private const string FirstSeparator = "(?<separator>[-/. ]|(?<=[0-9])(?=[A-Za-z])) ?";
    private const string SecondSeparator = "(?:[-/., ] ?|(?<=[A-Za-z]))";

    private const string Weekday = @"(?:(?<weekday>(?i:mon|tue|wed|thu|fri|sat|sun))[A-Za-z]{0,6}\.?,? )?";
    private const string TimeOfDay = $"(?:(?:T|,? ){ClockTime.Pattern})?";

    /// <summary>Whether it can be read in some way.</summary>
    public bool IsDate => DayFirst.HasValue || MonthFirst.HasValue;

    /// <summary>The order that this date proves, if it can be read in one way only.</summary>
    public DateOrder? Proves =>
        (DayFirst, MonthFirst) switch
        {
            (not null, null) => DateOrder.DayFirst,
            (null, not null) => DateOrder.MonthFirst,
            _ => null,
        };

    /// <summary>Reads yyyy-mm-dd quickly.</summary>
    public static DateOnly? ReadIso(ReadOnlySpan<byte> text)
    {
        bool hasIsoForm = text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _];
        return hasIsoForm ? Create(NumberOrZero(text[..4]), NumberOrZero(text[5..7]), NumberOrZero(text[8..])) : null;
    }

    public static WrittenDate Read(string text) => Known.Dates[text];

    private static WrittenDate Parse(string text)
    {
        Match parts = Parts().Match(Spelling.Normalise(text));
        if (!parts.Success || ClockTime.From(parts) is not { } time)
        {
            return default;
        }

        WrittenDate date = ReadDay(parts);
        string weekday = parts.Groups["weekday"].Value;
        return new(OnWeekday(date.DayFirst, weekday), OnWeekday(date.MonthFirst, weekday), time);
    }

    /// <summary>Null if there is no such day, as when any part is 0.</summary>
    public static DateOnly? Create(int year, int month, int day)
    {
        bool monthExists = year is >= 1 and <= 9999 && month is >= 1 and <= 12;
        bool dayExists = monthExists && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return dayExists ? new(year, month, day) : null;
    }

    /// <summary>A reading that contradicts the weekday beside it is no reading.</summary>
    private static DateOnly? OnWeekday(DateOnly? date, string weekday)
    {
        bool agrees =
            weekday.Length == 0 || $"{date?.DayOfWeek}".StartsWith(weekday, StringComparison.OrdinalIgnoreCase);
        return agrees ? date : null;
    }

    private static WrittenDate ReadDay(Match parts)
    {
        string first = parts.Groups["first"].Value;
        string second = parts.Groups["middle"].Value;
        string third = parts.Groups["third"].Value;
        bool startsWithYear = first.Length == 4 && char.IsAsciiDigit(first[0]);
        if (startsWithYear)
        {
            return Unambiguous(Create(NumberOrZero(first), Month(second), NumberOrZero(third)));
        }

        int year = Year(third);
        DateOnly? dayFirst = Create(year, Month(second), NumberOrZero(first));
        DateOnly? monthFirst = Create(year, Month(first), NumberOrZero(second));
        bool namesMonth = char.IsAsciiLetter(first[0]) || char.IsAsciiLetter(second[0]);
        if (namesMonth)
        {
            return Unambiguous(dayFirst ?? monthFirst);
        }

        // 26-03-16 may as well start with its year.
        string separator = parts.Groups["separator"].Value;
        if (third.Length == 2 && separator == "-")
        {
            return default;
        }

        // Dates written with points put the day first.
        return separator == "." && dayFirst.HasValue ? Unambiguous(dayFirst) : new(dayFirst, monthFirst);
    }

    private static WrittenDate Unambiguous(DateOnly? date) => new(date, date);

    private static int NumberOrZero(ReadOnlySpan<byte> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static int NumberOrZero(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static int Year(string text) =>
        text.Length switch
        {
            4 => NumberOrZero(text),
            2 => CenturyOfShortYears + NumberOrZero(text),
            _ => 0,
        };

    /// <summary>A month by its number or the start of its name; 0 for any other word.</summary>
    private static int Month(string text)
    {
        if (char.IsAsciiDigit(text[0]))
        {
            return NumberOrZero(text);
        }

        string[] names = DateTimeFormatInfo.InvariantInfo.MonthNames;
        return 1 + Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));
    }

    [GeneratedRegex($"^{Weekday}{FirstPart}{FirstSeparator}{SecondPart}{SecondSeparator}{ThirdPart}{TimeOfDay}$")]
    private static partial Regex Parts();

    /// <summary>Kept apart so that a book of ISO dates does not pay to build it.</summary>
    private static class Known
    {
        public static readonly Memo<WrittenDate> Dates = new(Parse);
    }
}
