using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>A calendar date, and a time on it. A date alone is its midnight.</summary>
internal readonly record struct Moment(DateOnly Date, ClockTime Time = default)
{
    // The spreadsheet serial numbers that are taken for dates: from 1954 to 2310.
    private const int FirstSerial = 20_000;
    private const int LastSerial = 150_000;

    // The range of numbers that are taken for yyyymmdd.
    private const int FirstCompact = 1900_00_00;
    private const int EndOfCompact = 2500_00_00;

    // The Unix times that are taken for dates: from 1979 to 2286.
    private const double FirstUnixSecond = 3e8;
    private const double EndOfUnixSeconds = 1e10;

    /// <summary>Unix times come in seconds, or in thousandths, millionths or billionths of one.</summary>
    private static readonly double[] UnixUnitsPerSecond = [1, 1e3, 1e6, 1e9];

    /// <summary>Whether it has no time but the midnight that exports add to every date.</summary>
    public bool IsBareDate => Time.OfDay == TimeOnly.MinValue;

    /// <summary>Whether a text is a number that stands for a date.</summary>
    public static bool IsDateNumber(string text) =>
        Numeral.Read(text).WithPoint is { } number && FromNumber(number) is not null;

    public static Moment Of(DateTime time, TimeSpan? offset = null) =>
        new(DateOnly.FromDateTime(time), new(TimeOnly.FromDateTime(time), offset));

    /// <summary>
    /// The moment of a spreadsheet's serial number, of yyyymmdd or of a Unix time. All are too large to be years.
    /// </summary>
    public static Moment? FromNumber(double number, bool countsFrom1904 = false)
    {
        if (!(number >= FirstSerial))
        {
            return null;
        }

        if (number <= LastSerial)
        {
            DateTime serialZero = countsFrom1904 ? new(1904, 1, 1) : new(1899, 12, 30);
            return Of(serialZero.AddSeconds(Math.Round(number * TimeSpan.SecondsPerDay)));
        }

        if (number is >= FirstCompact and < EndOfCompact && double.IsInteger(number))
        {
            int digits = (int)number;
            DateOnly? date = WrittenDate.Create(
                year: digits / 1_00_00,
                month: digits / 1_00 % 1_00,
                day: digits % 1_00
            );
            return date is { } day ? new(day) : null;
        }

        // pandas writes a span of whole days in milliseconds, which could pass for a date in seconds.
        if (number < EndOfUnixSeconds && number % TimeSpan.MillisecondsPerDay == 0)
        {
            return null;
        }

        foreach (double unitsPerSecond in UnixUnitsPerSecond)
        {
            if (number / unitsPerSecond is >= FirstUnixSecond and < EndOfUnixSeconds and var seconds)
            {
                return Of(DateTime.UnixEpoch.AddSeconds(Math.Round(seconds)), offset: TimeSpan.Zero);
            }
        }

        return null;
    }
}

/// <summary>A time of day, and its offset from UTC if one was written.</summary>
internal readonly partial record struct ClockTime(TimeOnly OfDay, TimeSpan? Offset)
{
    /// <summary>Hours need minutes, am or pm, so that no plain number is a time.</summary>
    public const string Pattern =
        @"(?<hour>[0-9]{1,2})(?=:| ?[AaPp][Mm])(?::(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9](?:\.[0-9]{1,9})?))?)?"
        + "(?: ?(?<half>[AaPp])[Mm])?"
        + "(?: ?(?<utc>Z|UTC|GMT))?(?: ?(?<sign>[-+])(?<zoneHour>0?[0-9]|1[0-4])(?::?(?<zoneMinute>[0-5][0-9]))?)?";

    private const int HoursInHalfDay = 12;

    /// <summary>Reads a time such as 16:00, 4pm or 10:00-05:00; null if it is not one.</summary>
    public static ClockTime? Read(string text) =>
        Whole().Match(Spelling.Normalise(text)) is { Success: true } parts ? From(parts) : null;

    /// <summary>
    /// The time in a match of <see cref="Pattern"/>: midnight if it has none, and null if no such exists.
    /// </summary>
    public static ClockTime? From(Match parts)
    {
        double hour = Number("hour");
        if (parts.Groups["half"] is { Success: true } half)
        {
            if (hour > HoursInHalfDay)
            {
                return null;
            }

            hour = (hour % HoursInHalfDay) + (half.Value is "P" or "p" ? HoursInHalfDay : 0);
        }

        TimeSpan ofDay = Span(hour, Number("minute")) + TimeSpan.FromSeconds(Number("second"));
        TimeSpan ahead = Span(Number("zoneHour"), Number("zoneMinute"));
        TimeSpan offset = parts.Groups["sign"].Value == "-" ? -ahead : ahead;
        bool hasOffset = parts.Groups["utc"].Success || parts.Groups["sign"].Success;
        return ofDay.Days == 0 ? new(TimeOnly.FromTimeSpan(ofDay), hasOffset ? offset : null) : null;

        double Number(string group) =>
            parts.Groups[group] is { Success: true } digits
                ? double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture)
                : 0;
    }

    private static TimeSpan Span(double hours, double minutes) =>
        TimeSpan.FromHours(hours) + TimeSpan.FromMinutes(minutes);

    [GeneratedRegex($"^{Pattern}$")]
    private static partial Regex Whole();
}
