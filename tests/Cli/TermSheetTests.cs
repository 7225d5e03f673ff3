using System.Text.Json;
using PdeBinaries.Tests.Terms;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.Cli;

/// <summary>How the tool reads barrier terms, custom contracts and the curves of several assets.</summary>
public sealed class TermSheetTests : IDisposable
{
    private const string Market = "--spot 100 --rate 5% --vol 25% --yield 2%";
    private const string Call = $"--product vanilla --type call --strike 100 --expiry 1 {Market}";
    private const string InAndOut = $"{Call} --barrier-type up-in-down-out --lower-barrier 85 --upper-barrier 120";
    private const string ForwardStart = $"--product forward-start --type call --start-date 0 --expiry 1 {Market}";
    private const string Dated = $"--valuation-date 2026-03-16 --expiry 2027-03-16 {Market}";
    private const string Lapsed = $"--pays cash --upper-barrier 120 --barrier-end 2026-02-02 {Dated}";

    private static readonly Textbook Flat = Textbook.Usual;

    private readonly Scratch scratch = new();

    public static TheoryData<string, double> Aged =>
        new()
        {
            { $"{InAndOut} --touched knocked-out", 0 },
            { $"{InAndOut} --touched knocked-in --knock-out-until knock-in", Flat.Vanilla(1, 100, 1) },
            { $"{Call} --barrier-type up-out --barrier 120 --rebate 3 --touched true", 0 },
            {
                $"{Call} --barrier-type up-out --barrier 120 --rebate 3 --paid expiry --touched true",
                3 * Flat.Discount(1)
            },
            { $"--product no-touch {Lapsed}", Flat.Discount(1) },
            { $"--product one-touch {Lapsed}", 0 },
            { $"--product one-touch {Lapsed} --paid expiry --touched true --delivery 2", Flat.Discount(2) },
        };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Aged))]
    public void A_touched_or_lapsed_barrier_leaves_what_is_still_owed(string flags, double expected) =>
        AssertPrice(expected, ToolRun.OneResult($"price {flags}"));

    [Theory]
    [InlineData($"{InAndOut} --touched true", "touched: must say knocked-in or knocked-out")]
    [InlineData($"{ForwardStart} --strike-ratio 100", "strike_ratio: 100 looks like a percentage")]
    [InlineData($"{InAndOut} --rebate 1", "rebate: could be for the knock-out or for never knocking in")]
    [InlineData($"{Call} --barrier-type up-in --barrier 120 --rebate 1 --paid hit", "paid: must be expiry")]
    [InlineData($"{Call} --barrier-type up-out --barrier 120 --upper-rebate 1", "upper_rebate: ")]
    [InlineData($"{Call} --delivery 0.5", "delivery: must not be before")]
    [InlineData($"{Call} --exercise-start 0.5", "exercise_start: ")]
    [InlineData($"{Call} --quanto-vol 10%", "quanto_")]
    [InlineData($"{Call} --dividend-dates 0.5 --dividend-fractions 1.5", "dividend_fractions")]
    public void Terms_that_do_not_fit_say_why(string flags, string message)
    {
        JsonElement result = ToolRun.OneResult($"price {flags}");
        Assert.Equal("failed", result.Text("status"));
        Assert.Contains(message, result.Text("message"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"product": "custom", "terms": {"at": "1Y", "then": {"sum": [2, 3]}}}""")]
    [InlineData("""{"product": "custom", "terms": "{\"at\": 1, \"then\": 5}"}""")]
    [InlineData("product,terms\ncustom,\"{\"\"at\"\": 1, \"\"then\"\": 5}\"\n")]
    public void Terms_are_an_object_or_text(string book) => AssertPrice(5 * Flat.Discount(1), PriceOnly(book));

    [Theory]
    [InlineData("""{"product": "vanilla", "terms": {"type": "call", "strike": 100, "expiry": 1}}""")]
    [InlineData("product,type,strike,expiry,delivery\nvanilla,call,100,1,physical\n")]
    [InlineData("product,type,strike,expiry,delivery\nvanilla,call,100,1,T+2\n")]
    [InlineData("product,type,strike,expiry,terms,start_date,weights\nvanilla,call,100,1,ISDA,2020-01-01,2\n")]
    public void A_book_may_use_these_names_for_its_own_ends(string book) =>
        AssertPrice(Flat.Vanilla(1, 100, 1), PriceOnly(book));

    [Fact]
    public void A_strike_ratio_may_be_a_percentage() =>
        AssertPrice(Flat.Vanilla(1, 110, 1), ToolRun.OneResult($"price {ForwardStart} --strike-ratio 110%"));

    [Fact]
    public void A_running_average_without_its_weight_is_pointed_out()
    {
        const string Asian = "--product asian --average arithmetic --type call --strike 100 --fixing-dates continuous";
        JsonElement result = ToolRun.OneResult($"price {Asian} --expiry 1 --running-average 120 {Market}");
        Assert.Contains("elapsed is not given", result.Text("message"), StringComparison.Ordinal);
    }

    [Fact]
    public void Several_assets_take_curves_from_flags_or_a_market_file()
    {
        const string Exchange =
            "price --product basket --type call --weights 1|-1 --strike 0 --expiry 1 --correlations 0";
        string markets = scratch.Write(
            "markets.csv",
            "underlying,spot,rate,vol_dates,vol_curve\nA,100,5%,0.5|1,0.2|0.3\nB,90,5%,0.25|1,0.5|0.4\n"
        );
        double margrabe = Black(1, 100, 90, (0.3 * 0.3) + (0.4 * 0.4));

        AssertPrice(margrabe, ToolRun.OneResult($"{Exchange} --underlying A|B --market", markets));
        AssertPrice(
            margrabe,
            ToolRun.OneResult($"{Exchange} --spots 100|90 --rate 5% --vol-dates 0.5|1 --vol-curves 0.2|0.3/0.5|0.4")
        );
    }

    private static JsonElement PriceOnly(string book) =>
        Assert.Single(ToolRun.Price(book, ToolRun.Words(Market)).Results);

    private static void AssertPrice(double expected, JsonElement result)
    {
        Assert.True(result.Text("status") == "ok", result.ToString());
        Assert.Equal(expected, result.Number("price"), result.Number("error") + 1e-11);
    }
}
