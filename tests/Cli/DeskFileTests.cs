using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// The reference cases of books as people save them. Each gives the values that are wanted, a pattern that a refusal
/// must match, or both if either will do.
/// </summary>
public class DeskFileTests
{
    private static readonly JsonElement[] Cases = ToolRun.ParseJsonLines(File.ReadAllText(DeskFile("cases.jsonl")));

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Text("id")!)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_book_is_read_rightly_or_refused_for_the_right_reason(string name)
    {
        JsonElement example = Cases.Single(each => each.Text("id") == name);
        ToolRun run = Run(example);
        if (run.ExitCode != 0)
        {
            Assert.True(example.TryGetProperty("refuse", out JsonElement pattern), run.Messages + run.Output);
            Assert.Matches(
                $"(?i){pattern.GetString()}",
                run.Messages + string.Concat(run.Results.Select(row => row.Text("message")))
            );
            return;
        }

        foreach (JsonProperty column in example.GetProperty("want").EnumerateObject())
        {
            double[] wanted = [.. column.Value.EnumerateArray().Select(value => value.GetDouble())];
            double[] got =
            [
                .. run.Results.Select(row =>
                    column.Name == "vols" ? Assert.Single(row.Items("vols")).GetDouble() : row.Number(column.Name)
                ),
            ];
            Assert.Equal(wanted, got, (first, second) => Math.Abs(first - second) <= (5e-5 * Math.Abs(first)) + 1e-6);
        }
    }

    [Theory]
    [InlineData("serial-1900.xls")]
    [InlineData("serial-1904.xls")]
    public void An_xls_serial_number_counts_from_its_workbooks_year(string file) =>
        Desk.AssertPrices(
            ToolRun.Price(File.ReadAllBytes(DeskFile(file)), ToolRun.Words(Desk.Today)),
            Desk.CallWithYield
        );

    [Fact]
    public void An_xls_formula_gives_its_result_or_its_error()
    {
        JsonElement[] results = ToolRun.Price(File.ReadAllBytes(DeskFile("formulas.xls"))).Results;
        Assert.Equal(Desk.CallWithYield, results[0].Number("price"), 1e-12);
        Assert.Equal(Desk.Call, results[1].Number("price"), 1e-12);
        Assert.StartsWith("yield: '#N/A'", results[2].Text("message"), StringComparison.Ordinal);
    }

    [Fact]
    public void One_strict_workbook_holds_markets_and_trades_with_times_of_day()
    {
        string path = DeskFile("strict-market-and-trades.xlsx");
        ToolRun run = ToolRun.OfLine("price --format jsonl --valuation-date 2026-03-16T10:00", path, "--market", path);
        Desk.AssertPrices(run, Desk.SixHourCall, Desk.SixHourCall);
    }

    private static string DeskFile(string name) => ToolRun.Beside("Cli", "DeskFiles", name);

    private static ToolRun Run(JsonElement example)
    {
        using var scratch = new Scratch();
        foreach (JsonProperty file in example.GetProperty("files").EnumerateObject())
        {
            scratch.Write(file.Name, file.Value.GetString()!);
        }

        IEnumerable<string> arguments = example
            .Items("args")
            .Select(argument => argument.GetString()!)
            .Select(word => Array.Find([scratch[word], DeskFile(word)], File.Exists) ?? word);
        return ToolRun.Of([.. arguments, "--format", "jsonl"]);
    }
}
