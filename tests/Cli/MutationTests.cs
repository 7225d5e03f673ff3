using System.Text;
using PdeBinaries.Cli;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Damages books at random. The reader must give trades or one of its own refusals: any other exception fails the test.
/// </summary>
public class MutationTests
{
    private const int Rounds = 400;

    private const string DeskBook = """
        As of: 2026-03-16 10:00+01:00
        Spot,100,Rate,5%

        product,C/P,strike,expiry,vol,KO Level,Up/Down,Monitoring,expiry_time,touched,Notional
        ,,USD,,%,,,,,,k
        vanilla,C,100,3M,20,90,Down,weekly,4pm,no,250
        vanilla,P,1k,Tue Mar 16 2027,20,90,Down,"['2026-01-16', '6M']",,,1m
        Total,,,,,,,,,,5
        """;

    private const string ColumnBook = """
        {"valuation_date": 1773619200000, "book": {"product": ["vanilla"], "type": {"0": "call"}, "strike": [100],
        "expiry": [1805155200000], "spot": [100], "rate": [0.05], "vol": [0.2], "yield": [NaN]}}
        """;

    /// <summary>Pieces of text that mean something to one of the readers.</summary>
    private static readonly string[] Insertions =
    [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "|",
        "/",
        "%",
        "-",
        ".",
        "{",
        "}",
        "[",
        "]",
        "\\",
        "/*",
        "\0",
        "1e308",
        "99999999999",
        "\\ud800",
        "31/02/2026",
        "(",
        "sep=",
        "é",
        "NaN",
        "  ",
    ];

    private int trades;
    private int refusals;

    [Theory(Timeout = 300_000)]
    [InlineData("csv")]
    [InlineData("jsonl")]
    [InlineData("json")]
    [InlineData("desk")]
    [InlineData("columns")]
    [InlineData("xls")]
    [InlineData("utf-16")]
    [InlineData("zip")]
    [InlineData("sheet")]
    public async Task No_damage_crashes_or_hangs_the_reader(string form)
    {
        byte[] clean = CleanBook(form);
        var random = new Random(1);
        await Task.Run(() =>
        {
            for (int round = 0; round < Rounds; round++)
            {
                byte[] damaged = Mutate(clean, random, keepsLength: form is "zip" or "xls");
                ReadBook(form == "sheet" ? Xlsx.Workbook(Encoding.UTF8.GetString(damaged)) : damaged);
            }
        });
        Assert.True(trades > 0 && refusals > 0, $"{trades} trades and {refusals} refusals");
    }

    private static byte[] CleanBook(string form)
    {
        string[] lines = File.ReadAllLines(ToolRun.Beside("Cli", "Format1", "book.jsonl"));
        return form switch
        {
            "csv" => File.ReadAllBytes(ToolRun.Beside("Cli", "Format1", "book.csv")),
            "jsonl" => Encoding.UTF8.GetBytes(string.Join('\n', lines)),
            "json" => Encoding.UTF8.GetBytes($"[{string.Join(",\n", lines)}]"),
            "desk" => Encoding.UTF8.GetBytes(DeskBook),
            "columns" => Encoding.UTF8.GetBytes(ColumnBook),
            "xls" => File.ReadAllBytes(ToolRun.Beside("Cli", "DeskFiles", "formulas.xls")),
            "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Sample.Csv)],
            "zip" => Xlsx.Workbook(Xlsx.SampleSheet),
            _ => Encoding.UTF8.GetBytes(Xlsx.SampleSheet),
        };
    }

    private static byte[] Mutate(byte[] clean, Random random, bool keepsLength)
    {
        List<byte> bytes = [.. clean];
        int changes = random.Next(1, 6);
        for (int i = 0; i < changes; i++)
        {
            if (bytes.Count == 0)
            {
                break;
            }

            ChangeOnce(bytes, random, keepsLength);
        }

        return [.. bytes];
    }

    /// <summary>Replaces a byte, drops or copies a few, cuts off the end, or inserts a piece of text.</summary>
    private static void ChangeOnce(List<byte> bytes, Random random, bool keepsLength)
    {
        int at = random.Next(bytes.Count);
        int length = Math.Min(random.Next(1, 12), bytes.Count - at);
        int kind = keepsLength ? 0 : random.Next(16);
        switch (kind)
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
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]));
                break;
        }
    }

    private void ReadBook(byte[] bytes)
    {
        var options = new BookOptions();
        var host = new Host(() => new MemoryStream(bytes), Stream.Null, () => TextWriter.Null);
        try
        {
            using var file = BookFile.Open("-", host, options, Warnings.Silent());
            using var book = new Book(file, flags: [], options, Warnings.Silent());
            var reader = new TradeReader(new(book.Values, Warnings.Silent()));
            var record = new TradeRecord();
            while (book.Read(record))
            {
                if (TryReadTrade(book, reader, record))
                {
                    trades++;
                }
                else
                {
                    refusals++;
                }
            }
        }
        catch (UsageException)
        {
            refusals++;
        }
    }

    private static bool TryReadTrade(Book book, TradeReader reader, TradeRecord record)
    {
        try
        {
            book.Complete(record);
            return record.Fault is null && reader.Read(record).Trade is not null;
        }
        catch (Exception fault) when (fault is InvalidInputException or UnsupportedTradeException)
        {
            Assert.NotEmpty(fault is InvalidInputException invalid ? reader.Explain(invalid) : fault.Message);
            return false;
        }
    }
}
