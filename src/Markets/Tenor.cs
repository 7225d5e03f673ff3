using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Markets;

/// <summary>A span of calendar months and days, such as 3M or 2W.</summary>
/// <param name="Months">Whole months; a year is twelve.</param>
/// <param name="Days">Calendar days; a week is seven.</param>
public readonly partial record struct Tenor(int Months, int Days)
{
    internal const int MonthsInYear = 12;
    internal const int DaysInWeek = 7;

    private const double DaysInYear = 365;

    /// <summary>Its length without a calendar, where a month is 1/12 of a year and a day 1/365.</summary>
    public double Years => ((double)Months / MonthsInYear) + (Days / DaysInYear);

    /// <summary>Reads <c>2D</c>, <c>1W</c>, <c>3M</c>, <c>1Y</c>, <c>1Y6M</c>, <c>3 months</c> or <c>O/N</c>.</summary>
    /// <returns>Whether the text is a tenor.</returns>
    public static bool TryParse(string? text, out Tenor tenor)
    {
        Match parts = Parts().Match(text?.Trim() ?? "");
        int overnight = parts.Groups["overnight"].Success ? 1 : 0;
        decimal months = (MonthsInYear * Count("years")) + Count("months");
        decimal days = (DaysInWeek * Count("weeks")) + Count("days") + overnight;
        bool isTenor = parts.Length > 0 && decimal.IsInteger(months);
        tenor = isTenor ? new((int)months, (int)days) : default;
        return isTenor;

        decimal Count(string unit) =>
            parts.Groups[unit] is { Success: true } count
                ? decimal.Parse(count.ValueSpan, CultureInfo.InvariantCulture)
                : 0;
    }

    [GeneratedRegex(
        @"^(?:(?<overnight>o/?n|overnight)|"
            + @"(?:(?<years>[0-9]{1,3}(?:\.[0-9]{1,2})?) ?(?:y|yrs?|years?) ?)?"
            + "(?:(?<months>[0-9]{1,4}) ?(?:m|mos?|mths?|months?) ?)?"
            + "(?:(?<weeks>[0-9]{1,4}) ?(?:w|wks?|weeks?) ?)?"
            + "(?:(?<days>[0-9]{1,5}) ?(?:d|days?))?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Parts();
}
