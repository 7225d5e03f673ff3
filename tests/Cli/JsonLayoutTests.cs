using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

/// <summary>JSON books that are more than an array of flat trades. Single quotes stand for double ones.</summary>
public class JsonLayoutTests
{
    private const string Terms = "'product':'vanilla','type':'call','strike':100,'expiry':1";
    private const string Market = "'spot':100,'rate':0.05,'vol':0.2";
    private const string Trade = "{" + Terms + "," + Market + "}";
    private const string Keys = "['product','type','strike','expiry','spot','rate','vol','yield']";
    private const string Values = "['vanilla','call',100,1,100,0.05,0.2,NaN]";
    private const string FlatFlags = "--product vanilla --expiry 1 --spot 100 --rate 5% --vol 20%";

    [Theory]
    [InlineData("{'name':'x','data':{'trades':[" + Trade + "]}}", "1", Call)]
    [InlineData("{'trades':[" + Trade + "],'dividendYield':0.03}", "1", CallWithYield)]
    [InlineData("{'market':{" + Market + ",'rf':0.03},'book':[{" + Terms + "}]}", "1", CallWithYield)]
    [InlineData("{" + Terms + ",'market':{" + Market + ",'yield':0.03}}", "1", CallWithYield)]
    [InlineData("{'books':[{'name':'x','trades':[" + Trade + "]}]}", "1", Call)]
    [InlineData("{" + Terms + "," + Market + ",'risk':{'dividend':3,'yield':2}}", "1", Call)]
    [InlineData("{" + Terms + "," + Market + ",'underlying':[{'name':'A'}]}", "1", Call)]
    [InlineData("{'a':" + Trade + "}", "a", Call)]
    [InlineData("{'columns':" + Keys + ",'index':['a'],'data':[" + Values + "]}", "a", Call)]
    [InlineData("{'schema':{'fields':[{'name':'spot','type':'number'}]},'data':[" + Trade + "]}", "1", Call)]
    [InlineData("[" + Keys + "," + Values + "]", "1", Call)]
    [InlineData("{" + Terms + "," + Market + ",'history':[" + Trade + "," + Trade + "]}", "1", Call)]
    [InlineData("{" + Terms + "," + Market + ",'underlying':{'name':'x'},'quantity':[1]}", "1", Call)]
    public void The_trade_is_found(string json, string id, double price)
    {
        ToolRun run = PriceJson(json);
        AssertPrices(run, price);
        Assert.Equal(id, run.Results[0].Text("id"));
    }

    [Theory]
    [InlineData("{'type':['call','put'],'strike':[100,100]}")]
    [InlineData("{'type':{'0':'call','1':'put'},'strike':{'1':100,'0':100}}")]
    [InlineData("{'calls':[{'strike':100,'bid':1}],'puts':[{'strike':100,'bid':1}]}")]
    public void Columns_and_groups_keep_their_order(string json) => AssertPrices(PriceJson(json, FlatFlags), Call, Put);

    [Theory]
    [InlineData("'borrowRate':0.01", "--map 'borrowRate=yield'")]
    [InlineData("'extra':{'yield':0.03}", "--map 'extra.yield=yield'")]
    [InlineData("'features':[{'barrier':120}]", "features[].barrier")]
    [InlineData("'units':{'expiry':'days'}", "units.expiry")]
    [InlineData("'underlying':[{'rf':0.03}]", "underlying[].rf")]
    [InlineData("'details':{'rf':0.03}", "details.rf")]
    [InlineData("'barriers':[{'level':90}]", "barriers")]
    public void A_key_that_may_be_a_term_is_refused(string member, string message) =>
        AssertRefused(PriceJson($"{{{Terms},{Market},{member}}}"), message);

    [Fact]
    public void Two_keys_beside_the_trades_must_agree() =>
        AssertRefused(
            PriceJson($"{{'rf':0.03,'divYld':0.01,'trades':[{Trade}]}}"),
            "'rf' and 'divYld' give different values"
        );

    [Fact]
    public void A_deep_wrapper_is_searched_once_and_a_stray_item_fails_alone()
    {
        const int Depth = 28;
        string json = string.Concat(Enumerable.Repeat("{'a':", Depth)) + $"[{Trade},5]" + new string('}', Depth);
        Assert.Equal(["ok", "failed"], PriceJson(json).Results.Select(result => result.Text("status")));
    }

    [Fact]
    public void A_very_long_wrapped_array_streams_and_takes_only_the_fields_before_it()
    {
        const int Count = 10;
        string padded = $"{{{Terms},{Market},'note':'{new string('x', 900_000)}'}}";
        string trades = $"'trades':[{string.Join(',', Enumerable.Repeat(padded, Count))}]";
        AssertPrices(PriceJson($"{{'rf':0.03,{trades},'count':10}}"), [.. Enumerable.Repeat(CallWithYield, Count)]);
        AssertRefused(PriceJson($"{{{trades},'rf':0.03}}"), "too late to be read");
    }

    private static ToolRun PriceJson(string json, string flags = "") => Price(json.Replace('\'', '"'), flags);
}
