using System.IO.Compression;
using System.Text;
using static PdeBinaries.Tests.Cli.Sample;

namespace PdeBinaries.Tests.Cli;

public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>The sample as Excel holds it: date cells, a percentage, a formula with its result, and a title above.</summary>
    internal static string Trades => Edit(
        Sheet($"Book of trades\n\n{Csv}"),
        $"{Text("2026-03-16")}=><c s=\"1\"><v>46097</v></c>&{Text("2026-09-04")}=><c s=\"1\"><v>46269</v></c>"
        + "&<c><v>0.17=><c s=\"2\"><v>0.17&<c><v>5800=><c><f>58*100</f><v>5800");

    [Fact]
    public void The_sheet_with_the_trades_is_found_in_a_file_or_a_pipe()
    {
        using var scratch = new Scratch();
        byte[] workbook = Workbook(Sheet("Notes\nnothing here"), Trades);
        File.WriteAllBytes(scratch["book.xlsx"], workbook);
        AssertPriced(ToolRun.Of("price", scratch["book.xlsx"], "--format", "jsonl"));
        AssertPriced(ToolRun.Price(workbook));
    }

    [Fact]
    public void A_second_sheet_of_trades_is_mentioned_and_can_be_chosen()
    {
        byte[] workbook = Workbook(Sheet($"{Heading}\n{First}"), Trades);
        Assert.Contains("also on 'Sheet2'", ToolRun.Price(workbook).Messages, StringComparison.Ordinal);
        AssertPriced(ToolRun.Price(workbook, "--sheet", "sheet2"));
        AssertUnusable(ToolRun.Price(workbook, "--sheet", "x"), "only 'Sheet1', 'Sheet2'");
    }

    [Fact]
    public void A_cell_shown_as_a_percentage_is_not_divided_again_under_a_percent_heading() =>
        AssertPriced(ToolRun.Price(Workbook(Edit(Trades, "<t>vol<=><t>Vol (%)<&<v>1.6<=><v>160<"))));

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void A_percent_sign_that_is_only_a_label_means_what_it_shows(int style) =>
        AssertPriced(ToolRun.Price(Workbook(Edit(Trades, $"<c><v>0.15<=><c s=\"{style}\"><v>15<"))));

    [Fact]
    public void A_merged_cell_counts_in_every_row_that_it_spans()
    {
        string sheet = Edit(
            Sheet($"Book of trades\n{Heading}\n{First}\n{Second.Replace("geometric", "x", StringComparison.Ordinal)}"),
            $"{Text("x")}=><c/>&</sheetData>=></sheetData><mergeCells><mergeCell ref=\"A1:L1\"/><mergeCell ref=\"D3:D4\"/></mergeCells>");
        AssertPriced(ToolRun.Price(Workbook(sheet)));
    }

    [Theory]
    [InlineData("<c t=\"e\"><f>NA()</f><v>#N/A</v></c>", "yield: '#N/A' is not")]
    [InlineData("<c><f>1/100</f><v></v></c>", "yield: 'a formula with no saved result'")]
    public void A_broken_cell_is_not_taken_for_an_empty_one(string cell, string message) =>
        AssertFirstFails(ToolRun.Price(Workbook(Edit(Trades, $"<c><v>-0.004</v></c>=>{cell}"))), message);

    [Fact]
    public void A_damaged_or_huge_workbook_is_refused()
    {
        byte[] workbook = Workbook(Trades);
        AssertUnusable(ToolRun.Price(workbook[..^40]), "is damaged");
        AssertUnusable(ToolRun.Price(Workbook(Edit(Trades, "</sheetData>=><row r=\"1000000\"><c r=\"XFD1000000\"><v>1</v></c></row></sheetData>"))), "limit of 100000000 cells");

        // The top byte of the first entry's unpacked size, in the zip's directory.
        workbook[workbook.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x40;
        AssertUnusable(ToolRun.Price(workbook), "unpacks to more than the limit");
    }

    internal static byte[] Workbook(params string[] sheets)
    {
        string Each(Func<int, string> item) => string.Concat(Enumerable.Range(1, sheets.Length).Select(item));
        (string Path, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><sheets>{Each(i => $"<sheet name=\"Sheet{i}\" sheetId=\"{i}\" r:id=\"r{i}\"/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + $"{Each(i => $"<Relationship Id=\"r{i}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>")}</Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><numFmts><numFmt numFmtId=\"164\" formatCode=\"0.0&quot;%&quot;\"/><numFmt numFmtId=\"165\" formatCode=\"0.0\\%\"/></numFmts>"
                + $"<cellXfs>{string.Concat(new[] { 0, 14, 10, 164, 165 }.Select(id => $"<xf numFmtId=\"{id}\" applyNumberFormat=\"1\"/>"))}</cellXfs></styleSheet>"),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", sheet)),
        ];
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach ((string path, string xml) in parts)
            {
                ZipArchiveEntry entry = zip.CreateEntry(path);
                entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return file.ToArray();
    }

    private static string Text(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";

    private static string Sheet(string csv)
    {
        string Cell(string text) => text.Length == 0 ? "" : double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _) ? $"<c><v>{text}</v></c>" : Text(text);
        var rows = csv.Split('\n').Select((line, i) => line.Length == 0 ? "" : $"<row r=\"{i + 1}\">{string.Concat(line.Split(',').Select(Cell))}</row>");
        return $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows)}</sheetData></worksheet>";
    }
}
