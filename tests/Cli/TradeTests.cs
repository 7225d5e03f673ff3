using System.Text.Json;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Cli;

public class TradeTests
{
    private const string FlatMarket = "--spot 100 --rate 0.05 --vol 0.2";
    private const string Put = "--product vanilla --type put --strike 100";
    private const string Flat = $"{Put} --expiry 1 {FlatMarket}";
    private const string Dated = $"{Put} --valuation-date 2026-03-16 --spot 100 --rate 0.05";
    private const string Rainbow =
        "--product rainbow --payoff best-of --expiry 1 --spots 100|90 --vols 0.2|0.3 --correlations 0.5";

    [Theory]
    [InlineData($"{Put} --expiry 1 --spot 100 --rate 0.05 --vol -0.2", "vol: must not be negative, but is -0.2")]
    [InlineData($"--product vanilla --type put --expiry 1 {FlatMarket}", "strike: is required")]
    [InlineData($"--product binray {FlatMarket}", "did you mean 'binary'?")]
    [InlineData($"{Flat} --barrier-type up-ot --barrier 120", "did you mean 'up-out'?")]
    [InlineData($"{Flat} --width 1", "width: is not used by product vanilla")]
    [InlineData($"{Flat} --barrier 120", "barrier: is used only with a barrier_type")]
    [InlineData($"{Flat} --rebate 1", "rebate: needs barrier_type")]
    [InlineData($"{Flat} --barrier-type cross-out --barrier 120", "barrier_start: is required")]
    [InlineData($"{Flat} --exercise bermudan", "exercise_dates: is required")]
    [InlineData($"{Flat} --exercise-dates 0.5", "exercise_dates: is used only when exercise is bermudan")]
    [InlineData($"{Flat} --rate-dates 1 --rate-curve 0.05", "rate: conflicts with rate_curve")]
    [InlineData($"{Flat} --vol-dates 1", "vol_curve: is required with vol_dates")]
    [InlineData($"{Flat} --dividend-dates 0.5", "dividend_amounts: is required")]
    [InlineData($"{Flat} --vols 0.2", "vols: is used only by a rainbow")]
    [InlineData(
        $"{Put} --expiry 2026-09-16 {FlatMarket}",
        "expiry: '2026-09-16' is a calendar date, which needs valuation_date"
    )]
    [InlineData(
        $"{Dated} --vol 0.2 --expiry 1-Jan-2026",
        "expiry: must not be before valuation_date (2026-03-16), but is 1-Jan-2026"
    )]
    [InlineData(
        $"{Dated} --vol 0.2 --expiry 2026-09-16 --exercise bermudan --exercise-dates 2026-10-01",
        "must not be after expiry (2026-09-16), but is 2026-10-01"
    )]
    [InlineData(
        $"{Dated} --expiry 1 --vol-dates 2026-05-28|2026-06-16 --vol-curve 0.2|0.1",
        "between dates 2026-05-28 and 2026-06-16 is negative: volatility falls from 0.2 to 0.1"
    )]
    [InlineData(
        $"--product binary --type put --pays asset --cash 5 --strike 100 --expiry 1 {FlatMarket}",
        "cash: is used only when pays is cash"
    )]
    [InlineData($"{Rainbow} --rate 0.05 --yield 0.01", "yield: is used only on one asset; with several, give yields")]
    [InlineData(
        $"--product m-binary --assets 1.5 --dates 1 --powers 1 --expiry 1 {FlatMarket}",
        "assets: must be whole numbers"
    )]
    public void An_invalid_trade_names_its_field_and_the_cause(string flags, string message)
    {
        JsonElement result = Price(flags);
        Assert.Equal("failed", result.Text("status"));
        Assert.Contains(message, result.Text("message"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--rate 0.05 --dividend-dates 0.5 --dividend-fractions 0.01")]
    [InlineData("--rate 0.05 --dividend-dates 0.5 --dividend-amounts 1")]
    [InlineData("--rate 0.05 --cev-beta 0.5")]
    public void A_market_beyond_curves_on_several_assets_is_unsupported(string flags) =>
        Assert.Equal("unsupported", Price($"{Rainbow} {flags}").Text("status"));

    [Theory]
    [InlineData("Up-and-Out")]
    [InlineData("UpOut")]
    [InlineData("UP_OUT")]
    public void Words_take_any_spelling(string word) =>
        Assert.Equal(BarrierType.UpOut, Words.BarrierTypes[Words.BarrierTypes.Find(word)]);

    [Fact]
    public void A_percent_sign_gives_any_volatility()
    {
        const string Flags =
            "--product asian --type put --average geometric --fixing-dates continuous "
            + "--strike 100 --expiry 0.01 --spot 100 --rate 500%";
        Contract asian = Asian.ContinuousGeometric(OptionType.Put, 100, 0.01);
        double expected = Pricer.Price(asian, new Market(spot: 100, rate: 5, volatility: 20)).Value;
        Assert.Equal(expected, Price($"{Flags} --volatility=2000%").Number("price"));
    }

    [Fact]
    public void A_flag_fills_a_field_that_the_book_leaves_out_but_never_overrides_one()
    {
        string undatedBook = Sample.Edit(Sample.Csv, "valuation_date,=>&2026-03-16,=>");
        Sample.AssertPriced(ToolRun.Price(undatedBook, "--valuation-date", "16-Mar-2026"));

        ToolRun givenTwice = ToolRun.Price(Sample.Csv, "--vol", "0.3");
        Assert.Contains("vol: is given both in the book and by --vol", givenTwice.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_tables_match_their_enums()
    {
        Assert.Equal(
            Enum.GetNames<Field>().Select(Spelling.Fold),
            Fields.All.Select(field => Spelling.Fold(field.Name))
        );
        Assert.Equal(Enum.GetValues<Field>(), Fields.All.Select(field => field.Field));
        foreach (Scheme scheme in Enum.GetValues<Scheme>())
        {
            Assert.Equal(Spelling.Fold($"{scheme}"), Spelling.Fold(PricingFlags.Schemes.WordFor(scheme)));
        }

        foreach (ObstacleSolver solver in Enum.GetValues<ObstacleSolver>())
        {
            Assert.Equal(Spelling.Fold($"{solver}"), PricingFlags.Obstacles.WordFor(solver));
        }
    }

    private static JsonElement Price(string flags) => ToolRun.OneResult($"price {flags}");
}
