using System.Globalization;
using System.Text.Json;
using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Tenors, schedules, times of day and dates that have passed, against the same trade written plainly.
/// </summary>
public class TimeTests
{
    private const string Market = "--spot 100 --rate 5% --vol 20%";
    private const string Option = $"--product vanilla --type call --strike 100 {Market}";
    private const string Year = $"{Option} {Today} --expiry 2027-03-16";
    private const string Asian = $"--product asian --type call --average geometric --strike 100 {Market}";
    private const string Touch = $"--product one-touch --pays cash --upper-barrier 120 --expiry 1 {Market}";

    [Theory]
    [InlineData("--expiry 2W", 14 / 365.0)]
    [InlineData("--expiry 18m", 1.5)]
    [InlineData($"{Today} --expiry 2M", 63 / 365.0)]
    [InlineData($"{Today} --expiry 1805155200", 1)]
    [InlineData($"{Today} --expiry 46462.5", 365.5 / 365)]
    [InlineData($"{Today} --expiry 2026-05-31 --day-count 30/360", 75 / 360.0)]
    [InlineData($"{Today} --expiry 2028-03-16 --day-count act/act", (291 / 365.0) + 1 + (75 / 366.0))]
    [InlineData("--valuation-date 2026-03-16T10:00 --expiry 2026-03-16 --expiry-time 4pm", 0.25 / 365)]
    [InlineData("--valuation-date 2026-03-16T10:00+01:00 --expiry 2026-03-16T10:00-05:00", 0.25 / 365)]
    [InlineData("--valuation-date 2026-03-16T00:00+01:00 --expiry 2026-06-16T00:00+02:00", 92 / 365.0)]
    public void An_expiry_is_so_many_years(string flags, double years) =>
        AssertSame($"{Option} {flags}", string.Create(CultureInfo.InvariantCulture, $"{Option} --expiry {years}"));

    [Theory]
    [InlineData("--expiry 0.6 --fixing-dates quarterly", "--expiry 0.6 --fixing-dates 0.25|0.5|0.6")]
    [InlineData(
        $"{Today} --expiry 3M --fixing-dates monthly",
        $"{Today} --expiry 3M --fixing-dates 2026-04-16|2026-05-18|2026-06-16"
    )]
    [InlineData(
        $"{Today} --expiry 2026-04-01 --fixing-dates Weekly",
        $"{Today} --expiry 2026-04-01 --fixing-dates 2026-03-18|2026-03-25|2026-04-01"
    )]
    [InlineData(
        $"{Today} --expiry 2026-06-16 --fixing-dates 2026-02-16|2026-06-16 --past-fixings 90",
        $"{Today} --expiry 2026-06-16 --fixing-dates 2026-06-16 --past-fixings 90"
    )]
    public void Fixings_are_those_dates(string flags, string plainly) =>
        AssertSame($"{Asian} {flags}", $"{Asian} {plainly}");

    [Fact]
    public void Tenors_and_schedules_roll_over_holidays()
    {
        using var scratch = new Scratch();
        string holidays = scratch.Write(
            "holidays.csv",
            "Closed in 2026\ndate;name\n03/04/2026;Good Friday\n06/04/2026;Easter\n25/12/2026;\n"
        );
        const string Thursday = $"{Asian} --valuation-date 2026-03-27";
        JsonElement result = ToolRun.OneResult(
            $"price {Thursday} --expiry 1W --fixing-dates daily --holidays",
            holidays
        );
        const string Dates = "2026-03-30|2026-03-31|2026-04-01|2026-04-02|2026-04-07";
        Assert.Equal(
            Priced($"{Thursday} --expiry 2026-04-07 --fixing-dates {Dates}").Number("price"),
            result.Number("price")
        );

        string mistyped = scratch.Write("mistyped.csv", "2026-04-03\n2026-04-31\n");
        AssertRefused(ToolRun.OfLine($"price {Year} --holidays", mistyped), "line 2 has no date");
    }

