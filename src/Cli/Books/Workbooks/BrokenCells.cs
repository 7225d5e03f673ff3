using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace PdeBinaries.Cli.Books.Workbooks;

/// <summary>A cell with an error value, or with a formula but no result.</summary>
/// <param name="Row">Its row, from 1.</param>
/// <param name="Column">Its column, from 0.</param>
/// <param name="Text">What stands for it in a message.</param>
internal sealed record BrokenCell(int Row, int Column, string Text);

/// <summary>
/// Finds a sheet's error values, and its formulas that were saved without a result. ExcelDataReader gives both as
/// empty cells, and a yield of #N/A must not become the default of 0.
/// </summary>
internal static class BrokenCells
{
    // SpreadsheetML's names for elements, attributes and types.
    private const string RowElement = "row";
    private const string CellElement = "c";
    private const string FormulaElement = "f";
    private const string ValueElement = "v";
    private const string ReferenceAttribute = "r";
    private const string TypeAttribute = "t";
    private const string ErrorType = "e";

    private const string NoResult = "a formula never calculated: open the workbook and save it";

    /// <summary>Each such cell, in the sheet's order.</summary>
    /// <param name="openWorkbook">Opens an xlsx file.</param>
    /// <param name="sheet">The sheet's name.</param>
    /// <param name="isUncalculated">Whether a result of 0, or none, may only hold the place of the true one.</param>
    public static IEnumerable<BrokenCell> In(Func<Stream> openWorkbook, string sheet, bool isUncalculated)
    {
        using var archive = new ZipArchive(openWorkbook());
        using var xml = XmlReader.Create(WorkbookFacts.FindSheet(archive, sheet).Open());
        int row = 0;
        int column = 0;
        string? type = null;
        bool formulaLacksResult = false;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, RowElement):
                    row = ReadRow(xml, previous: row);
                    column = -1;
                    break;
                case (XmlNodeType.Element, CellElement):
                    column = ReadColumn(xml, previous: column);
                    type = xml.GetAttribute(TypeAttribute);
                    formulaLacksResult = false;
                    break;
                case (XmlNodeType.Element, FormulaElement) when isUncalculated || !IsTextType(type):
                    formulaLacksResult = true;
                    break;
                case (XmlNodeType.Element, ValueElement):
                    if (TryMoveToText(xml))
                    {
                        formulaLacksResult &= isUncalculated && xml.Value is "0" or "0.0";
                        if (type == ErrorType)
                        {
                            yield return new(row, column, xml.Value);
                        }
                    }

                    break;
                case (XmlNodeType.EndElement, CellElement) when formulaLacksResult:
                    yield return new(row, column, NoResult);
                    break;
            }
        }
    }

    /// <summary>A formula of a text type may rightly have an empty result.</summary>
    private static bool IsTextType(string? type) => type is "str" or "inlineStr";

    private static bool TryMoveToText(XmlReader xml) =>
        !xml.IsEmptyElement && xml.Read() && xml.NodeType == XmlNodeType.Text;

    private static int ReadRow(XmlReader xml, int previous) =>
        xml.GetAttribute(ReferenceAttribute) is { } number
            ? int.Parse(number, CultureInfo.InvariantCulture)
            : previous + 1;

    /// <summary>The column, from 0, of a reference such as AB12.</summary>
    private static int ReadColumn(XmlReader xml, int previous)
    {
        if (xml.GetAttribute(ReferenceAttribute) is not { } reference)
        {
            return previous + 1;
        }

        const int Letters = 26;
        int number = 0;
        foreach (char letter in reference.TakeWhile(char.IsAsciiLetter))
        {
            number = (Letters * number) + (letter - 'A' + 1);
        }

        return number - 1;
    }
}
