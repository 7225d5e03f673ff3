using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>The words that tools and people put in a cell that has nothing to say.</summary>
internal static class Placeholders
{
    private const int LongestMissingWord = 4;

    /// <summary>
    /// Whether a cell stands for no value, as in R, pandas and SQL. Excel's #N/A does not: it is a failed look-up.
    /// </summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) =>
        text.Length <= LongestMissingWord
        && text is [(byte)'N' or (byte)'n' or (byte)'-' or (byte)'<' or (byte)'[' or (byte)'\\' or > 0x7F, ..]
        && Encoding.UTF8.GetString(text).ToUpperInvariant()
            is "NA"
                or "N/A"
                or "N.A."
                or "NAN"
                or "NAT"
                or "NULL"
                or "NONE"
                or "<NA>"
                or "\\N"
                or "-"
                or "--"
                or "\u2013"
                or "\u2014"
                or "[]"
                or "[ ]";

    /// <inheritdoc cref="IsMissing(ReadOnlySpan{byte})"/>
    public static bool IsMissing(string text) => IsMissing(Encoding.UTF8.GetBytes(text));

    /// <summary>Whether a value says only that a term is absent, or is the default.</summary>
    /// <param name="text">The value.</param>
    /// <param name="field">The field that it is likeliest to be of.</param>
    public static bool SaysNoTerm(string text, Field? field) =>
        Spelling.Fold(text) switch
        {
            "no" or "n" or "false" or "continuous" => true,
            "european" or "euro" or "eu" or "e" => field == Field.Exercise,
            _ => Numeral.Read(text).WithPoint == 0,
        };
}
