using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>Compares words as people type them, and shows their text safely.</summary>
internal static partial class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>How far above its ASCII character a full-width one lies.</summary>
    private const int FullWidthOffset = 0xFEE0;

    /// <summary>Letters and digits only, in lower case: "Barrier Type" and "barrier_type" fold alike.</summary>
    public static string Fold(string word)
    {
        var folded = new StringBuilder(word.Length);
        foreach (char letter in word)
        {
            if (char.IsLetterOrDigit(letter))
            {
                folded.Append(char.ToLowerInvariant(Normalise(letter)));
            }
        }

        return folded.ToString();
    }

    /// <summary>The words of a name, in lower case: "KO Level", "ko_level" and "KOLevel" split alike.</summary>
    public static string[] Words(string name) => [.. Word().Matches(Normalise(name)).Select(word => Fold(word.Value))];

    /// <summary>The text trimmed, with ASCII in place of full-width and typographic characters.</summary>
    public static string Normalise(string text) => string.Concat(text.Select(Normalise)).Trim();

    /// <summary>
    /// The letters to insert, drop, change or swap to turn one word into another (optimal string alignment).
    /// </summary>
    public static int EditDistance(string first, string second)
    {
        // Item j of row i is the distance between the first i letters of one word and the first j of the other.
        int[] twoRowsUp = new int[second.Length + 1];
        int[] rowAbove = new int[second.Length + 1];
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 1; i <= first.Length; i++)
        {
            (twoRowsUp, rowAbove, row) = (rowAbove, row, twoRowsUp);
            row[0] = i;
            for (int j = 1; j <= second.Length; j++)
            {
                int byInsertOrDrop = Math.Min(rowAbove[j], row[j - 1]) + 1;
                int changeCost = first[i - 1] == second[j - 1] ? 0 : 1;
                row[j] = Math.Min(byInsertOrDrop, rowAbove[j - 1] + changeCost);
                bool areSwapped = i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1];
                if (areSwapped)
                {
                    row[j] = Math.Min(row[j], twoRowsUp[j - 2] + 1);
                }
            }
        }

        return row[^1];
    }

    /// <summary>A user's text for a message: short, and in quotes.</summary>
    public static string Quote(string text) =>
        text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    /// <summary>The text with whatever a terminal would act on spelt out as an escape.</summary>
    public static string Printable(string text, string keep = "")
    {
        var shown = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            bool actsOnTerminal = char.IsControl(letter) || IsSeparatorOrDirectionControl(letter);
            if (actsOnTerminal && !keep.Contains(letter))
            {
                shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            }
            else
            {
                shown.Append(letter);
            }
        }

        return shown.ToString();
    }

    /// <summary>The ASCII character for a full-width one, a typographic minus or apostrophe, or any space.</summary>
    private static char Normalise(char letter) =>
        letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - FullWidthOffset),
            '\u2212' or '\u2013' or '\u2011' => '-',
            '\u2019' => '\'',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        };

    /// <summary>
    /// Digits; capitals up to the one that starts the next word (USDm is one word); or any other word.
    /// </summary>
    [GeneratedRegex(@"\d+|\p{Lu}+(?=\p{Lu}\p{Ll}{2})|\p{Lu}+[\p{Ll}\p{Lo}]*|[\p{Ll}\p{Lo}]+")]
    private static partial Regex Word();

    private static bool IsSeparatorOrDirectionControl(char letter) =>
        letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
