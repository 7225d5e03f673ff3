using System.Buffers;
using System.Text;
using PdeBinaries.Cli;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Terminal;
using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

public class TerminalTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(40)]
    [InlineData(80)]
    [InlineData(120)]
    public void A_table_fits_the_width_and_loses_no_word(int width)
    {
        string book =
            $"id,desk,{Heading},quantity\nUSDJPY American knock-out digital for 東京,exotics,{Row},250m\n"
            + "broken,flow,vanilla,call,,,,,,\n";
        const string Line = "price - --greeks --keep desk";
        string fitted = OnTerminal(book, Line, width);
        Assert.All(fitted.Split('\n'), line => Assert.InRange(TextFit.Width(line), 0, width));

        // A message that goes under its row needs no heading.
        IEnumerable<string> unfitted = Words(OnTerminal(book, Line, width: null)).Where(word => word != "message");
        Assert.Empty(unfitted.Except(Words(fitted)));
    }

    [Theory]
    [InlineData("products")]
    [InlineData("products m-binary")]
    public void The_list_of_products_fits_too(string line) =>
        Assert.All(OnTerminal("", line, width: 80).Split('\n').SkipLast(OperatingSystem.IsWindows() ? 2 : 0), text =>
            Assert.InRange(text.Length, 0, 80)
        );

    [Theory]
    [InlineData(5599760.4, "5599760")]
    [InlineData(-999999.7, "-1000000")]
    [InlineData(0.04681752, "0.0468175")]
    public void A_large_number_has_no_exponent(double number, string shown) =>
        Assert.Equal(shown, TableNumbers.Plain(number));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_row_is_shown_before_the_next_once_it_has_waited_or_on_an_interruption(bool isInterrupted)
    {
        using var output = new SignallingStream();
        using var table = new TableFormat(
            ["price"],
            width: 80,
            isInterrupted ? Timeout.InfiniteTimeSpan : TimeSpan.Zero
        );
        var text = new ArrayBufferWriter<byte>();
        table.Begin(output);
        table.WriteRow(text, "first"u8, "ok"u8, [1.5], message: null);
        table.Emit(text.WrittenSpan, output);
        if (isInterrupted)
        {
            Assert.Equal(0, output.Length);
            table.Interrupt();
        }

        Assert.True(output.Written.Wait(Patience));
        Assert.Matches("first +ok +1.5", Encoding.UTF8.GetString(output.ToArray()));
    }

    [Fact]
    public void Progress_gives_way_to_rows_and_messages()
    {
        using var screen = new MemoryStream();
        using var writer = new StreamWriter(screen) { AutoFlush = true };
        var messages = new Messages(() => writer, () => null);
        messages.ShowProgress("12");
        messages.WriteResults(screen, "row"u8);
        messages.ShowProgress("13");
        Assert.Equal("\r12\r\r  \rrow", Encoding.UTF8.GetString(screen.ToArray()));
    }

    [Fact]
    public void A_run_goes_on_without_standard_error()
    {
        using var output = new MemoryStream();
        byte[] book = Encoding.UTF8.GetBytes(With("trader", "a"));
        var host = new Host(() => new MemoryStream(book), output, () => throw new IOException("no room"));
        Assert.Equal(0, Tool.Run(["price", "-"], host));
        Assert.Contains("\n1,ok,10.45058", Encoding.UTF8.GetString(output.ToArray()), StringComparison.Ordinal);
        Assert.Equal(2, Tool.Run(["price", "missing.csv"], host));
    }

    [Theory]
    [InlineData(Table)]
    [InlineData($"{Heading}\nvanilla,put,90,1,100,0.05,0.2\n")]
    public void A_piped_book_is_not_overwritten_even_if_it_was_filtered(string piped)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("book.csv", Table);
        AssertRefused(ToolRun.Price(piped, "--output", path), "is also an input");
        Assert.Equal(Table, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--exercise bermudan --exercise-dates")]
    [InlineData("--barrier-type down-out --barrier 90 --rebate 1 --monitoring-dates")]
    public void A_hedge_too_long_to_list_is_refused(string terms)
    {
        const string Flags =
            "replicate --product vanilla --type put --strike 100 --expiry 39 --spot 100 --rate 5% --vol 20%";
        Assert.Contains(
            "too many legs",
            ToolRun.OneResult($"{Flags} {terms} daily").Text("message"),
            StringComparison.Ordinal
        );
    }

    private static IEnumerable<string> Words(string text) =>
        text.Split(' ', '\n').Where(word => word.Trim('-').Length > 0);

    private static string OnTerminal(string input, string line, int? width)
    {
        using var output = new MemoryStream();
        var host = new Host(
            () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
            output,
            () => TextWriter.Null,
            OutputIsTerminal: true
        )
        {
            ReadWidth = () => width,
        };
        Tool.Run(ToolRun.Words(line), host);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private sealed class SignallingStream : MemoryStream
    {
        public ManualResetEventSlim Written { get; } = new();

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            base.Write(buffer);
            Written.Set();
        }
    }
}
