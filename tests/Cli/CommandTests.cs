using System.Text.Json;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Tests.Cli;

public partial class CommandTests
{
    private const string Call = "--product vanilla --type call --strike 100 --expiry 1 --spot 100 --rate 5%";

    /// <summary>Black and Scholes's price of <see cref="Call"/> at a volatility of 20%.</summary>
    private const double CallPrice = 10.450583572185565;

    public static TheoryData<string> ProductNames => [.. Catalogue.Names.Words];

    [Theory]
    [MemberData(nameof(ProductNames))]
    public void Each_products_example_can_be_pasted(string product)
    {
        string example = ToolRun.Of("products", product).Output.TrimEnd().Split('\n')[^1];
        Assert.Contains(product, ToolRun.Of("products").Output, StringComparison.Ordinal);
        string arguments = example.Trim()["pdebin ".Length..];
        Assert.Equal("ok", ToolRun.OneResult(arguments).Text("status"));
    }

    [Fact]
    public void Every_commands_help_has_an_example()
    {
        string commandList = ToolRun.Of("--help").Output.Split("Commands:")[1].Split("Examples:")[0];
        string[] commands = [.. CommandInHelp().Matches(commandList).Select(match => match.Groups[1].Value)];
        Assert.Contains("check", commands);
        foreach (string command in commands)
        {
            string examples = ToolRun.Of(command, "--help").Output.Split("Examples:")[1];
            Assert.Contains($"  pdebin {command}", examples, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("prise", "did you mean 'price'?")]
    [InlineData("price", "give a book file")]
    [InlineData("price missing.csv", "missing.csv: no such file")]
    [InlineData("price - --yeild 0.1", "did you mean --yield?")]
    [InlineData("price - --scheme crank-nicholson", "did you mean 'crank-nicolson'?")]
    [InlineData("price - --tolerance 0", "--tolerance: must be positive")]
    [InlineData("price - --tolerance NaN", "--tolerance: 'NaN' is not")]
    [InlineData("price - --nodes 2", "--nodes: must be a whole number from 5")]
    [InlineData("price - --threads 0", "--threads: must be")]
    [InlineData("price - --format xml", "--format: 'xml' is not one of")]
    [InlineData("price --spot 1 --spot 2", "--spot")]
    [InlineData("products swap", "'swap' is not one of")]
    public void A_wrong_call_is_explained(string line, string message) =>
        Sample.AssertUnusable(ToolRun.OfLine(line), message);

    [Theory]
    [InlineData("--nodes 400")]
    [InlineData("--steps 200 --scheme tr-bdf2")]
    public void Half_a_fixed_grid_is_enough(string flags)
    {
        JsonElement result = ToolRun.OneResult($"price {Call} --vol 20% {flags}");
        Assert.Equal("pde", result.Text("method"));
        Assert.Equal(CallPrice, result.Number("price"), 0.01);
    }

    [Fact]
    public void Greeks_on_several_assets_are_lists()
    {
        JsonElement result = ToolRun.OneResult(
            "price --product rainbow --payoff best-of --expiry 1 "
                + "--spots 100|90 --vols 0.2|0.3 --correlations 0.5 --rate 0.05 --greeks"
        );

        // The price is homogeneous in the two spots, so Euler's theorem gives it back from the deltas.
        JsonElement[] deltas = result.Items("delta");
        double fromDeltas = (100 * deltas[0].GetDouble()) + (90 * deltas[1].GetDouble());
        Assert.Equal(result.Number("price"), fromDeltas, 1e-3);
        Assert.Equal(JsonValueKind.Number, result.GetProperty("theta").ValueKind);
    }

    [Fact]
    public void Check_passes_the_example_and_shows_both_values()
    {
        ToolRun run = ToolRun.Of("check", ToolRun.Beside("examples", "barrier-binaries.csv"), "--format", "jsonl");
        Assert.Equal(0, run.ExitCode);
        foreach (JsonElement result in run.Results)
        {
            Assert.Equal("ok", result.Text("status"));
            Assert.Equal(result.Number("pde") - result.Number("analytic"), result.Number("difference"));
        }
    }

    [Fact]
    public void Check_fails_a_disagreement_but_not_a_trade_with_one_engine()
    {
        Assert.True(CheckCommand.Agree((1, 1e-6), (1 + 1.5e-6, 1e-6), 1));
        Assert.False(CheckCommand.Agree((1, 1e-6), (1 + 2.5e-6, 1e-6), 1));

        ToolRun run = ToolRun.OfLine(
            "check --format jsonl --product rainbow --payoff best-of --expiry 1 "
                + "--spots 1|1|1 --vols 0.2|0.2|0.2 --correlations 0|0|0 --rate 0"
        );
        Assert.Equal(0, run.ExitCode);
        Assert.Equal("unsupported", run.Results[0].Text("status"));
        Assert.Equal(JsonValueKind.Number, run.Results[0].GetProperty("analytic").ValueKind);
    }

    [Fact]
    public void Replicate_shows_a_call_as_an_asset_binary_less_the_strike_in_bond_binaries()
    {
        JsonElement[] legs = ToolRun.OfLine($"replicate {Call} --vol 20% --format jsonl").Results;
        var terms = legs.Select(leg =>
            ((int)leg.Number("quantity"), (int)leg.Number("power"), leg.Text("conditions")!)
        );
        Assert.Equal([(-100, 0, "X(1) > 100"), (1, 1, "X(1) > 100")], terms.Order());
        Assert.Equal(CallPrice, legs.Sum(leg => leg.Number("value")), 1e-12);

        JsonElement knockedOut = ToolRun.OneResult($"replicate {Call} --vol 20% --barrier-type up-out --barrier 90");
        Assert.Equal(0, knockedOut.Number("value"));
        Assert.Equal("unsupported", ToolRun.OneResult($"replicate {Call} --vol 20% --cev-beta 0.5").Text("status"));
    }

    [Theory]
    [InlineData("fx-book.csv", null)]
    [InlineData("equity-book.jsonl", null)]
    [InlineData("local-volatility-book.csv", "local-volatility.csv")]
    public void The_example_books_are_priced(string book, string? grid)
    {
        string[] gridFlags = grid is null ? [] : ["--local-vol", ToolRun.Beside("examples", grid)];
        ToolRun run = ToolRun.Of(["price", ToolRun.Beside("examples", book), .. gridFlags]);
        Assert.True(run is { ExitCode: 0, Messages: "" }, run.Messages + run.Output);
    }

    [Theory]
    [InlineData("time,50,200\n0,0.2,0.2\n1,20%,20%")]
    [InlineData("A surface\n\n;50;1.200\n16/03/2026;0,2;0,2\n01/06/2027;0,2;0,2;;")]
    public void A_flat_grid_of_local_volatilities_gives_Black_Scholes(string grid)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("grid.csv", grid);
        JsonElement result = ToolRun.OneResult($"price {Call} --valuation-date 2026-03-16 --local-vol", path);
        Assert.Equal(CallPrice, result.Number("price"), 1e-4);
    }

    [Theory]
    [InlineData("time,50,200\n0,0.2", "line 2 has 1 volatilities for 2 prices")]
    [InlineData("time,50,200\n0,20,20", "looks like a percentage")]
    [InlineData("time,200,50\n0,0.2,0.2", "increasing order")]
    [InlineData("time,spot,vol\n0,50,0.2\n0,60,0.2", "needs a heading row")]
    public void A_bad_grid_is_refused(string grid, string message)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("grid.csv", grid);
        Sample.AssertUnusable(ToolRun.OfLine($"price {Call} --local-vol", path), message);
    }

    [GeneratedRegex(@"^  (\w+)", RegexOptions.Multiline)]
    private static partial Regex CommandInHelp();
}
