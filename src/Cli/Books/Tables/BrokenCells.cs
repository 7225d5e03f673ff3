using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace PdeBinaries.Cli.Books;

/// <summary>
/// Finds a sheet's error values, and its formulas that were saved without a result. ExcelDataReader gives both as
/// empty cells, and a yield of #N/A must not become the default of 0.
/// </summary>
internal static class BrokenCells
{
    /// <summary>Each such cell in the sheet's order, with its row from 1, its column from 0 and a text to stand for it.</summary>
    public static IEnumerable<(int Row, int Column, string Text)> In(Func<Stream> openWorkbook, string sheet)
    {
        using var archive = new ZipArchive(openWorkbook());
        using var xml = XmlReader.Create(FindSheet(archive, sheet).Open());
        (int row, int column, string? type, string? formula) = (0, 0, null, null);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } name ? name.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1) - 1 : column + 1;
                    (type, formula) = (xml.GetAttribute("t"), null);
                    break;
                case (XmlNodeType.Element, "f") when type is not ("str" or "inlineStr"):
                    formula = "a formula with no saved result";
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.NodeType == XmlNodeType.Text:
                    formula = null;
                    if (type == "e")
                    {
                        yield return (row, column, xml.Value);
                    }

                    break;
                case (XmlNodeType.EndElement, "c") when formula is not null:
                    yield return (row, column, formula);
                    break;
            }
        }
    }

    private static ZipArchiveEntry FindSheet(ZipArchive archive, string sheet)
    {
        ZipArchiveEntry Entry(string path) => archive.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));
        XElement Element(string path, string attribute, string value)
        {
            using var xml = XmlReader.Create(Entry(path).Open());
            return XDocument.Load(xml).Descendants().First(element => (string?)element.Attribute(attribute) == value);
        }

        string id = Element("xl/workbook.xml", "name", sheet).Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        string target = Element("xl/_rels/workbook.xml.rels", "Id", id).Attribute("Target")!.Value;
        return Entry(target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }
}
