using static PdeBinaries.Tests.Cli.Sample;

namespace PdeBinaries.Tests.Cli;

public class JsonBookTests
{
    private const string Array = $"[{FirstJson},{SecondJson}]";

    [Theory]
    [InlineData(JsonLines, "\n=>\r\n")]
    [InlineData(JsonLines, "}\n=>},\n\n// next\n")]
    [InlineData(JsonLines, ", \"=>,\n  \"")]
    [InlineData(JsonLines, "5800=>\"5800\"&0.17=>\"17%\"&[0.125, 0.5]=>[\"0.125\", 0.5,]")]
    [InlineData(JsonLines, "[0.125, 0.5]=>\"0.125 | 0.5\"&\"vol\"=>\"Volatility\"&\"call\"=>\" \\u0043all \"")]
    [InlineData(JsonLines, "\"spot\"=>\"barrier\": null, \"rebate\": \"\", \"dates\": [], \"spot\"")]
    [InlineData(Array, "[{=>[{")]
    [InlineData(Array, "\"a\"=>\"}\\\"]//\" /* } */")]
    [InlineData(Array, "[{=>/* a book,\n of two */\n[ // first\n{&}]=>,},\n]\n")]
    [InlineData(Array, "[{=>```json\n[{&}]=>}]\n```\n")]
    public void A_book_saved_another_way_gives_the_same_prices(string book, string changes) =>
        AssertPriced(ToolRun.Price(Edit(book, changes)));

    [Fact]
    public void The_users_own_keys_are_passed_over_with_one_warning()
    {
        ToolRun run = ToolRun.Price(Edit(JsonLines, "\"spot\"=>\"desk\": {\"spot\": [1]}, \"spot\""));
        AssertPriced(run);
        Assert.Contains("'desk'", Assert.Single(run.Messages.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.17}=>0.17", "line 1")]
    [InlineData("0.17=>NaN", "vol: is required")]
    [InlineData("0.17=>.17", "vol: is not valid JSON in line 1")]
    [InlineData("0.17}=>0.17} {}", "line 1 is not valid JSON")]
    [InlineData("0.17=>0.17, \"vol\": 0.2", "vol: is given twice")]
    [InlineData("0.17=>[0.17]", "vol: must be one value")]
    [InlineData("0.17=>{}", "vol: cannot be a JSON object")]
    [InlineData("0.17=>true", "vol: 'true' is not")]
    [InlineData("0.17=>20", "vol: 20 looks like a percentage")]
    [InlineData("\"continuous\"=>[0.1, null]", "fixing_dates: 'null'")]
    [InlineData("\"yield\": -=>\"yeild\": -", "'yeild' looks like a misspelling of 'yield'")]
    [InlineData("\"a\"=>\"\\ud800\"", "id: is not valid JSON")]
    public void A_broken_line_fails_its_own_trade(string changes, string message) =>
        AssertFirstFails(ToolRun.Price(Edit(JsonLines, changes)), message);

    [Theory]
    [InlineData("{\"x\":", "}", 33, "limit of 32 deep")]
    [InlineData("[", "]", 1033, "depth of 1032")]
    public void A_line_that_nests_too_deeply_fails_its_own_trade(string open, string close, int depth, string message)
    {
        string nested =
            string.Concat(Enumerable.Repeat(open, depth)) + "1" + string.Concat(Enumerable.Repeat(close, depth));
        AssertFirstFails(ToolRun.Price(Edit(JsonLines, $"0.17=>0.17, \"x\": {nested}")), message);
    }

    [Theory]
    [InlineData("0.17=>-Infinity", "vol: '-Infinity' is not a finite number")]
    [InlineData("0.17=>\n17%", "vol: is not valid JSON in line 2")]
    [InlineData(FirstJson + "=>null", "line 1 is not a JSON object")]
    public void A_broken_item_of_an_array_fails_its_own_trade(string changes, string message) =>
        AssertFirstFails(ToolRun.Price(Edit(Array, changes)), message);

    [Fact]
    public void A_document_that_is_cut_short_is_unusable()
    {
        AssertUnusable(ToolRun.Price($"[\n{FirstJson},\n{SecondJson[..50]}"), "line 3 is not valid JSON");
        AssertUnusable(ToolRun.Price($"[\n{FirstJson},\n{SecondJson}\n"), "is not valid JSON");
    }

    [Theory]
    [InlineData("[", ",\n", "]")]
    [InlineData("", "\n", "")]
    public void A_long_book_keeps_its_order_on_any_number_of_threads(string start, string separator, string end)
    {
        const int Count = 6000;
        var trades = Enumerable.Range(0, Count).Select(i => Edit(FirstJson, $"\"id\": \"a\", =>&5800=>{5000 + i}"));
        string book = start + string.Join(separator, trades) + end;
        ToolRun run = ToolRun.Price(book, "--threads", "1");
        IEnumerable<string> rowNumbers = Enumerable.Range(1, Count).Select(number => $"{number}");
        Assert.Equal(rowNumbers, run.Results.Select(result => result.Text("id")));

        // This trade has the sample's own strike.
        Assert.Equal(Prices[0], run.Results[800].Number("price"));
        Assert.Equal(run, ToolRun.Price(book, "--threads", "5"));
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        AssertUnusable(
            ToolRun.Price($"{FirstJson}\n{{\"id\": \"{new string('x', 3_000_000)}"),
            "line 2 is longer than the limit"
        );
}
