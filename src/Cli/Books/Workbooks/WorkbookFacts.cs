using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace PdeBinaries.Cli.Books.Workbooks;

/// <summary>What a workbook says of itself, and ExcelDataReader does not pass on.</summary>
/// <param name="IsZip">Whether it is xlsx, not the older xls.</param>
/// <param name="CountsFrom1904">Whether its serial numbers count days from 1904.</param>
/// <param name="IsUncalculated">
/// Whether it was written by a program that leaves its formulas for Excel to work out.
/// </param>
internal sealed record WorkbookFacts(bool IsZip, bool CountsFrom1904, bool IsUncalculated)
{
    public static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    public static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>
    /// In an xls file: the Date1904 record with the value 1, and the type of the record that follows it.
    /// </summary>
    private static ReadOnlySpan<byte> Date1904Record => [0x22, 0, 2, 0, 1, 0, 0x0E, 0];

    /// <exception cref="UsageException">The workbook is too large, or of a kind that cannot be read.</exception>
    public static WorkbookFacts Of(Func<Stream> openWorkbook, string name)
    {
        using var file = new PeekedStream(openWorkbook(), ZipSignature.Length);
        if (!file.Head.AsSpan().StartsWith(ZipSignature))
        {
            ArraySegment<byte> whole = file.ReadRest(Limits.WorkbookBytes) ?? throw TooLarge(name);
            return new(IsZip: false, whole.AsSpan().IndexOf(Date1904Record) >= 0, IsUncalculated: false);
        }

        using var archive = new ZipArchive(openWorkbook());
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
        {
            throw TooLarge(name);
        }

        if (archive.GetEntry("xl/workbook.bin") is not null || archive.GetEntry("content.xml") is not null)
        {
            throw new UsageException($"{name}: is an xlsb or ods workbook; save it as xlsx or CSV");
        }

        XElement[] elements = Elements(archive, "xl/workbook.xml");
        XElement? properties = Array.Find(elements, element => element.Name.LocalName == "workbookPr");
        XElement? calculation = Array.Find(elements, element => element.Name.LocalName == "calcPr");
        bool isUncalculated =
            calculation is null
            || Flag(calculation, "fullCalcOnLoad") == true
            || Flag(calculation, "calcOnSave") == false
            || Flag(calculation, "calcCompleted") == false;
        return new(IsZip: true, Flag(properties, "date1904") == true, isUncalculated);
    }

    /// <summary>The workbook gives a sheet's name an id, and its relationships give that id a path.</summary>
    public static ZipArchiveEntry FindSheet(ZipArchive archive, string sheet)
    {
        XElement listing = Elements(archive, "xl/workbook.xml")
            .First(element => (string?)element.Attribute("name") == sheet);
        string id = listing.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        XElement link = Elements(archive, "xl/_rels/workbook.xml.rels")
            .First(element => (string?)element.Attribute("Id") == id);
        string target = link.Attribute("Target")!.Value;
        return FindEntry(archive, target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }

    private static bool? Flag(XElement? element, string attribute) => (bool?)element?.Attribute(attribute);

    private static UsageException TooLarge(string name) =>
        new(
            $"{name}: unpacks to more than the limit of {Limits.WorkbookMegabytes} MB; "
                + "save it as CSV, which has no limit"
        );

    private static ZipArchiveEntry FindEntry(ZipArchive archive, string path) =>
        archive.Entries.First(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );

    private static XElement[] Elements(ZipArchive archive, string path)
    {
        using var xml = XmlReader.Create(FindEntry(archive, path).Open());
        return [.. XDocument.Load(xml).Descendants()];
    }
}