    [Theory]
    [InlineData("down-out --barrier-start 2026-01-16", DownAndOut)]
    [InlineData("down-out --barrier-start 2026-01-16 --barrier-end 2026-02-16", Call)]
    [InlineData("down-out --monitoring-dates 2026-01-16|2026-02-16", Call)]
    [InlineData("down-in --barrier-end 2026-02-16 --rebate 2", 2 * 0.951229424500714)]
    [InlineData("down-in --touched false", DownAndIn)]
    [InlineData("down-in --touched true", Call)]
    [InlineData("down-out --rebate 3 --touched yes", 0)]
    public void A_barrier_ages(string terms, double price) =>
        AssertPrices(ToolRun.OfLine($"price --format jsonl {Year} --barrier 90 --barrier-type {terms}"), price);

    [Theory]
    [InlineData($"{Touch} --paid expiry", 0.951229424500714)]
    [InlineData($"{Touch}", 0)]
    [InlineData(
        "--product rainbow --payoff best-of --expiry 1 --spots 1|1 --vols 0.2|0.2 --correlations 0 --rate 0 "
            + "--lower-barriers 0.5|0.5 --monitoring-dates 1",
        0
    )]
    public void A_touch_leaves_what_is_still_owed(string flags, double price) =>
        AssertPrices(ToolRun.OfLine($"price --format jsonl {flags} --touched true"), price);

    [Fact]
    public void Points_and_dates_that_have_passed_drop_out()
    {
        const string Curved = $"--product vanilla --type call --strike 100 {Today} --expiry 1 --spot 100 --vol 20%";
        AssertPrices(
            ToolRun.OfLine($"price --format jsonl {Curved} --rate-dates 2026-01-16|2027-03-16 --rate-curve 9%|5%"),
            Call
        );

        const string Monitored = $"{Year} --barrier-type down-out --barrier 101 --monitoring-dates";
        AssertSame($"{Monitored} 2026-03-15|2027-03-16", $"{Monitored} 2027-03-16");

        const string Fixed = $"--type call --strike 100 {Market} {Today} --expiry 1 --past-fixings 110";
        AssertSame($"--product shout {Fixed} --shout-dates 2026-01-16", $"--product lookback {Fixed} --fixing-dates 1");
    }

    [Theory]
    [InlineData($"{Year} --exercise bermudan --exercise-dates -0.1|0.5", "must not be negative")]
    [InlineData($"{Year} --barrier-type up-in --barrier 120 --barrier-start 3M --touched true", "still to come")]
    [InlineData($"{Asian} {Today} --expiry 1 --fixing-dates 2026-02-16|1", "one for each of the 1 fixing_dates")]
    [InlineData($"{Option} --valuation-date 9999-12-31 --expiry 1Y", "valuation_date: must be in the years")]
    [InlineData($"{Option} {Today} --expiry 2592000000", "within 200 years")]
    [InlineData($"{Option} --valuation-date 2026-03-16T10:00 --expiry 2026-03-16", "give expiry_time")]
    [InlineData($"{Option} --valuation-date 2026-03-16T10:00 --expiry 2026-03-16T16:00-05:00", "has an offset")]
    public void A_time_that_cannot_be_settled_is_refused(string flags, string message) =>
        AssertRefused(ToolRun.OfLine($"price --format jsonl {flags}"), message);

    [Fact]
    public void A_weekday_must_be_the_dates_own() =>
        AssertRefused(Price(Table.Replace(",1,", ",Mon Mar 16 2027,"), Today), "'Mon Mar 16 2027'");

    private static JsonElement Priced(string flags) => ToolRun.OneResult($"price {flags}");

    private static void AssertSame(string flags, string plainly) =>
        AssertPrices(ToolRun.OfLine($"price --format jsonl {flags}"), Priced(plainly).Number("price"));
}
