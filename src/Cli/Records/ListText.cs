using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>Rewrites a list as Python, NumPy, R or SQL print it, with | between items and / between rows.</summary>
internal static partial class ListText
{
    public static bool MayBeBracketed(ReadOnlySpan<byte> text) => text is [.., (byte)']' or (byte)'}' or (byte)')'];

    /// <summary>The list without its brackets; null if it has none, or if its commas may be decimal marks.</summary>
    /// <param name="text">A cell's text.</param>
    /// <param name="usesDecimalCommas">Finds out whether the book's numbers have them.</param>
    public static string? Unbracketed(string text, Func<bool> usesDecimalCommas)
    {
        Match list = List().Match(text);
        string inside = TypedItem().Replace(list.Groups["inside"].Value, "${value}").Trim();

        // Accountants write a negative number in round brackets.
        bool isOneNumber = text.StartsWith('(') && Numeral.Read(text).IsNumber;
        if (!list.Success || isOneNumber)
        {
            return null;
        }

        string[] rows = [.. RowBreak().Split(inside).Select(row => row.Trim('[', ']', ' '))];
        string separator = Array.Find(["|", ";", ", ", ","], inside.Contains) ?? " ";
        if (separator == "," && !inside.AsSpan().ContainsAny(".-'\"") && usesDecimalCommas())
        {
            return null;
        }

        return string.Join('/', rows.Select(row => string.Join('|', Items(row, separator))));
    }

    private static IEnumerable<string> Items(string row, string separator)
    {
        MatchCollection quoted = QuotedItem().Matches(row);
        bool isAllQuoted = quoted.Count > 0 && QuotedItem().Replace(row, "").AsSpan().Trim(",; ").IsEmpty;
        if (isAllQuoted)
        {
            return quoted.Select(item => item.Value[1..^1]);
        }

        // NumPy pads with spaces, and a tuple of one ends in a comma. Any other empty item is a fault.
        StringSplitOptions padding = separator == " " ? StringSplitOptions.RemoveEmptyEntries : default;
        return row.TrimEnd(',').Split(separator, padding).Select(item => item.Trim(' ', '\n', '\'', '"'));
    }

    [GeneratedRegex(
        @"^(?:array\(\[(?<inside>.*)\]\)|\[(?<inside>.*)\]|\{(?<inside>.*)\}|c?\((?<inside>.*)\))$",
        RegexOptions.Singleline
    )]
    private static partial Regex List();

    [GeneratedRegex(@"(?:np\.\w{1,12}|Timestamp)\((?<value>[^()]{0,60})\)")]
    private static partial Regex TypedItem();

    [GeneratedRegex(@"\],?\s{0,20}\[")]
    private static partial Regex RowBreak();

    [GeneratedRegex("'[^']{0,60}'|\"[^\"]{0,60}\"")]
    private static partial Regex QuotedItem();
}
