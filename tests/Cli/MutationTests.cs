using System.Text;
using PdeBinaries.Cli;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Cli;

/// <summary>Damages books at random. The reader must give trades or one of its own refusals: any other exception fails the test.</summary>
public class MutationTests
{
    private static readonly string[] Splinters =
        ["\"", ",", ";", "\t", "\n", "\r", "|", "/", "%", "-", ".", "{", "}", "[", "]", "\\", "/*", "\0", "1e308", "99999999999", "\\ud800", "31/02/2026", "(", "sep=", "é", "NaN", "  "];

    [Theory(Timeout = 300_000)]
    [InlineData("csv")]
    [InlineData("jsonl")]
    [InlineData("json")]
    [InlineData("utf-16")]
    [InlineData("zip")]
    [InlineData("sheet")]
    public async Task No_damage_crashes_or_hangs_the_reader(string form)
    {
        string[] lines = File.ReadAllLines(ToolRun.Beside("Cli", "Format1", "book.jsonl"));
        byte[] clean = form switch
        {
            "csv" => File.ReadAllBytes(ToolRun.Beside("Cli", "Format1", "book.csv")),
            "jsonl" => Encoding.UTF8.GetBytes(string.Join('\n', lines)),
            "json" => Encoding.UTF8.GetBytes($"[{string.Join(",\n", lines)}]"),
            "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Sample.Csv)],
            "zip" => WorkbookTests.Workbook(WorkbookTests.Trades),
            _ => Encoding.UTF8.GetBytes(WorkbookTests.Trades),
        };
        var random = new Random(1);
        (int trades, int refusals) = (0, 0);
        await Task.Run(() =>
        {
            for (int round = 0; round < 400; round++)
            {
                byte[] book = Mutate(clean, random, keepsLength: form == "zip");
                Read(form == "sheet" ? WorkbookTests.Workbook(Encoding.UTF8.GetString(book)) : book, ref trades, ref refusals);
            }
        });
        Assert.True(trades > 0 && refusals > 0, $"{trades} trades and {refusals} refusals");
    }

    private static byte[] Mutate(byte[] clean, Random random, bool keepsLength)
    {
        List<byte> bytes = [.. clean];
        for (int changes = random.Next(1, 6); changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 12), bytes.Count - at);
            switch (keepsLength ? 0 : random.Next(16))
            {
                case < 4:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case < 7:
                    bytes.RemoveRange(at, length);
                    break;
                case < 9:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 9:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }

    private static void Read(byte[] bytes, ref int trades, ref int refusals)
    {
        try
        {
            var options = new BookOptions(null, null, null, null, []);
            using var file = BookFile.Open("-", new(() => new MemoryStream(bytes), Stream.Null, () => TextWriter.Null), options, new(() => TextWriter.Null));
            using var book = new Book(file, [], options);
            var reader = new TradeReader(book.Values, null);
            for (var record = new TradeRecord(); book.Read(record);)
            {
                try
                {
                    book.Complete(record);
                    _ = record.Fault is null && reader.Read(record).Trade is not null ? trades++ : refusals++;
                }
                catch (Exception fault) when (fault is InvalidInputException or UnsupportedTradeException)
                {
                    Assert.NotEmpty(fault is InvalidInputException invalid ? reader.Explain(invalid) : fault.Message);
                    refusals++;
                }
            }
        }
        catch (UsageException)
        {
            refusals++;
        }
    }
}
