using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>The words that tools and people put in a cell that has nothing to say.</summary>
internal static class Placeholders
{
    private const int LongestMissingWord = 4;

    private static readonly string[] MissingWords =
        "NA,N/A,N.A.,NaN,NaT,null,None,<NA>,\\N,-,--,\u2013,\u2014,[],[ ]".Split(',');

    /// <summary>
    /// Whether a cell stands for no value, as in R, pandas and SQL. Excel's #N/A does not: it is a failed look-up.
    /// Every cell comes here, so its length and first byte are tried before a string is made.
    /// </summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) =>
        text.Length <= LongestMissingWord
        && text is [(byte)'N' or (byte)'n' or (byte)'-' or (byte)'<' or (byte)'[' or (byte)'\\' or > 0x7F, ..]
        && MissingWords.Contains(Encoding.UTF8.GetString(text), StringComparer.OrdinalIgnoreCase);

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
