using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PdeBinaries.Tests.Cli;

/// <summary>Writes the smallest workbooks that the reader takes, as XML that a test can edit.</summary>
internal static class Xlsx
{
    // The indexes of the styles that every workbook here has.
    public const int DateStyle = 1;
    public const int PercentStyle = 2;
    public const int QuotedPercentSignStyle = 3;
    public const int EscapedPercentSignStyle = 4;
    public const int DaysLabelStyle = 5;

    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    private const string Styles =
        $"<styleSheet xmlns=\"{Main}\"><numFmts>"
        + "<numFmt numFmtId=\"164\" formatCode=\"0.0&quot;%&quot;\"/>"
        + "<numFmt numFmtId=\"165\" formatCode=\"0.0\\%\"/>"
        + "<numFmt numFmtId=\"166\" formatCode=\"0 &quot;days&quot;\"/>"
        + "</numFmts><cellXfs>"
        + "<xf numFmtId=\"0\" applyNumberFormat=\"1\"/>"
        + "<xf numFmtId=\"14\" applyNumberFormat=\"1\"/>"
        + "<xf numFmtId=\"10\" applyNumberFormat=\"1\"/>"
        + "<xf numFmtId=\"164\" applyNumberFormat=\"1\"/>"
        + "<xf numFmtId=\"165\" applyNumberFormat=\"1\"/>"
        + "<xf numFmtId=\"166\" applyNumberFormat=\"1\"/>"
        + "</cellXfs></styleSheet>";

    /// <summary>
    /// The sample as Excel holds it: date cells, a percentage, a formula with its result, and a title.
    /// </summary>
    public static string SampleSheet =>
        Sample.Edit(
            Sheet($"Book of trades\n\n{Sample.Csv}"),
            $"{TextCell("2026-03-16")}=><c s=\"{DateStyle}\"><v>46097</v></c>"
                + $"&{TextCell("2026-09-04")}=><c s=\"{DateStyle}\"><v>46269</v></c>"
                + $"&<c><v>0.17=><c s=\"{PercentStyle}\"><v>0.17"
                + "&<c><v>5800=><c><f>58*100</f><v>5800"
        );

    /// <summary>A workbook whose sheets are named Sheet1, Sheet2 and so on.</summary>
    public static byte[] Workbook(params string[] sheets) => Workbook(sheets, settings: "");

    /// <summary>The same, with more elements in its workbook part.</summary>
    public static byte[] Workbook(string[] sheets, string settings)
    {
        int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
        string listing = string.Concat(
            numbers.Select(i => $"<sheet name=\"Sheet{i}\" sheetId=\"{i}\" r:id=\"r{i}\"/>")
        );
        string links = string.Concat(
            numbers.Select(i =>
                $"<Relationship Id=\"r{i}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>"
            )
        );
        links += $"<Relationship Id=\"styles\" Type=\"{Links}/styles\" Target=\"styles.xml\"/>";
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            AddPart(
                zip,
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><sheets>{listing}</sheets>{settings}</workbook>"
            );
            AddPart(zip, "xl/_rels/workbook.xml.rels", $"<Relationships xmlns=\"{Package}\">{links}</Relationships>");
            AddPart(zip, "xl/styles.xml", Styles);
            foreach (int number in numbers)
            {
                AddPart(zip, $"xl/worksheets/sheet{number}.xml", sheets[number - 1]);
            }
        }

        return file.ToArray();
    }

    /// <summary>A sheet with a row for each line, and a cell for each number or text between commas.</summary>
    public static string Sheet(string csv)
    {
        string rows = string.Concat(csv.Split('\n').Select(Row));
        return $"<worksheet xmlns=\"{Main}\"><sheetData>{rows}</sheetData></worksheet>";
    }

    public static string TextCell(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";

    private static string Row(string line, int index) =>
        line.Length == 0 ? "" : $"<row r=\"{index + 1}\">{string.Concat(line.Split(',').Select(Cell))}</row>";

    private static string Cell(string text)
    {
        if (text.Length == 0)
        {
            return "";
        }

        bool isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out _);
        return isNumber ? $"<c><v>{text}</v></c>" : TextCell(text);
    }

    private static void AddPart(ZipArchive zip, string path, string xml)
    {
        ZipArchiveEntry entry = zip.CreateEntry(path);

        // A fixed time gives the same bytes on every run.
        entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using Stream stream = entry.Open();
        stream.Write(Encoding.UTF8.GetBytes(xml));
    }
}
