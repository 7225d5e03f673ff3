using System.Globalization;
using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Books and results of format version 1, which every later release must go on reading and writing: add to them,
/// never edit them. The trades and prices are reference cases, so they do not come from the tool.
/// </summary>
public class FormatVersionTests
{
    private const double Rounding = 1e-11;

    [Theory]
    [InlineData("book.csv")]
    [InlineData("book.jsonl")]
    [InlineData("book.xlsx")]
    public void Old_books_give_the_old_results(string book)
    {
        string[] expectedLines = File.ReadAllLines(Format1("results.csv"));
        string[] actualLines = ToolRun.Of("price", Format1(book), "--tolerance", "1e-4").Output.TrimEnd().Split('\n');
        Assert.Equal(expectedLines[0], actualLines[0]);
        Assert.Equal(expectedLines.Length, actualLines.Length);
        for (int i = 1; i < expectedLines.Length; i++)
        {
            var expected = Row.Parse(expectedLines[i]);
            var actual = Row.Parse(actualLines[i]);
            Assert.Equal(expected.Id, actual.Id);
            Assert.Equal(expected.Status, actual.Status);
            Assert.Equal(expected.Price, actual.Price, expected.Error + actual.Error + Rounding);
        }
    }

    [Fact]
    public void Json_results_keep_their_keys_and_types()
    {
        JsonElement[] expected = ToolRun.ParseJsonLines(File.ReadAllText(Format1("results.jsonl")));
        ToolRun run = ToolRun.Of("price", Format1("book.jsonl"), "--tolerance", "1e-4", "--format", "jsonl");
        Assert.Equal(expected.SelectMany(KeysAndTypes), run.Results.SelectMany(KeysAndTypes));
    }

    private static string Format1(string file) => ToolRun.Beside("Cli", "Format1", file);

    private static IEnumerable<(string, JsonValueKind)> KeysAndTypes(JsonElement result) =>
        result.EnumerateObject().Select(field => (field.Name, field.Value.ValueKind));

    private sealed record Row(string Id, string Status, double Price, double Error)
    {
        public static Row Parse(string line)
        {
            string[] cells = line.Split(',');
            return new(cells[0], cells[1], Number(cells[2]), Number(cells[3]));
        }

        private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
