using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>A calendar date as people type it.</summary>
/// <param name="DayFirst">The date if days come before months; null if it cannot be read so.</param>
/// <param name="MonthFirst">The date if months come before days; null if it cannot be read so.</param>
internal readonly partial record struct WrittenDate(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    // The spreadsheet serial numbers that are taken for dates: from 1954 to 2310.
    private const int FirstSerial = 20_000;
    private const int LastSerial = 150_000;

    // The range of numbers that are taken for yyyymmdd.
    private const int FirstCompact = 1900_00_00;
    private const int EndOfCompact = 2500_00_00;

    private const int CenturyOfShortYears = 2000;

    private const string MonthName = "[A-Za-z]{3,9}";
    private const string Ordinal = "(?:st|nd|rd|th)?";
    private const string FirstPart = "(?<first>[0-9]{1,4}|" + MonthName + ")" + Ordinal;
    private const string SecondPart = "(?<second>[0-9]{1,2}|" + MonthName + ")" + Ordinal;
    private const string ThirdPart = "(?<third>[0-9]{1,4})";

    // A month's name needs no separator, as in 16Mar2026.
    private const string FirstSeparator = "(?<separator>[-/. ]|(?<=[0-9])(?=[A-Za-z])) ?";
    private const string SecondSeparator = "(?:[-/., ] ?|(?<=[A-Za-z]))";

    // A time of day is allowed only if it is midnight, which exports add to every date.
    private const string Zone = "(?:Z|[-+][0-9]{2}:?[0-9]{2})?";
    private const string Midnight = $@"(?:[T ](?:0?0:00(?::00(?:\.0+)?)?{Zone}|12:00(?::00)? AM))?";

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

    private static DateOnly SerialZero => new(1899, 12, 30);

    /// <summary>Reads yyyy-mm-dd quickly.</summary>
    public static DateOnly? ReadIso(ReadOnlySpan<byte> text)
    {
        bool hasIsoForm = text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _];
        return hasIsoForm ? Create(NumberOrZero(text[..4]), NumberOrZero(text[5..7]), NumberOrZero(text[8..])) : null;
    }

    /// <summary>The date for a spreadsheet's serial number or for yyyymmdd. Both are too large to be years.</summary>
    public static DateOnly? FromNumber(double number)
    {
        if (!double.IsInteger(number))
        {
            return null;
        }

        if (number is >= FirstSerial and <= LastSerial)
        {
            return SerialZero.AddDays((int)number);
        }

        if (number is >= FirstCompact and < EndOfCompact)
        {
            int digits = (int)number;
            return Create(year: digits / 1_00_00, month: digits / 1_00 % 1_00, day: digits % 1_00);
        }

        return null;
    }

    public static WrittenDate Read(string text)
    {
        Match parts = Parts().Match(Spelling.Normalise(text));
        if (!parts.Success)
        {
            return default;
        }

        string first = parts.Groups["first"].Value;
        string second = parts.Groups["second"].Value;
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

    /// <summary>Null if there is no such day, as when any part is 0.</summary>
    private static DateOnly? Create(int year, int month, int day)
    {
        bool monthExists = year is >= 1 and <= 9999 && month is >= 1 and <= 12;
        bool dayExists = monthExists && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return dayExists ? new(year, month, day) : null;
    }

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

    [GeneratedRegex($"^{FirstPart}{FirstSeparator}{SecondPart}{SecondSeparator}{ThirdPart}{Midnight}$")]
    private static partial Regex Parts();
}
