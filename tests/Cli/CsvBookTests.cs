using System.Globalization;
using System.Text;
using static PdeBinaries.Tests.Cli.Sample;

namespace PdeBinaries.Tests.Cli;

public class CsvBookTests
{
    /// <summary>The changes that give semicolons and decimal commas.</summary>
    private const string European = ",=>;&.=>,";

    [Theory]
    [InlineData("a,=>a,")]
    [InlineData("\n=>\r\n")]
    [InlineData("\n=>\r")]
    [InlineData(",=>;")]
    [InlineData(",=>\t")]
    [InlineData(",=> , ")]
    [InlineData(",=>\",\"&\n=>\"\n\"&id\"=>\"id\"&1.6\"\n\"=>1.6\"")]
    [InlineData(",=>;&id;=>sep=;\nid;")]
    [InlineData("id,=>Options book, March\nRun by:,\"the desk\"\n\nid,")]
    [InlineData("\nb,=>\n\n,,,\n   \n# the second\nb,")]
    [InlineData("\nb,=>\n" + Heading + "\nb,")]
    [InlineData("\n=>,,\n")]
    [InlineData("id,=>,id,&\na,=>\n0,a,&\nb,=>\n1,b,")]
    [InlineData(
        "id,product,type=>Trade ID,PRODUCT,Call/Put&fixing_dates=>Fixing Dates"
            + "&valuation_date=>ValuationDate&,vol=>,Volatility&expiry=>Maturity&strike=>Strike (USD)"
    )]
    [InlineData("asian,call,geometric,continuous=>Asian,C,GEOMETRIC,Continuous&put=>P")]
    [InlineData("0.043=>4.3%&-0.004=>-0.4 %&0.17=>17%&1.6=>160%")]
    [InlineData("rate,=>Rate (%),&0.043=>4.3&0.15=>15%")]
    [InlineData("5820.5=>\"5,820.50\"&5800=>\"$5,800\"")]
    [InlineData("5820.5=>5'820.5&5800=>5.8E+03&-0.004=>\u22120.004")]
    [InlineData("-0.004=>(0.004)&5800=>\uFF15\uFF18\uFF10\uFF10")]
    [InlineData(European)]
    [InlineData(European + "&0,125|0,5=>0.125|0.5")]
    [InlineData(European + "&5820,5=>5.820,5&5800=>5.800&0,043=>4,3%")]
    [InlineData(European + "&5820,5=>5\u00A0820,5")]
    [InlineData("2026-03-16=>16-Mar-2026&2026-09-04=>4-Sep-26&2027-01-05=>\"January 5, 2027\"")]
    [InlineData("2026-03-16=>16/03/2026&2026-09-04=>04/09/2026&2027-01-05=>05/01/2027")]
    [InlineData("2026-03-16=>3/16/2026&2026-09-04=>9/4/2026&2027-01-05=>1/5/27")]
    [InlineData("2026-09-04=>04.09.2026&2027-01-05=>2027/01/05&2026-03-16=>2026-03-16 00:00:00")]
    [InlineData("2026-03-16=>46097&2026-09-04=>46269&2027-01-05=>20270105")]
    public void A_book_saved_another_way_gives_the_same_prices(string changes)
    {
        ToolRun run = ToolRun.Price(Edit(Csv, changes));
        AssertPriced(run);
        Assert.Equal("", run.Messages);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Encodings_are_recognised(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] mark = marked ? encoding.GetPreamble() : [];
        string[] books = [Edit(Csv, "\na,=>\nZürich €1,"), Edit(JsonLines, "\"a\"=>\"Zürich €1\"")];
        foreach (string book in books)
        {
            ToolRun run = ToolRun.Price([.. mark, .. encoding.GetBytes(book)]);
            AssertPriced(run);
            Assert.Equal("Zürich €1", run.Results[0].Text("id"));
        }
    }

