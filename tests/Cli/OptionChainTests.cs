using System.Text;
using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Each chain quotes the call at 10.45058357 and the put at 5.57352602, their prices at a volatility of 20%.
/// </summary>
public class OptionChainTests
{
    private const string Flags = "implied - --format jsonl --product vanilla --spot 100 --rate 5% --expiry 1";

    [Theory]
    [InlineData("strike,call,put\n100,10.45058357,5.57352602")]
    [InlineData("Call Bid,Call Ask,Strike,Put Bid,Put Ask\n10.4,10.50116714,100,5.5,5.64705204\n,,110,,")]
    [InlineData("Last,Vol,IV,Strike,Last,Vol,IV\n10.45058357,500,25,100,5.57352602,7,25")]
    [InlineData("Put Options,,Call Options\nLast,Strike,Last.1\n5.57352602,100,10.45058357")]
    [InlineData(
        "As at close,Bid,99,Ask,101\nCalls,Last Sale,Bid,Ask,Strike,Puts,Last Sale,Bid,Ask\n"
            + "C1,9,10.4,10.50116714,100,P1,5.57352602,0,0"
    )]
    [InlineData("C/P,strike,Mid,vol\nC,100,10.45058357,-1\nP,100,5.57352602,x")]
    public void A_chain_gives_a_row_for_each_quote(string chain)
    {
        ToolRun run = ToolRun.Of(Encoding.UTF8.GetBytes(chain), ToolRun.Words(Flags));
        Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        Assert.Equal(2, run.Results.DistinctBy(result => result.Text("id")).Count());
        foreach (JsonElement result in run.Results)
        {
            Assert.Equal(0.2, Assert.Single(result.Items("vols")).GetDouble(), 1e-6);
        }
    }

    [Fact]
    public void A_crossed_quote_is_refused() =>
        Desk.AssertRefused(
            ToolRun.Of("type,strike,bid,ask\nC,100,11,10"u8.ToArray(), ToolRun.Words(Flags)),
            "bid: must not be above ask"
        );

    [Fact]
    public void Only_implied_reads_two_trades_in_a_row() =>
        Desk.AssertPrices(
            Desk.Price(
                Desk.With("call_price,put_price", "1,2").Replace("type,", "").Replace("call,", ""),
                "--type put"
            ),
            Desk.Put
        );
}
