using System.Text;
using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

public class StudyCommandTests
{
    private const string BinaryWithoutVol =
        "--product binary --type put --pays cash --strike 10 --expiry 1 --spot 10.5 --rate 5%";
    private const string Binary = $"{BinaryWithoutVol} --vol 10%";
    private const string Put =
        "--product vanilla --type put --exercise american --strike 100 --expiry 1 --spot 100 --rate 5% --vol 20%";

    [Fact]
    public void Premium_gives_the_reference_parts_and_slopes()
    {
        string references = File.ReadAllText(ToolRun.Beside("Reference", "premium.jsonl"));
        foreach (JsonElement expected in ToolRun.ParseJsonLines(references))
        {
            byte[] trade = Encoding.UTF8.GetBytes(expected.GetProperty("trade").GetRawText());
            string times = string.Join(
                '|',
                expected.Items("slope").Select(slope => slope.GetProperty("time").GetRawText())
            );
            JsonElement result = ToolRun.Of(trade, "premium", "-", "--format", "jsonl", "--at", times).Results.Single();

            Assert.Equal("ok", result.Text("status"));
            string[] parts = ["price", "european", "carry", "local_time"];
            foreach (string part in parts)
            {
                Assert.Equal(expected.Number(part), result.Number(part), result.Number(part + "_error") + 1e-10);
            }

            Assert.Equal(Slopes(expected), Slopes(result), (one, other) => Math.Abs((one / other) - 1) < 1e-7);
        }

        static IEnumerable<double> Slopes(JsonElement result) =>
            result.Items("slope").Select(slope => slope.Number("value"));
    }

