using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

/// <summary>Titles, units, comments, totals and further tables around a book's trades.</summary>
public class TableLayoutTests
{
    private const string InDays = "vanilla,call,100,365,100,0.05,0.2\n";
    private const string Reversed = "vol,rate,spot,expiry,strike,type,product\n0.2,0.05,100,1,100,put,vanilla\n";

    [Theory]
    [InlineData("Dividend yield: 3%", CallWithYield)]
    [InlineData("Desk,FX,Div Yld,3%", CallWithYield)]
    [InlineData("Valuation date,Dividend yield\n2026-03-16,0.03\n", CallWithYield)]
    [InlineData("Cash,2500000\nFees,125\nStyle: Growth\nBarriers: 4\nPnL in USD 000s", Call)]
    [InlineData("Desk,FX,MM", Call)]
    [InlineData("Spot,90,Rate,1%,Vol,50%", Call)]
    [InlineData("Barrier options book Q1 2026\nAs of: 03/04/2026\nProduct: all", Call)]
    public void A_field_in_a_title_applies_to_trades_without_it(string title, double price) =>
        AssertPrices(Price($"{title}\n{Table}"), price);

    [Theory]
    [InlineData("# yield = 0.03")]
    [InlineData("Borrow cost,0.5%")]
    [InlineData("yeild,0.03")]
    [InlineData("Yield,0.03,0.01")]
    [InlineData("Assumes a 3% dividend yield")]
    [InlineData("All options are American")]
    [InlineData("All amounts in USD 000s")]
    [InlineData("FX book (yield 3%)")]
    [InlineData("Book priced with a dividend yield of 3%")]
    public void A_title_that_may_be_a_term_is_refused(string title) =>
        AssertRefused(Price($"{title}\n{Table}"), "--ignore");

    [Theory]
    [InlineData(",,USD,years,USD,%,%", "100,1,100,5,20")]
    [InlineData("-,C/P,(k),[days],$,bps,% p.a.", "0.1,365,100,500,20")]
    public void A_row_of_units_is_applied(string units, string numbers) =>
        AssertPrices(Price($"{Heading}\n{units}\nvanilla,call,{numbers}\n"), Call);

    [Fact]
    public void A_row_of_units_that_cannot_be_read_is_refused() =>
        AssertRefused(Price($"{Heading}\n,,USD,fortnights,USD,,\n{Row}\n"), "'fortnights'");

    [Theory]
    [InlineData($"{Table}#{Row}\n// {Row}\n")]
    [InlineData($"id,{Heading}\n# 1,{Row}\n#2,{Row}\n")]
    [InlineData($"# {Table}")]
    [InlineData($"id,{Heading}\nTotal,{Row}\n")]
    [InlineData($"{Heading},qty\n{Row},2\nGrand total:,,100,1,100,0.05,0.2,2\n,,,,,,,2\n")]
    [InlineData($"{Table}(1 row)\n\nPrepared by the desk\nCount,1\n")]
    [InlineData("|product|type|strike|expiry|spot|rate|vol|\n|---|--:|-|-|-|-|-|\n|vanilla|call|100|1|100|5%|20%|\n")]
    [InlineData("# spot, rate, vol, strike\nproduct;type;strike;expiry;spot;rate;vol\nvanilla;C;100;1;100;0,05;0,2\n")]
    public void One_trade_is_found_among_rows_that_are_not_trades(string book) => AssertPrices(Price(book), Call);

    [Fact]
    public void A_term_below_the_trades_says_that_it_came_too_late() =>
        Assert.Contains("were priced without", Price($"{Table}\nDividend yield,3%\n").Output, StringComparison.Ordinal);

    [Fact]
    public void The_option_that_a_refusal_shows_can_be_pasted()
    {
        const string Title = "Unless a trade says otherwise, the whole of this book assumes a dividend yield of 3%";
        AssertRefused(Price($"\"{Title}\"\n{Table}"), $"--ignore '{Title}'");
        AssertPrices(ToolRun.Price($"\"{Title}\"\n{Table}", "--ignore", Title), Call);
    }

    [Fact]
    public void An_error_value_is_no_comment() =>
        AssertRefused(Price(Table.Replace("vanilla", "#N/A")), "product: '#N/A'");

