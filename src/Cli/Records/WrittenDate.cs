using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>A calendar date as people type it.</summary>
/// <param name="DayFirst">The date if days come before months; null if it cannot be read so.</param>
/// <param name="MonthFirst">The date if months come before days; null if it cannot be read so.</param>
internal readonly partial record struct WrittenDate(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    private const int FirstSerial = 20_000, LastSerial = 150_000;

    /// <summary>The order that this date proves, if it can be read in one way only.</summary>
    public DateOrder? Proves => DayFirst.HasValue == MonthFirst.HasValue ? null : DayFirst.HasValue ? DateOrder.DayFirst : DateOrder.MonthFirst;

    /// <summary>Reads yyyy-mm-dd quickly.</summary>
    public static DateOnly? ReadIso(ReadOnlySpan<byte> text) =>
        text is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _] ? Create(Digits(text[..4]), Digits(text[5..7]), Digits(text[8..])) : null;

    /// <summary>The date for a spreadsheet's serial number or for yyyymmdd. Both are far too large to be years.</summary>
    public static DateOnly? FromNumber(double number) => !double.IsInteger(number) ? null
        : number is >= FirstSerial and <= LastSerial ? new DateOnly(1899, 12, 30).AddDays((int)number)
        : number is >= 1900_00_00 and < 2500_00_00 ? Create((int)number / 1_00_00, (int)number / 1_00 % 1_00, (int)number % 1_00)
        : null;

    public static WrittenDate Read(string text)
    {
        Match parts = Parts().Match(Spelling.Narrow(text));
        if (!parts.Success)
        {
            return default;
        }

        (string first, string second, string third) = (parts.Groups["first"].Value, parts.Groups["second"].Value, parts.Groups["third"].Value);
        if (first.Length == 4 && char.IsAsciiDigit(first[0]))
        {
            DateOnly? date = Create(Number(first), Month(second), Number(third));
            return new(date, date);
        }

        int year = third.Length == 4 ? Number(third) : third.Length == 2 ? 2000 + Number(third) : 0;
        DateOnly? dayFirst = Create(year, Month(second), Number(first)), monthFirst = Create(year, Month(first), Number(second));
        if (char.IsAsciiLetter(first[0]) || char.IsAsciiLetter(second[0]))
        {
            return new(dayFirst ?? monthFirst, dayFirst ?? monthFirst);
        }

        // 26-03-16 may as well start with its year, and nobody puts the month first between points.
        string separator = parts.Groups["separator"].Value;
        return third.Length == 2 && separator == "-" ? default : separator == "." && dayFirst.HasValue ? new(dayFirst, dayFirst) : new(dayFirst, monthFirst);
    }

    private static DateOnly? Create(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new(year, month, day) : null;

    private static int Digits(ReadOnlySpan<byte> text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static int Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static int Month(string text) => char.IsAsciiDigit(text[0])
        ? Number(text)
        : 1 + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));

    // A time of day is allowed only if it is midnight, as exports add to every date.
    [GeneratedRegex(@"^(?<first>[0-9]{1,4}|[A-Za-z]{3,9})(?:st|nd|rd|th)?(?<separator>[-/. ]|(?<=[0-9])(?=[A-Za-z])) ?(?<second>[0-9]{1,2}|[A-Za-z]{3,9})(?:st|nd|rd|th)?(?:[-/., ] ?|(?<=[A-Za-z]))(?<third>[0-9]{1,4})"
        + @"(?:[T ](?:0?0:00(?::00(?:\.0+)?)?(?:Z|[-+][0-9]{2}:?[0-9]{2})?|12:00(?::00)? AM))?$")]
    private static partial Regex Parts();
}
