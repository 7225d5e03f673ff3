using static PdeBinaries.Tests.Cli.Desk;

namespace PdeBinaries.Tests.Cli;

/// <summary>A heading that may change a price is read or refused; any other changes nothing.</summary>
public class HeadingTests
{
    [Theory]
    [InlineData("r_f", "0.03", CallWithYield)]
    [InlineData("Foreign Int Rate", "3%", CallWithYield)]
    [InlineData("DIVYLD", "0.03", CallWithYield)]
    [InlineData("Cont. Div Yield (%)", "3", CallWithYield)]
    [InlineData("dividend_yield_bps", "300", CallWithYield)]
    [InlineData("market.yield", "300bp", CallWithYield)]
    [InlineData("yield,rf", ",0.03", CallWithYield)]
    [InlineData("rf,Div Yld", "0.03,NA", CallWithYield)]
    [InlineData("KO Level,Up/Down", "90,Down", DownAndOut)]
    [InlineData("kilevel,Direction", "90,down", DownAndIn)]
    [InlineData("Barrier Type,Barrier Px", "Down Knock-In,90", DownAndIn)]
    [InlineData("Barrier Type,Knock Direction,barrier,rebateAmt", "KO,Down,90,3", DownAndOutWithRebate)]
    public void A_usual_name_is_read(string headings, string cells, double price) =>
        AssertPrices(Price(With(headings, cells)), price);

    [Theory]
    [InlineData("Cash (MIO)", "5", 5e6)]
    [InlineData("Payout USDm", "5", 5e6)]
    [InlineData("Cash ($000s)", "5", 5e3)]
    [InlineData("Cash (kEUR)", "5", 5e3)]
    [InlineData("Cash (EUR)", "5", 5)]
    [InlineData("cash", "USD 2.5bn", 2.5e9)]
    public void An_amount_has_the_unit_of_its_heading(string heading, string cell, double cash) =>
        AssertPrices(Price(With($"pays,{heading}", $"cash,{cell}").Replace("vanilla", "binary")), cash * CashBinary);

    [Theory]
    [InlineData("Borrow Rate", "0.01")]
    [InlineData("EUR Rate", "0.03")]
    [InlineData("Next Div", "2")]
    [InlineData("Barrier Shift", "1")]
    [InlineData("Base Ccy Yield", "0.03")]
    [InlineData("Up&Out", "120")]
    [InlineData("Exercise Code", "US")]
    [InlineData("Exercise Desc", "American")]
    [InlineData("Expiry Unit", "days")]
    [InlineData("Is American", "TRUE")]
    [InlineData("Upper Strike", "110")]
    [InlineData("Div Yld (monthly)", "0.01")]
    public void A_terms_word_fails_the_trades_that_have_a_value_until_it_is_settled(string heading, string cell)
    {
        AssertRefused(Price(With(heading, cell)), $"--map '{heading}=", $"--ignore '{heading}'");
        AssertPrices(Price(With(heading, "")), Call);
        AssertPrices(Price(With(heading, "0")), Call);
        AssertPrices(ToolRun.Price(With(heading, cell), "--ignore", heading), Call);
    }

    [Theory]
    [InlineData("rf,Div Yld", "0.03,0.02", "'rf' and 'Div Yld' give different values")]
    [InlineData("KO Level", "90", "up or down")]
    [InlineData("barrier_type,barrier,KO Level", "down-in,90,120", "makes the barrier out")]
    [InlineData("barrier_type,barrier,KO Level", "down-out,90,80", "differs from barrier")]
    [InlineData("Ex Style", "Parisian", "read from 'Ex Style'")]
    [InlineData("barrier_type,barrier,Rebate Timing", "down-out,90,expiry", "--map 'Rebate Timing=FIELD'")]
    [InlineData("barrier_type,barrier,Barrier Observed", "down-out,90,European", "'Barrier Observed'")]
    [InlineData("barrier_type,barrier,Frequency", "down-out,90,daily", "--map 'Frequency=monitoring_dates'")]
    [InlineData("barrier_type,barrier,Status", "down-out,90,Knocked Out", "--map 'Status=touched'")]
    [InlineData("barrier_type,barrier,Knocked Out", "down-in,90,Y", "opposite")]
    [InlineData("Rebate (GBp)", "1", "unit that cannot be read")]
    [InlineData("Barrier End (yy/mm/dd)", "27/03/28", "unit that cannot be read")]
    [InlineData("Rebate (XYZ)", "1", "unit that cannot be read")]
    public void What_cannot_be_settled_is_refused(string headings, string cells, string message) =>
        AssertRefused(Price(With(headings, cells)), message);