    [Fact]
    public void Boundary_leaves_an_open_end_empty()
    {
        string[] lines = ToolRun.OfLine($"boundary {Put} --at 0").Output.Split('\n');

        Assert.Equal("id,status,time,lower,upper,error,second_spot,message", lines[0]);
        Assert.StartsWith("1,ok,0,,80.87", lines[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Converge_has_a_row_for_each_scheme_and_grid()
    {
        ToolRun run = ToolRun.OfLine($"converge {Binary} --scheme cn|tr-bdf2 --nodes 41 --levels 3 --format jsonl");
        JsonElement[] rows = run.Results;

        Assert.Equal(["crank-nicolson", "tr-bdf2"], rows.Select(row => row.Text("scheme")).Distinct());
        Assert.Equal(
            [(41.0, 20.0), (81, 40), (161, 80)],
            rows[..3].Select(row => (row.Number("nodes"), row.Number("steps")))
        );
        Assert.Equal(2, rows[2].Number("order"), 0.1);
        Assert.All(rows, row => Assert.Equal("formula", row.Text("reference")));
    }

    [Fact]
    public void Implied_lists_the_roots_or_fails_the_trade()
    {
        // The quote is the Black-Scholes price at 10%.
        ToolRun found = ToolRun.OfLine($"implied {BinaryWithoutVol} --quote 0.16565420691258 --format jsonl");
        Assert.Equal(0, found.ExitCode);
        Assert.Equal(0.1, Assert.Single(found.Results[0].Items("vols")).GetDouble(), 1e-9);

        ToolRun outOfReach = ToolRun.OfLine($"implied {Binary} --quote 2 --format jsonl");
        Assert.Equal(1, outOfReach.ExitCode);
        Assert.Contains("can be reached", outOfReach.Results[0].Text("message"), StringComparison.Ordinal);

        JsonElement withoutQuote = ToolRun.OneResult($"implied {Binary}");
        Assert.StartsWith("quote:", withoutQuote.Text("message"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"plot {Binary} --greek gamma --output", "gamma")]
    [InlineData($"premium {Binary} --exercise american --plot", "local time")]
    [InlineData($"boundary {Put} --tolerance 1e-4 --plot", "upper boundary")]
    [InlineData($"converge {Binary} --levels 3 --plot", "order 2")]
    public void Each_study_draws_its_picture(string command, string label)
    {
        using var scratch = new Scratch();

        Assert.Equal(0, ToolRun.OfLine(command, scratch["figure.svg"]).ExitCode);
        Assert.Equal(["figure.svg"], scratch.Names);
        Assert.Contains(label, File.ReadAllText(scratch["figure.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_plot_leaves_the_old_picture()
    {
        using var scratch = new Scratch();
        string old = scratch.Write("figure.png", "old");

        Assert.Equal(1, ToolRun.OfLine($"plot {Put} --cev-beta 0.5 --method analytic --output", old).ExitCode);
        Assert.Equal("old", File.ReadAllText(old));
        Assert.Equal(0, ToolRun.OfLine($"plot {Binary} --output", old).ExitCode);
        Assert.Equal("PNG"u8, File.ReadAllBytes(old).AsSpan(1, 3));
    }

    [Fact]
    public void Premium_gives_the_reference_parts_in_any_market()
    {
        string references = File.ReadAllText(ToolRun.Beside("Reference", "premium-general.jsonl"));
        foreach (JsonElement expected in ToolRun.ParseJsonLines(references))
        {
            byte[] trade = Encoding.UTF8.GetBytes(expected.GetProperty("trade").GetRawText());
            JsonElement result = ToolRun.Of(trade, "premium", "-", "--format", "jsonl").Results.Single();

            Assert.Equal("ok", result.Text("status"));
            foreach (string part in (string[])["price", "european", "carry", "local_time", "at_barrier"])
            {
                double bar = result.Number(part + "_error") + expected.Number("accuracy");
                Assert.Equal(expected.Number(part), result.Number(part), bar);
            }
        }
    }

    [Fact]
    public void A_day_of_exercise_means_its_expiry_time()
    {
        const string Boundary =
            "boundary --product vanilla --type put --exercise bermudan --exercise-dates quarterly --strike 100 "
            + "--expiry 1Y --expiry-time 12:00 --valuation-date 2026-03-16 --spot 100 --rate 5% --vol 20%";

        JsonElement[] rows = ToolRun.OfLine($"{Boundary} --at 2026-09-16|1Y --format jsonl").Results;
        Assert.Equal([184.5, 365.5], rows.Select(row => Math.Round(365 * row.Number("time"), 9)));
    }

    [Fact]
    public void The_times_of_a_study_may_be_dates_and_tenors()
    {
        const string Boundary =
            "boundary --product vanilla --type put --exercise american --strike 100 --expiry 1 "
            + "--spot 100 --rate 5% --vol 20% --tolerance 1e-4 --format jsonl";
        const string Dated = $"{Boundary} --valuation-date 2026-01-05";

        JsonElement[] rows = ToolRun.OfLine($"{Dated} --at 2026-03-19|1M|0.5").Results;
        Assert.Equal([31.0 / 365, 0.2, 0.5], rows.Select(row => row.Number("time")));
        Assert.Contains(
            "before valuation_date",
            ToolRun.OfLine($"{Dated} --at 2025-12-01").Results[0].Text("message"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "needs valuation_date",
            ToolRun.OfLine($"{Boundary} --at 2026-03-19").Results[0].Text("message"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData($"plot {Binary}", "--output")]
    [InlineData($"plot {Binary} --output figure.jpg", ".png or .svg")]
    [InlineData($"plot {Binary} --output no-such-folder/figure.png", "folder does not exist")]
    [InlineData($"plot {Binary} --from 12 --to 11", "--to")]
    [InlineData($"premium {Put} --at -1", "--at")]
    [InlineData($"premium {Put} --at soon", "a tenor such as 3M, or a date")]
    [InlineData($"converge {Put} --scheme cn|euler", "euler")]
    [InlineData($"implied {Put} --min-vol 2 --max-vol 1", "--max-vol")]
    public void An_unusable_call_says_why(string command, string cause)
    {
        ToolRun run = ToolRun.OfLine(command);

        Assert.Equal(2, run.ExitCode);
        Assert.Equal("", run.Output);
        Assert.Contains(cause, run.Messages, StringComparison.Ordinal);
    }
}