    [Fact]
    public void Another_code_page_can_be_named()
    {
        byte[] book = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Edit(Csv, "\na,=>\nрубль,"));
        Assert.Contains("--encoding", ToolRun.Price(book).Messages, StringComparison.Ordinal);
        Assert.Equal("рубль", ToolRun.Price(book, "--encoding", "windows-1251").Results[0].Text("id"));
    }

    [Fact]
    public void The_users_own_columns_are_passed_over_with_one_warning()
    {
        ToolRun run = ToolRun.Price(
            Edit(
                Csv,
                "vol\n=>vol,trader,desk,ticket,notes\n&1.6\n=>1.6,,,,\n&0.17\n=>0.17,x,fx,7,\"two\n"
                    + "lines, \"\"quoted\"\"\"\n"
            )
        );
        AssertPriced(run);
        string warning = Assert.Single(run.Messages.Trim().Split('\n'));
        Assert.Contains("'trader', 'desk', 'ticket', 'notes'", warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("yield=>yeild", "'yeild' looks like a misspelling of 'yield'")]
    [InlineData("yield=>Dividend", "may mean yield or dividend_amounts")]
    [InlineData("yield=>Volatility", "both give vol")]
    [InlineData("expiry=>Expiry (trading days)", "unit that cannot be read")]
    [InlineData(Heading + "\n=>", "no heading row")]
    [InlineData("\na,=>\n5\" a,", "line 2 has a quote")]
    [InlineData(Csv + "=>", "is empty")]
    public void A_book_that_cannot_be_trusted_is_refused(string changes, string message) =>
        AssertUnusable(ToolRun.Price(Edit(Csv, changes)), message);

    [Fact]
    public void A_column_that_only_looks_misspelt_can_be_ignored() =>
        AssertPriced(ToolRun.Price(Edit(Csv, "vol\n=>vol,strika\n"), "--ignore", "Strika"));

    [Theory]
    [InlineData("0.17=>20", "vol: 20 looks like a percentage: write 20% or 0.2 for that, or 2000% if you do mean 20")]
    [InlineData("0.043=>5", "rate: 5 looks like a percentage")]
    [InlineData("0.17=>NaN", "vol: is required")]
    [InlineData("5800=>1e999", "strike: '1e999' is not a finite number")]
    [InlineData("5800=>105%", "strike: '105%' cannot be a percentage")]
    [InlineData("5800=>\"58,0,0\"", "strike: '58,0,0' is not")]
    [InlineData("0.17=>0,17", "beyond the last heading")]
    [InlineData(
        "2026-09-04=>04/09/2026",
        "may be 4 September or 9 April, and the book does not settle which; give --date-order"
    )]
    [InlineData("2026-09-04=>2026-02-30", "expiry: '2026-02-30' is neither")]
    [InlineData("2026-09-04=>2026-09-04T25:00", "expiry: '2026-09-04T25:00' is neither")]
    [InlineData("continuous=>\"0.1,0.2\"", "joined with |")]
    [InlineData("continuous=>1 125", "join a list's items with |")]
    [InlineData("continuous=>\"0,2\"", "join a list's items with |")]
    public void A_doubtful_value_fails_its_own_trade(string changes, string message) =>
        AssertFirstFails(ToolRun.Price(Edit(Csv, changes)), message);

    [Fact]
    public void An_option_settles_what_the_book_does_not()
    {
        AssertPriced(ToolRun.Price(Edit(Csv, "2026-09-04=>04/09/2026"), "--date-order", "dmy"));
        AssertPriced(ToolRun.Price(Edit(Csv, "2026-09-04=>09/04/2026"), "--date-order", "mdy"));

        const string Book =
            "product;type;average;fixing_dates;expiry;strike;spot;rate;vol\n"
            + "asian;call;geometric;continuous;1;1.100;1.085;5%;20%";
        Assert.Contains("--decimal point or --decimal comma", ToolRun.Price(Book).Output, StringComparison.Ordinal);
        double Price(string mark) => ToolRun.Price(Book, "--decimal", mark).Results[0].Number("price");
        Assert.Equal(1000, Price("comma") / Price("point"), 1e-8);
    }

    [Fact]
    public void A_book_that_contradicts_itself_settles_nothing()
    {
        const string DayFirst = "continuous,2026-03-16=>continuous,16/03/2026";
        const string MonthFirst = "0.5,2026-03-16=>0.5,03/16/2026";
        const string Ambiguous = "2026-09-04=>04/09/2026";
        ToolRun run = ToolRun.Price(Edit(Csv, $"{DayFirst}&{MonthFirst}&{Ambiguous}"));
        AssertFirstFails(run, "--date-order");
    }

    [Fact]
    public void The_last_row_of_a_long_file_can_settle_the_date_order()
    {
        using var scratch = new Scratch();
        string ambiguous = Edit(First, "2026-09-04=>04/09/2026");
        string overAMegabyte = string.Concat(Enumerable.Repeat($"#{new string('x', 999)}\n", 1200));
        string dayFirst = Edit(Second, "2026-03-16=>16/03/2026");
        string path = scratch.Write("book.csv", $"{Heading}\n{ambiguous}\n{overAMegabyte}{dayFirst}");
        AssertPriced(ToolRun.Of("price", path, "--format", "jsonl"));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        byte[] book = Encoding.UTF8.GetBytes(Edit(Csv, "0.17=>-0.17"));
        string[] formats = ["csv", "json", "table"];
        string Output(string format) => ToolRun.Of(book, "price", "-", "--format", format, "--threads", "1").Output;

        string[] expected = Array.ConvertAll(formats, Output);
        CultureInfo before = CultureInfo.CurrentCulture;
        var local = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        local.NumberFormat.NumberDecimalSeparator = ",";
        local.NumberFormat.NumberGroupSeparator = ".";
        try
        {
            CultureInfo.CurrentCulture = local;
            Assert.Equal(expected, Array.ConvertAll(formats, Output));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Limits_are_stated()
    {
        string longId = new('x', 1_100_000);
        AssertUnusable(ToolRun.Price(Edit(Csv, $"\na,=>\n{longId},")), "longer than the limit");

        string longList = string.Join('|', Enumerable.Repeat("0.1", 10_001));
        AssertFirstFails(ToolRun.Price(Edit(Csv, $"continuous=>{longList}")), "limit of 10000 items");
    }
}
