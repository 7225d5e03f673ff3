using System.Buffers;
using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json;
using PdeBinaries.Cli;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Running;
using PdeBinaries.Products;
using static PdeBinaries.Tests.Cli.Sample;

namespace PdeBinaries.Tests.Cli;

public class OutputTests
{
    // The error numbers EPIPE and ENOSPC.
    private const int BrokenPipe = 32;
    private const int DiskFull = 28;

    private static readonly byte[] Book = Encoding.UTF8.GetBytes(Csv);

    [Fact]
    public void Csv_and_json_keep_every_digit()
    {
        string[] lines = ToolRun.Of(Book, "price", "-").Output.TrimEnd().Split('\n');
        Assert.Equal("id,status,price,error,method,message", lines[0]);
        Assert.Equal(Prices, lines[1..].Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)));

        JsonElement[] results = ParseArray(ToolRun.Of(Book, "price", "-", "--format", "json").Output);
        Assert.Equal(Prices, results.Select(result => result.Number("price")));
        Assert.Empty(ParseArray(ToolRun.Of("[]"u8.ToArray(), "price", "-", "--format", "json").Output));
    }

    [Theory]
    [InlineData("=1+1", "csv", "\n'=1+1,")]
    [InlineData("-2", "csv", "\n'-2,")]
    [InlineData("@x,\"y\"", "csv", "\n\"'@x,\"\"y\"\"\",")]
    [InlineData("\u001b[31m", "csv", "\n\\u001b[31m,")]
    [InlineData("[red]\u001b[2J\n", "table", "\n[red]\\u001b[2J\\u000a  ")]
    [InlineData("007\"\u001b", "jsonl", "\"id\":\"007\\\"\\u001B\"")]
    public void An_id_stays_text(string id, string format, string expected) =>
        Assert.Contains(expected, ToolRun.Of("price", "--id", id, "--format", format).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData(0.479296557, 3e-7, "0.4792966")]
    [InlineData(123456.789, 0.02, "123456.79")]
    [InlineData(123456.789, 40, "123460")]
    [InlineData(-3e-9, 1e-4, "0.0000")]
    [InlineData(1.0 / 3, 0, "0.333333333333")]
    [InlineData(1.2345e-20, 3e-22, "1.23e-20")]
    public void A_table_shows_the_digits_that_the_error_supports(double value, double error, string shown) =>
        Assert.Equal(shown, TableNumbers.SupportedDigits(value, error));

    [Fact]
    public void Cells_hold_lists_and_pairs_and_never_a_NaN()
    {
        string Row(ResultFormat format)
        {
            var text = new ArrayBufferWriter<byte>();
            double[] list = [0.1, -2];
            (double, double)[] pairs = [(0, 1.5), (0.5, 2)];
            format.WriteRow(text, "x"u8, "ok"u8, [list, pairs, double.NaN], message: null);
            return Encoding.UTF8.GetString(text.WrittenSpan);
        }

        Assert.Equal("x,ok,0.1|-2,0:1.5|0.5:2,,,\n", Row(new CsvFormat(["a", "b", "c", "d"])));

        const string Json =
            """{"id":"x","status":"ok","a":[0.1,-2],"b":[{"time":0,"value":1.5},{"time":0.5,"value":2}],"""
            + "\"c\":null,\"message\":null}\n";
        Assert.Equal(Json, Row(new JsonFormat(["a", "b", "c"], asArray: false)));
    }

    [Fact]
    public void A_file_is_replaced_whole_or_not_at_all()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("out.json", "old");
        byte[] cutShort = Encoding.UTF8.GetBytes($"[{FirstJson}, {{oops");
        Assert.Equal(2, ToolRun.Of(cutShort, "price", "-", "--output", path).ExitCode);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(new(0, "", ""), ToolRun.Of(Book, "price", "-", "--output", path));
        Assert.Equal(2, ParseArray(File.ReadAllText(path)).Length);
        Assert.Equal(["out.json"], scratch.Names);
    }

    [Fact]
    public void An_interruption_removes_the_draft_at_once_and_keeps_the_old_file()
    {
        using var scratch = new Scratch();
        using var interrupt = new CancellationTokenSource();
        string path = scratch.Write("out.csv", "old");
        var host = new Host(
            () => new MemoryStream(Book),
            Stream.Null,
            () => TextWriter.Null,
            Interrupted: interrupt.Token
        );
        List<int> fileCounts = [];
        var probe = new Probe(
            (_, _) =>
            {
                fileCounts.Add(scratch.Names.Length);
                interrupt.Cancel();
                fileCounts.Add(scratch.Names.Length);
            }
        );
        Assert.Throws<OperationCanceledException>(() => probe.Run(host, "--output", path, "--threads", "1"));
        Assert.Equal([2, 1], fileCounts);
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void An_unexpected_exception_fails_only_its_own_trade()
    {
        using var output = new MemoryStream();
        var probe = new Probe(
            (trade, rows) =>
            {
                if (trade.Id == "a")
                {
                    throw new InvalidCastException("boom");
                }

                rows.Add(PriceStatus.Ok, message: null);
            }
        );
        Assert.Equal(1, probe.Run(new(() => new MemoryStream(Book), output, () => TextWriter.Null)));
        Assert.Equal(
            "id,status,message\na,failed,internal error (InvalidCastException): boom\nb,ok,\n",
            Encoding.UTF8.GetString(output.ToArray())
        );
    }

    [Fact]
    public void Links_devices_and_permissions_survive()
    {
        using var scratch = new Scratch();
        Assert.StartsWith(
            "id,status",
            ToolRun.Of(Book, "price", "-", "--output", "-").Output,
            StringComparison.Ordinal
        );
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            File.SetUnixFileMode(scratch.Write("real.csv", "old"), Private);
            File.CreateSymbolicLink(scratch["link.csv"], "real.csv");
            Assert.Equal(0, ToolRun.Of(Book, "price", "-", "--output", scratch["link.csv"]).ExitCode);
            Assert.Equal("real.csv", new FileInfo(scratch["link.csv"]).LinkTarget);
            Assert.Equal(Private, File.GetUnixFileMode(scratch["real.csv"]));
            Assert.Equal(
                ToolRun.Of(Book, "price", "-", "--output", "/dev/stdout").Output,
                File.ReadAllText(scratch["real.csv"])
            );
        }
    }

    [Fact]
    public void A_csv_file_that_is_not_ascii_is_marked_for_Excel()
    {
        using var scratch = new Scratch();
        byte[] book = Encoding.UTF8.GetBytes(LongBook(2000) + "é" + First);
        ToolRun.Of(book, "price", "-", "--output", scratch["out.csv"]);
        string unmarked = ToolRun.Of(book, "price", "-").Output;
        Assert.Equal(Encoding.UTF8.GetBytes("\uFEFF" + unmarked), File.ReadAllBytes(scratch["out.csv"]));
    }

    [Fact]
    public void The_book_is_never_overwritten_by_its_results()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("book.csv", Csv);
        AssertUnusable(ToolRun.Of("price", path, "--output", path), "is also an input");
        AssertUnusable(ToolRun.Of("price", path, "--output", scratch["none/out.csv"]), "its folder does not exist");
        Assert.Equal(Csv, File.ReadAllText(path));
    }

    [Theory]
    [InlineData(BrokenPipe, 141, "")]
    [InlineData(DiskFull, 2, "pdebin: no room")]
    public void A_closed_pipe_or_a_full_disk_stops_every_thread(int errorNumber, int exitCode, string message)
    {
        using var messages = new StringWriter();
        using var output = new FailingStream(errorNumber);
        byte[] book = Encoding.UTF8.GetBytes(LongBook(5000));
        var host = new Host(() => new MemoryStream(book), output, () => messages);
        Assert.Equal(exitCode, Tool.Run(["price", "-", "--threads", "4"], host));
        Assert.Equal(message, messages.ToString().Trim());
        Assert.Equal(1, output.Failures);
    }

    private static JsonElement[] ParseArray(string json) => JsonSerializer.Deserialize<JsonElement[]>(json)!;

    private static string LongBook(int extraTrades) =>
        Csv + string.Concat(Enumerable.Repeat($"{First}\n", extraTrades));

    /// <summary>Takes about a thousand bytes, then fails every write.</summary>
    private sealed class FailingStream(int errorNumber) : MemoryStream
    {
        public int Failures { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (Length > 1000)
            {
                Failures++;
                throw new IOException("no room", errorNumber);
            }

            base.Write(buffer);
        }
    }

    /// <summary>A command that does any work on each trade of standard input.</summary>
    private sealed class Probe(TradeWork work) : BookCommand("probe", "")
    {
        protected override IEnumerable<System.CommandLine.Option> Flags => [];

        public int Run(Host host, params string[] flags)
        {
            string[] arguments = Prepare(["probe", "-", .. flags]);
            return Run(new RootCommand { this }.Parse(arguments), host);
        }

        protected override Job Plan(ParseResult call, Host host) => new([], work);
    }
}
