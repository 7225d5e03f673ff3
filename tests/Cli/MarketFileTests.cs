using System.Text.Json;
using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

public sealed class MarketFileTests : IDisposable
{
    private const string Trades =
        "underlying,product,type,strike,expiry\nEUR/USD,vanilla,call,100,1\nB,vanilla,put,100,1\n";
    private const string Markets = "underlying,spot,rate,vol,yield\nEURUSD,100,5%,20%,3%\nB,100,5%,20%,\n";
    private const string OneTrade = "underlying,product,type,strike,expiry\nB,vanilla,call,100,1\n";

    /// <summary>The price of the call as its volatility rises evenly from 20% to 40%.</summary>
    private const double RisingVolCall = 14.440143265587906;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Markets)]
    [InlineData("Ticker;Last;Rate (%);IV;rf\nEURUSD;100,0;5;0,2;0,03\nB;100;5;0,2;NA\n")]
    [InlineData(
        """
            {"EURUSD": {"spot": 100, "rate": 0.05, "vol": 0.2, "yield": 0.03},
             "B": {"spot": 100, "rate": 0.05, "vol": 0.2}}
            """
    )]
    public void Trades_join_their_markets(string markets) => AssertPrices(Join(Trades, markets), CallWithYield, Put);

    [Theory]
    [InlineData("B,vanilla,call,100,1=>C,vanilla,call,100,1", "'C' is not in")]
    [InlineData("expiry=>expiry,vol&,1\n=>,1,0.2\n", "vol: is given both")]
    [InlineData("B,=>,", "the trade has no underlying")]
    public void A_trade_that_cannot_be_joined_fails(string changes, string message) =>
        AssertRefused(Join(Sample.Edit(OneTrade, changes), Markets), message);

    [Theory]
    [InlineData("EURUSD=>B", "two rows for 'B'")]
    [InlineData("underlying=>name", "has no underlying")]
    [InlineData("yield=>strike", "is a term of a trade")]
    [InlineData("yield=>Borrow&20%,\n=>20%,1%\n", "--map 'Borrow=yield'")]
    [InlineData("yield=>smile&20%,\n=>20%,quotes.csv\n", "'smile'")]
    public void A_market_that_cannot_be_trusted_is_refused(string changes, string message) =>
        AssertRefused(Join(OneTrade, Sample.Edit(Markets, changes)), message);

    [Fact]
    public void A_ticker_may_be_a_number() =>
        AssertPrices(
            Join(OneTrade.Replace("B,", "0700,"), """{"0700": {"spot": 100, "rate": 0.05, "vol": 0.2}}"""),
            Call
        );

    [Fact]
    public void A_trade_on_several_assets_lists_its_underlyings()
    {
        const string Rainbow = "--product rainbow --payoff best-of --expiry 1 --correlations 0.5";
        JsonElement plainly = ToolRun.OneResult(
            $"price {Rainbow} --spots 100|100 --vols 0.2|0.2 --yields 0.03|0 --rate 5%"
        );
        string markets = scratch.Write("market.csv", Markets);
        AssertPrices(
            ToolRun.OfLine($"price --format jsonl {Rainbow} --underlying EURUSD|B --market", markets),
            plainly.Number("price")
        );
    }

    [Theory]
    [InlineData("tenor,80,120\n0D,0.2,0.2\n1Y,0.4,0.4")]
    [InlineData("K,0D,12M\n80,0.2,0.4\n120,0.2,0.4")]
    [InlineData("strike,0,1\n80,0.2,0.4\n120,0.2,0.4")]
    [InlineData("spot,80,120\n0,0.2,0.2\n1,0.4,0.4")]
    [InlineData("T (m),80,120\n0,0.2,0.2\n12,0.4,0.4")]
    [InlineData("Tenors in months\ntime,80,120\n0,0.2,0.2\n12,0.4,0.4")]
    [InlineData("DTE,80,120\n0,0.2,0.2\n365,0.4,0.4")]
    [InlineData("date,80,120\n2025-09-14T12:00,0.1,0.1\n2027-03-16,0.4,0.4")]
    public void A_market_names_a_grid_beside_it_which_may_be_either_way_round(string grid) =>
        AssertPrices(JoinGrid(grid), RisingVolCall);

    [Theory]
    [InlineData(",0.5,1\n80,0.2,0.4\n120,0.2,0.4", "may be transposed")]
    [InlineData("time,80,120\n0,0.2,0.2\n30,0.3,0.3\n180,0.4,0.4", "more like days")]
    [InlineData("time,0.8,1.2\n0,0.3,0.2\n1,0.3,0.2", "far outside")]
    [InlineData("% of spot,80,120\n0,0.3,0.2\n1,0.3,0.2", "is a moneyness")]
    [InlineData("moneyness,80,120\n0,0.3,0.2\n1,0.3,0.2", "is a moneyness")]
    public void A_grid_that_may_be_meant_otherwise_is_refused(string grid, string message) =>
        AssertRefused(JoinGrid(grid), message);

    [Fact]
    public void A_corner_that_names_the_prices_across_the_top_does_not_turn_the_grid() =>
        AssertPrices(
            JoinGrid("spot,80,100,120\n1,0.3,0.2,0.1"),
            JoinGrid("time,80,100,120\n1,0.3,0.2,0.1").Results[0].Number("price")
        );

    [Fact]
    public void The_market_file_is_never_overwritten()
    {
        AssertRefused(Join(Trades, Markets, "--output", scratch["market.csv"]), "is also an input");
        Assert.Equal(Markets, File.ReadAllText(scratch["market.csv"]));
    }

    private ToolRun Join(string trades, string markets, params string[] flags) =>
        ToolRun.Price(trades, ["--market", scratch.Write("market.csv", markets), .. flags]);

    private ToolRun JoinGrid(string grid)
    {
        scratch.Write("grid.csv", grid);
        return Join(
            OneTrade,
            "underlying,valuation_date,spot,rate,local_vol\nB,2026-03-16,100,5%,grid.csv\n",
            "--tolerance",
            "1e-4"
        );
    }
}
