using System.Globalization;
using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>Compares words as people type them, and shows their text safely.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>Letters and digits only, in lower case: <c>Barrier Type</c> and <c>barrier_type</c> fold alike.</summary>
    public static string Fold(string word)
    {
        var folded = new StringBuilder(word.Length);
        foreach (char letter in word)
        {
            if (char.IsLetterOrDigit(letter))
            {
                folded.Append(char.ToLowerInvariant(Narrow(letter)));
            }
        }

        return folded.ToString();
    }

    /// <summary>The ASCII character for a full-width one, a typographic minus or a special space.</summary>
    public static char Narrow(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
        '\u2212' or '\u2013' or '\u2011' => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    public static string Narrow(string text) => string.Concat(text.Select(Narrow)).Trim();

    /// <summary>The letters to insert, drop, change or swap to turn one word into another (optimal string alignment).</summary>
    public static int Slips(string first, string second)
    {
        if (Math.Abs(first.Length - second.Length) > LongestQuote)
        {
            return int.MaxValue;
        }

        int[] older = new int[second.Length + 1], old = new int[second.Length + 1], row = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 1; i <= first.Length; i++)
        {
            (older, old, row) = (old, row, older);
            row[0] = i;
            for (int j = 1; j <= second.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[^1];
    }

    /// <summary>A user's text for a message: short, and in quotes.</summary>
    public static string Quote(string text) => $"'{(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <summary>The text with whatever a terminal would act on spelt out as an escape.</summary>
    public static string Printable(string text, string keep = "")
    {
        var shown = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            bool acts = char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = acts && !keep.Contains(letter) ? shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}") : shown.Append(letter);
        }

        return shown.ToString();
    }
}
