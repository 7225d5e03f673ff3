using System.Globalization;
using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Books and results of format version 1, which every later release must go on reading and writing: add to them,
/// never edit them. The trades and prices are reference cases, so they do not come from the tool.
/// </summary>
public class FormatVersionTests
{
    [Theory]
    [InlineData("book.csv")]
    [InlineData("book.jsonl")]
    [InlineData("book.xlsx")]
    public void Old_books_give_the_old_results(string book)
    {
        string[][] expected = [.. File.ReadLines(ToolRun.Beside("Cli", "Format1", "results.csv")).Select(line => line.Split(','))];
        ToolRun run = ToolRun.Of("price", ToolRun.Beside("Cli", "Format1", book), "--tolerance", "1e-4");
        string[][] actual = [.. run.Output.TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(expected[0], actual[0]);
        Assert.Equal(expected.Select(row => (row[0], row[1])), actual.Select(row => (row[0], row[1])));
        Assert.All(expected.Zip(actual).Skip(1), pair =>
            Assert.Equal(Number(pair.First[2]), Number(pair.Second[2]), Number(pair.First[3]) + Number(pair.Second[3]) + 1e-11));
    }

    [Fact]
    public void Json_results_keep_their_keys_and_types()
    {
        static IEnumerable<(string, JsonValueKind)> Shape(JsonElement result) => result.EnumerateObject().Select(field => (field.Name, field.Value.ValueKind));
        var expected = File.ReadLines(ToolRun.Beside("Cli", "Format1", "results.jsonl")).Select(line => JsonSerializer.Deserialize<JsonElement>(line));
        JsonElement[] actual = ToolRun.Of("price", ToolRun.Beside("Cli", "Format1", "book.jsonl"), "--tolerance", "1e-4", "--format", "jsonl").Results;
        Assert.Equal(expected.SelectMany(Shape), actual.SelectMany(Shape));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
