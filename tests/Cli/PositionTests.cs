using System.Globalization;
using System.Text;
using System.Text.Json;
using ExcelDataReader;
using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

/// <summary>Values, totals and kept columns, in each format.</summary>
public class PositionTests
{
    private const string Book =
        $"id,desk,underlying,{Heading},quantity\n=a,007,X,{Row},2\nb,-1.5,Y,{Row},-3\nc,=1+1,Y,{Row},1k\n";

    private static readonly byte[] BookBytes = Encoding.UTF8.GetBytes(Book);

    [Theory]
    [InlineData("Qty,Position", "10,Short", -10)]
    [InlineData("Notional (MM),B/S", "2.5,S", -2.5e6)]
    [InlineData("quantity,direction", "-4,sell", -4)]
    [InlineData("quantity,notional", "5,1m", 5)]
    [InlineData("quantity,Side", ",long", 1)]
    public void The_value_is_the_signed_quantity_times_the_price(string headings, string cells, double quantity)
    {
        JsonElement result = Assert.Single(Price(With(headings, cells)).Results);
        Assert.Equal(Call, result.Number("price"), 1e-12);
        Assert.Equal(quantity * Call, result.Number("value"), 1e-12 * Math.Abs(quantity));
    }

    [Theory]
    [InlineData("lots,buy")]
    [InlineData("-4,buy")]
    [InlineData("4,north")]
    [InlineData("1e308,buy")]
    public void A_position_that_cannot_be_read_has_a_price_but_no_value(string cells)
    {
        JsonElement result = Assert.Single(Price(With("quantity,direction", cells)).Results);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("value").ValueKind);
        Assert.StartsWith("there is no value", result.Text("message"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sale_under_an_unknown_heading_is_not_valued_as_a_purchase()
    {
        string book = With("quantity,Action", "10,SELL");
        Assert.Contains("--map 'Action=direction'", Price(book).Results[0].Text("message"), StringComparison.Ordinal);
        Assert.Equal(-10 * Call, Price(book, "--map Action=direction").Results[0].Number("value"), 1e-11);
        Assert.Equal(-10 * Call, Price("Direction: Sell\n" + With("quantity", "10")).Results[0].Number("value"), 1e-11);
    }

    [Fact]
    public void A_json_book_gets_the_column_from_any_of_its_first_trades()
    {
        ToolRun run = Price(Sample.Edit(Sample.JsonLines, "1.6}=>1.6, \"notional\": 2}"));
        Assert.Equal([Sample.Prices[0], 2 * Sample.Prices[1]], run.Results.Select(result => result.Number("value")));
    }

    [Fact]
    public void Totals_stay_out_of_the_rows_and_never_hide_a_failure()
    {
        ToolRun run = Price(Book + "d,,X,vanilla,call,,,,,,5\n");
        Assert.Equal(4, run.Results.Length);
        Assert.Matches(@"X +partial +2 +20\.901167144\d* .* leaves out 1 ", run.Messages);
        Assert.Matches(@"Y +ok +2 +10419\.23182\d* ", run.Messages);
        Assert.Matches(@"total +partial +4 +10440\.13298\d* ", run.Messages);
    }

    [Fact]
    public void Kept_columns_come_before_the_message_and_stay_text()
    {
        string[][] rows =
        [
            .. ToolRun
                .Of(BookBytes, "price", "-", "--keep", "desk,id", "--format", "tsv")
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split('\t')),
        ];
        Assert.Equal(["id", "status", "price", "error", "method", "value", "desk", "book_id", "message"], rows[0]);
        Assert.Equal(["007", "-1.5", "'=1+1"], rows[1..].Select(row => row[6]));
        Assert.Equal(2 * Call, double.Parse(rows[1][5], CultureInfo.InvariantCulture), 1e-12);
        AssertRefused(Price(Book, "--keep trader"), "there is no column or key 'trader'");
    }

    [Fact]
    public void A_workbook_has_numbers_as_numbers_text_as_text_and_a_sheet_of_totals()
    {
        using var scratch = new Scratch();
        byte[] book = Encoding.UTF8.GetBytes(Book.Replace("=a", "=_x0041_é"));
        Assert.Equal(0, ToolRun.Of(book, "price", "-", "--keep", "desk", "--output", scratch["out.xlsx"]).ExitCode);

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(File.OpenRead(scratch["out.xlsx"]));
        List<object[]> results = ReadSheet(reader);
        Assert.Equal("=_x0041_é", results[1][0]);
        Assert.Equal(Call, (double)results[1][2], 1e-12);
        Assert.Equal(["desk", "007", -1.5, "=1+1"], results.Select(row => row[6]));

        Assert.True(reader.NextResult());
        object[] total = ReadSheet(reader)[^1];
        Assert.Equal("total", total[0]);
        Assert.Equal(999 * Call, (double)total[3], 1e-9);
    }

    [Fact]
    public void The_tolerance_may_be_a_fraction_of_the_trades_own_base()
    {
        const string Flags = "--method pde --tolerance 1e-3";
        Assert.InRange(Price(Table, Flags).Results[0].Number("error"), 1e-6, 0.1);

        ToolRun run = Price(With("tolerance_base", "0.001"), Flags);
        AssertPrices(run, Call);
        Assert.InRange(run.Results[0].Number("error"), 0, 1e-6);
    }

    private static List<object[]> ReadSheet(IExcelDataReader reader)
    {
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