    [Theory]
    [InlineData("Spot Date,Strike Ccy,Vol Source,Barrier Notes,Spot at Trade,FX Rate,Cash Flow", "1,2,3,4,5,6,7")]
    [InlineData("Market Vol,Tenor,Days to Expiry,Premium,Last", "0.5,3M,7,x,y")]
    [InlineData("quantity,notional,direction,underlying", "lots,many,north,NA")]
    [InlineData("touched,expiry_time,smile,delivery,tolerance_base", "by Ann,NY cut,flat,physical,spot")]
    [InlineData("Rate Index,Trigger,Monitoring,High Touch,Repo Eligible,Exercise Cut", "SOFR,manual,Bob,Y,Y,NY")]
    [InlineData("Recovery Rate,Broker Rebate,Div Sens,Basis,Frequency", "0.4,2,3,ACT/360,daily")]
    [InlineData("yield,rf", "0,0.03")]
    public void A_column_of_the_users_own_leaves_the_price_as_it_was(string headings, string cells) =>
        AssertPrices(Price(With(headings, cells)), Call);

    [Fact]
    public void A_part_of_a_date_is_no_count_of_months() =>
        AssertRefused(Price(Table.Replace("expiry", "Expiry Month")), "'Expiry Month'");

    [Theory]
    [InlineData("quantity")]
    [InlineData("direction")]
    [InlineData("touched")]
    [InlineData("expiry_time")]
    [InlineData("tolerance_base")]
    public void A_later_field_that_cannot_be_read_is_noted_in_a_column_and_refused_in_a_flag(string field)
    {
        const string Barrier = $"{Today} --barrier-type down-out --barrier 90";
        ToolRun column = Price(With(field, "maybe"), Barrier);
        AssertPrices(column, DownAndOut);
        Assert.Contains($"{field}: 'maybe'", column.Results[0].Text("message"), StringComparison.Ordinal);
        AssertRefused(Price(Table, $"{Barrier} --{field} maybe"), $"{field}: 'maybe'");
    }

    [Fact]
    public void A_flag_still_stands_against_a_usual_name_but_says_so()
    {
        ToolRun run = Price(With("rf", "0.01"), "--yield 3%");
        AssertPrices(run, CallWithYield);
        AssertWarns(run, "passing over 'rf'");
    }

    [Fact]
    public void Any_column_can_be_mapped_with_its_unit()
    {
        string book = With("a", "300").Replace("vol", "Sigma pts").Replace("0.2", "20");
        AssertPrices(ToolRun.Price(book, "--map", "Sigma pts=vol (%)", "--map", "A=yield (bp)"), CallWithYield);
        AssertRefused(Price(Table, "--map carry=yield"), "there is no column or key 'carry'");
        AssertRefused(Price(Table, "--map vol=sigmas"), "'sigmas' is not a field");
    }

    [Fact]
    public void Mapping_or_keeping_a_column_drops_no_unit_and_no_term()
    {
        string book = Table.Replace("strike", "Strike (%)");
        AssertRefused(ToolRun.Price(book, "--map", "Strike (%)=strike"), "has a unit that cannot be read");
        AssertPrices(ToolRun.Price(book, "--map", "Strike (%)=strike (abs)"), Call);
        AssertRefused(Price(With("borrow", "0.01"), "--keep borrow"), "may change the price");
        AssertPrices(Price(With("borrow", "0.01"), "--keep borrow --ignore borrow"), Call);
    }

    [Fact]
    public void A_headings_date_pattern_settles_its_column() =>
        AssertPrices(
            Price(
                "product,type,strike,expiry (mm/dd/yyyy),spot,rate,vol,as of\n"
                    + "vanilla,C,100,04/03/2027,100,5%,20%,03.04.2026\n"
            ),
            Call
        );

    [Theory]
    [InlineData("--barrier-type Up --barrier 120")]
    [InlineData("--barrier-type KnockIn --barrier 120")]
    [InlineData("--barrier-type uip --barrier 120")]
    [InlineData("--exercise asian")]
    public void No_hint_points_to_another_trade(string flags)
    {
        ToolRun run = Price(Table, flags);
        Assert.Equal(1, run.ExitCode);
        Assert.DoesNotContain("did you mean", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void All_missing_fields_are_named_at_once() =>
        AssertRefused(
            Price("product,type,barrier_type,exercise,rate\nvanilla,call,double-out,bermudan,0.05\n"),
            "strike: is required",
            "also missing: expiry, exercise_dates, lower_barrier, upper_barrier, spot, vol"
        );
}
