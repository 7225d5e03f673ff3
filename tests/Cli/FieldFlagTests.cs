using System.CommandLine;
using System.Text;
using System.Text.Json;
using PdeBinaries.Cli;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Tests.Cli;

/// <summary>Trade fields as flags, beside the commands' own options.</summary>
public class FieldFlagTests
{
    private const string Market = "--spot 10 --rate 5% --vol 20%";
    private const string Vanilla = $"--product vanilla --type call --strike 10 --expiry 1 {Market}";
    private const string HigherOrder = $"--product higher-order-binary --pays cash {Market}";
    private const string OneDate = $"{HigherOrder} --dates 1 --sides above";
    private const string Reset =
        $"--product reset --type call --strike 10 --reset-dates 0.5 --strikes 8 --expiry 1 {Market}";
    private const string MBinary = $"--product m-binary --assets 1 --dates 1 --powers 1 --expiry 1 {Market}";
    private const int DefaultGrids = 6;

    public static TheoryData<string> BookCommands =>
        [.. Tool.CreateRoot().Subcommands.OfType<BookCommand>().Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(BookCommands))]
    public void No_option_hides_a_field_under_any_of_its_names(string command)
    {
        // A value that would also pass as a count.
        const string Value = "7";
        foreach (FieldInfo field in Fields.All)
        {
            foreach (Product product in ProductsThatTake(field))
            {
                string[] otherFlags = ExampleWithout(field, product);
                foreach (string flag in FlagsOf(field))
                {
                    FieldText[] read = ReadFields([command, .. otherFlags, flag, Value]);
                    Assert.True(
                        read.Contains(new(field, Value)),
                        $"{command} {flag} is not {field.Name} of a {product.Name}"
                    );
                }
            }
        }
    }

    [Theory]
    [InlineData($"{HigherOrder} --dates 0.25|0.5|1 --levels 10|9.5|10.5 --sides above|above|below")]
    [InlineData($"{OneDate} --levels 100")]
    [InlineData($"{OneDate} --levels 8")]
    [InlineData($"--Levels=8 {OneDate}")]
    [InlineData($"{Reset} --levels 8")]
    [InlineData($"{MBinary} --conditions 1 --sides above --levels 8")]
    public void Converge_takes_levels_as_the_field_of_a_trade_that_has_it(string trade)
    {
        JsonElement[] rows = Converge(trade);
        Assert.Equal(DefaultGrids, rows.Length);
        Assert.Equal(ToolRun.OneResult($"price {trade}").Number("price"), rows[^1].Number("price"), 1e-4);
        Assert.Equal(3, Converge($"{trade} --grids 3").Length);
    }

    [Theory]
    [InlineData($"{Vanilla} --grids 3")]
    [InlineData($"{Vanilla} --levels 3")]
    [InlineData($"{Vanilla} --grids 3 --levels 3")]
    [InlineData($"{MBinary} --levels 3")]
    public void Converge_takes_levels_as_the_count_for_any_other_trade(string flags) =>
        Assert.Equal(3, Converge(flags).Length);

    [Fact]
    public void Converge_takes_levels_as_the_count_with_a_book()
    {
        byte[] book = Encoding.UTF8.GetBytes("dates,levels,sides\n1,8,above\n");
        ToolRun run = ToolRun.Of(
            book,
            ToolRun.Words($"converge - {HigherOrder} --levels 3 --scheme cn --format jsonl")
        );
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(3, run.Results.Length);
    }

    [Theory]
    [InlineData($"{Vanilla} --grids 3 --levels 4", "--grids 3 and --levels 4 give different numbers of grids")]
    [InlineData("- --grids 3 --levels 4", "--grids 3 and --levels 4 give different numbers of grids")]
    [InlineData($"{Vanilla} --levels 100", "--levels: must be a whole number from 2 to 16")]
    [InlineData($"{OneDate} --levels 8 --grids 1", "--grids: must be a whole number from 2 to 16")]
    public void A_wrong_count_of_grids_is_explained(string flags, string message) =>
        Sample.AssertUnusable(ToolRun.OfLine($"converge {flags}"), message);

    [Theory]
    [InlineData("--product higher-order-binry --levels 9|11", "did you mean 'higher-order-binary'?")]
    [InlineData($"{MBinary} --sides above --levels 100", "one for each row of conditions")]
    public void A_trade_with_levels_fails_for_its_own_fault(string trade, string message) =>
        Assert.Contains(message, ToolRun.OneResult($"converge {trade}").Text("message"), StringComparison.Ordinal);

    /// <summary>Each product with the field among its terms or, for a field of the market, any one product.</summary>
    private static IEnumerable<Product> ProductsThatTake(FieldInfo field) =>
        Catalogue.Products.Where(product => product.Has(field.Field)).DefaultIfEmpty(Catalogue.Products[0]);

    private static string[] ExampleWithout(FieldInfo field, Product product)
    {
        IEnumerable<string[]> pairs = ToolRun.Words($"--product {product.Name} {product.Example}").Chunk(2);
        return [.. pairs.Where(pair => pair[0] != field.Flag).SelectMany(pair => pair)];
    }

    /// <summary>
    /// The field's name and aliases, with their words joined by hyphens, by underscores and by nothing.
    /// </summary>
    private static IEnumerable<string> FlagsOf(FieldInfo field)
    {
        string[] names = [field.Name, .. field.Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        return names
            .SelectMany(name => new[] { name.Replace('_', '-'), name, Spelling.Fold(name) })
            .Distinct()
            .Select(name => $"--{name}");
    }

    private static FieldText[] ReadFields(string[] arguments)
    {
        ParseResult call = Tool.Parse(Tool.CreateRoot(), arguments);
        return ((BookCommand)call.CommandResult.Command).ReadFields(call);
    }

    /// <summary>The rows of a study with one ladder: a row a grid.</summary>
    private static JsonElement[] Converge(string flags)
    {
        ToolRun run = ToolRun.OfLine($"converge {flags} --scheme cn --format jsonl");
        Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        return run.Results;
    }
}
