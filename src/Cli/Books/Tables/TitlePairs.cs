using System.Text.RegularExpressions;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>A label in a title, and what stands after it.</summary>
/// <param name="Label">The label.</param>
/// <param name="Value">Its value.</param>
/// <param name="Notation">How that was written.</param>
/// <param name="HasMore">
/// Whether another number follows, so that the value may be one of several, or part of one.
/// </param>
internal sealed record TitlePair(string Label, string Value, Notation Notation, bool HasMore = false);

/// <summary>
/// Splits a title row into labels and values: "Yield: 3%", or a label with its value beside or below it.
/// </summary>
internal static partial class TitlePairs
{
    private const int LongestLabelledText = 200;

    /// <summary>How many cells a value may run on into.</summary>
    private const int MostCellsOfValue = 10;

    public static IEnumerable<TitlePair> In(TableRow row, TableRow? below, Headings headings)
    {
        int[] filled = [.. Enumerable.Range(0, row.Cells.Length).Where(column => row[column].Length > 0)];
        bool valuesAreBelow = below is not null && LabelsRowBelow(row, below, filled, headings);
        for (int i = 0; i < filled.Length; i++)
        {
            string[] following = [.. filled.Skip(i + 1).Take(MostCellsOfValue).Select(column => row[column])];
            TitlePair[] within = Within(row[filled[i]], following);
            string label = row[filled[i]].TrimEnd(':', '=');
            if (within.Length > 0)
            {
                foreach (TitlePair pair in within)
                {
                    yield return pair;
                }
            }
            else if (valuesAreBelow && below![filled[i]].Length > 0)
            {
                yield return new(label, below[filled[i]], below.Notations[filled[i]]);
            }
            else if (!valuesAreBelow && following.Length > 0)
            {
                yield return Beside(label, following, row.Notations[filled[i + 1]]);
            }
        }
    }

    /// <summary>Two cells may as well be a label and its word, unless the second is a label too.</summary>
    private static bool LabelsRowBelow(TableRow row, TableRow below, int[] filled, Headings headings)
    {
        bool IsLabel(int column) => headings.Read(row[column]) is { Field: not null } or { Doubt: not null };

        bool hasValuesBelow = !row.Cells.Any(TableRow.IsValue) && filled.Any(column => TableRow.IsValue(below[column]));
        string firstBelow = below.Filled.FirstOrDefault() ?? "";
        bool belowHasOwnLabel =
            firstBelow.EndsWith(':') || headings.Read(firstBelow) is { Field: not null, Standing: < Standing.Loose };
        bool isLabelAndWord = filled is [var first, var second] && !TableRow.IsValue(below[first]) && !IsLabel(second);
        return hasValuesBelow && !belowHasOwnLabel && !isLabelAndWord;
    }

    /// <summary>
    /// The pairs in one cell. An unquoted 5,250.50 or March 16, 2026 runs on into the cells after it.
    /// </summary>
    private static TitlePair[] Within(string cell, string[] following)
    {
        bool endsInDigit = char.IsAsciiDigit(cell[^1]);
        string text = string.Join(
            ',',
            following.TakeWhile(next => endsInDigit && char.IsAsciiDigit(next[0])).Prepend(cell)
        );
        IEnumerable<Match> pairs = text.Length <= LongestLabelledText ? LabelAndValue().Matches(text) : [];
        return
        [
            .. pairs.Select(pair => new TitlePair(
                pair.Groups["label"].Value,
                pair.Groups["value"].Value.Trim(),
                Notation.Typed
            )),
        ];
    }

    private static TitlePair Beside(string label, string[] following, Notation notation)
    {
        string after = following.ElementAtOrDefault(1) ?? "";
        bool hasMore = TableRow.IsValue(following[0]) && TableRow.IsValue(after);

        // A single letter is more likely the next label than a unit.
        bool mayBeUnit = after.Length > 1 || after == "%";
        Unit unit = mayBeUnit ? Units.Read(after) ?? Unit.None : Unit.None;
        return new(label, following[0], notation.Under(unit), hasMore);
    }

    /// <summary>A label, then a colon, an equals sign, or a space and a number. Semicolons may join several.</summary>
    [GeneratedRegex(
        @"(?<label>\p{L}[^:=;0-9]*?)(?: ?[:=] *(?<value>[^; ][^;]*)|(?<=\p{L}{2}|\)) (?<value>-?[0-9][^;]*))"
    )]
    private static partial Regex LabelAndValue();
}
