using static PdeBinaries.Tests.Cli.Sample;
using static PdeBinaries.Tests.Cli.Xlsx;

namespace PdeBinaries.Tests.Cli;

public class WorkbookTests
{
    [Fact]
    public void The_sheet_with_the_trades_is_found_in_a_file_or_a_pipe()
    {
        using var scratch = new Scratch();
        byte[] workbook = Workbook(Sheet("Notes\nnothing here"), SampleSheet);
        File.WriteAllBytes(scratch["book.xlsx"], workbook);
        AssertPriced(ToolRun.Of("price", scratch["book.xlsx"], "--format", "jsonl"));
        AssertPriced(ToolRun.Price(workbook));
    }

    [Fact]
    public void A_second_sheet_of_trades_is_mentioned_and_can_be_chosen()
    {
        byte[] workbook = Workbook(Sheet($"{Heading}\n{First}"), SampleSheet);
        Assert.Contains("also on 'Sheet2'", ToolRun.Price(workbook).Messages, StringComparison.Ordinal);
        AssertPriced(ToolRun.Price(workbook, "--sheet", "sheet2"));
        AssertUnusable(ToolRun.Price(workbook, "--sheet", "x"), "only 'Sheet1', 'Sheet2'");
    }

    [Fact]
    public void A_cell_shown_as_a_percentage_is_not_divided_again_under_a_percent_heading() =>
        AssertPriced(ToolRun.Price(Workbook(Edit(SampleSheet, "<t>vol<=><t>Vol (%)<&<v>1.6<=><v>160<"))));

    [Theory]
    [InlineData(QuotedPercentSignStyle)]
    [InlineData(EscapedPercentSignStyle)]
    public void A_percent_sign_that_is_only_a_label_means_what_it_shows(int style) =>
        AssertPriced(ToolRun.Price(Workbook(Edit(SampleSheet, $"<c><v>0.15<=><c s=\"{style}\"><v>15<"))));

    [Fact]
    public void A_unit_in_a_cells_format_means_what_it_shows() =>
        AssertPriced(
            ToolRun.Price(
                Workbook(Edit(SampleSheet, $"<c s=\"{DateStyle}\"><v>46269=><c s=\"{DaysLabelStyle}\"><v>172"))
            )
        );

    [Fact]
    public void A_merged_cell_counts_in_every_row_that_it_spans()
    {
        const string Merges = "<mergeCells><mergeCell ref=\"A1:L1\"/><mergeCell ref=\"D3:D4\"/></mergeCells>";
        string unmerged = Sheet($"Book of trades\n{Heading}\n{First}\n{Edit(Second, "geometric=>x")}");
        string sheet = Edit(unmerged, $"{TextCell("x")}=><c/>&</sheetData>=></sheetData>{Merges}");
        AssertPriced(ToolRun.Price(Workbook(sheet)));
    }

    [Theory]
    [InlineData("<c t=\"e\"><f>NA()</f><v>#N/A</v></c>", "yield: '#N/A' is not")]
    [InlineData("<c><f>1/100</f><v></v></c>", "yield: 'a formula never calculated")]
    public void A_broken_cell_is_not_taken_for_an_empty_one(string cell, string message) =>
        AssertFirstFails(ToolRun.Price(Workbook(Edit(SampleSheet, $"<c><v>-0.004</v></c>=>{cell}"))), message);

    [Theory]
    [InlineData("<calcPr calcId=\"1\"/>", 0)]
    [InlineData("<calcPr fullCalcOnLoad=\"1\"/>", 1)]
    [InlineData("<calcPr calcMode=\"manual\" calcOnSave=\"0\"/>", 1)]
    public void A_formulas_0_is_trusted_only_in_a_calculated_workbook(string settings, int exitCode)
    {
        string sheet = Edit(SampleSheet, "<c><v>-0.004<=><c><f>A1</f><v>0<");
        Assert.Equal(exitCode, ToolRun.Price(Workbook([sheet], settings)).ExitCode);
    }

    [Fact]
    public void A_strike_shown_as_a_percentage_needs_a_spot_shown_so_too()
    {
        string strike = Edit(SampleSheet, $"<c><f>58=><c s=\"{PercentStyle}\"><f>58");
        AssertFirstFails(ToolRun.Price(Workbook(strike)), "strike: its cell shows a percentage");
        AssertPriced(ToolRun.Price(Workbook(Edit(strike, $"<c><v>5820.5=><c s=\"{PercentStyle}\"><v>5820.5"))));
    }

    [Fact]
    public void A_damaged_or_huge_workbook_is_refused()
    {
        byte[] workbook = Workbook(SampleSheet);
        AssertUnusable(ToolRun.Price(workbook[..^40]), "is damaged");

        const string FarRow = "<row r=\"1000000\"><c r=\"XFD1000000\"><v>1</v></c></row>";
        string hugeSheet = Edit(SampleSheet, $"</sheetData>=>{FarRow}</sheetData>");
        AssertUnusable(ToolRun.Price(Workbook(hugeSheet)), "limit of 100000000 cells");

        // The top byte of the first entry's unpacked size, in the zip's directory.
        int directory = workbook.AsSpan().IndexOf("PK\u0001\u0002"u8);
        workbook[directory + 27] = 0x40;
        AssertUnusable(ToolRun.Price(workbook), "unpacks to more than the limit");
    }
}