    [Theory]
    [InlineData("")]
    [InlineData("Puts\n")]
    [InlineData("\nPuts\n\n")]
    public void A_second_table_has_its_own_columns(string between) =>
        AssertPrices(Price(Table + between + Reversed), Call, Put);

    [Fact]
    public void A_second_table_keeps_the_first_ones_titles_unless_it_has_its_own()
    {
        AssertPrices(Price($"Yield,3%\n{Table}\n{Table}"), CallWithYield, CallWithYield);
        AssertPrices(Price($"Yield,3%\n{Table}\nYield,0\n{Reversed}"), CallWithYield, Put);
        Assert.Contains(
            "'Yield': stands apart",
            Price($"Yield,3%\n{Table}\nUnderlying,B\n{Reversed}").Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_title_of_one_underlying_is_not_anothers()
    {
        const string Trades = $"underlying,{Heading}\nA,{Row}\nB,{Row}\n";
        AssertPrices(Price($"Underlying,Dividend Yield\nA,0.03\n\n{Trades}"), CallWithYield, Call);
        AssertRefused(Price($"Underlying,Yield\nA,0.03\nB,0.01\n\n{Trades}"), "--market");
    }

    [Theory]
    [InlineData($"Option,,Option,Days to,,,\n{Heading}\n{InDays}")]
    [InlineData($"{Heading}\n,,,days,,,\n{Heading}\n{InDays}")]
    public void Units_above_the_headings_or_under_an_earlier_copy_of_them_hold(string book) =>
        AssertPrices(Price(book), Call);

    [Fact]
    public void A_titles_number_runs_on_past_its_comma() =>
        AssertPrices(
            Price("Spot: 1,000.00\nproduct,type,strike,expiry,rate,vol\nvanilla,call,1000,1,5%,20%\n"),
            10 * Call
        );

    [Fact]
    public void A_name_with_total_in_it_is_a_trade() =>
        AssertPrices(
            Price(
                "id,type,strike\nTotal SA,call,100\nTotalEnergies,put,100\n",
                "--product vanilla --expiry 1 --spot 100 --rate 5% --vol 20%"
            ),
            Call,
            Put
        );

    [Theory]
    [InlineData(
        "product,,type,strike,expiry,spot,rate,vol\nvanilla,3,call,100,1,100,0.05,0.2\n",
        "column 2, which has values but no heading"
    )]
    [InlineData($"id,{Heading}\n# 1001,{Row}\n", "commented out")]
    [InlineData($"{Heading},yield\n{Row},0.03\n{Row}\n", "may have been cut off")]
    [InlineData($"{Heading},yield\n{Row},0.03\n{Row},0.", "may have been cut off")]
    [InlineData($"{Table}\nvanilla,put\n\n{Reversed}", "line 4, 'vanilla put', as a title")]
    public void What_may_be_lost_gets_a_warning(string book, string warning) => AssertWarns(Price(book), warning);

    [Theory]
    [InlineData("NA")]
    [InlineData("nan")]
    [InlineData("<NA>")]
    [InlineData("None")]
    [InlineData("-")]
    public void A_placeholder_is_no_value_except_as_an_id(string word)
    {
        ToolRun run = Price(With("id,barrier,exercise", $"{word},{word},{word}"));
        AssertPrices(run, Call);
        Assert.Equal(word, run.Results[0].Text("id"));
    }

    [Theory]
    [InlineData("[0.25, 0.5]")]
    [InlineData("[0.25 0.5 ]")]
    [InlineData("{0.25,0.5}")]
    [InlineData("c(0.25, 0.5)")]
    [InlineData("[np.float64(0.25), np.float64(0.5)]")]
    [InlineData("['3M', '6M']")]
    public void A_list_may_be_in_brackets(string list)
    {
        static string Book(string dates) =>
            With("dividend_dates,dividend_amounts,dividend_model", $"\"{dates}\",1|2,escrowed");

        AssertPrices(Price(Book(list)), Price(Book("0.25|0.5")).Results[0].Number("price"));
    }

    [Fact]
    public void A_comma_in_brackets_is_not_guessed_among_decimal_commas() =>
        AssertRefused(
            Price(
                "product;type;strike;expiry;spot;rate;vol;exercise;exercise_dates\n"
                    + "vanilla;P;100;1;100;0,05;0,2;B;[0,1]\n"
            ),
            "exercise_dates: '[0,1]'"
        );
}
