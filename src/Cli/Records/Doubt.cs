using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>Which values without a digit may be a term.</summary>
internal enum DoubtedWords
{
    /// <summary>Any.</summary>
    All,

    /// <summary>None, since the term is a number.</summary>
    None,

    /// <summary>Those that name a unit.</summary>
    Units,

    /// <summary>Those that say yes.</summary>
    Yes,

    /// <summary>Those that say yes; and any other, if the trade has a barrier for it to alter.</summary>
    YesOrBesideBarrier,
}

/// <summary>A reason to think that passing a value over may change a price or a position.</summary>
/// <param name="Likeliest">The field to suggest; null if none is likely.</param>
/// <param name="UnlessGiven">
/// If a trade has all these fields from elsewhere, or no use for them, the value is none of them. Empty if nothing
/// clears it.
/// </param>
internal sealed record Doubt(Field? Likeliest, params Field[] UnlessGiven)
{
    private const int LongestTellingWord = 20;

    /// <summary>Values that are a term under any heading, folded.</summary>
    private static readonly Dictionary<string, Doubt> TellingWords = IndexWords(
        ("american bermudan", Field.Exercise),
        ("upandout upandin downandout downandin upout upin downout downin knockout knockin", Field.BarrierType),
        ("knockedout knockedin", Field.Touched),
        ("escrowed", Field.DividendModel),
        ("act360 actual360 actact actualactual 30360", Field.DayCount),
        ("sell short sold", Field.Direction)
    );

    public DoubtedWords Words { get; init; }

    /// <summary>Whether only a trade with a barrier can be affected.</summary>
    public bool NeedsBarrier { get; init; }

    /// <summary>The doubt that a value is one field, which a trade clears by having that field.</summary>
    public static Doubt Of(Field field) => new(field, field);

    /// <summary>The doubt that a value raises under a heading that names no field; null if it raises none.</summary>
    /// <param name="ofHeading">The doubt that the heading's words raise, if any.</param>
    /// <param name="value">The value.</param>
    public static Doubt? RaisedBy(Doubt? ofHeading, ReadOnlySpan<byte> value)
    {
        Doubt? ofValue = Telling(value);
        if (ofHeading is null)
        {
            return ofValue;
        }

        string text = Encoding.UTF8.GetString(value);
        if (Placeholders.SaysNoTerm(text, ofHeading.Likeliest))
        {
            return null;
        }

        bool saysYes = Spelling.Fold(text) is "yes" or "y" or "true" or "t" or "x";
        return ofHeading.Words switch
        {
            _ when text.Any(char.IsDigit) => ofHeading,
            DoubtedWords.None => ofValue,
            DoubtedWords.Units => Units.Read(text) == Unit.None ? null : ofHeading,
            DoubtedWords.Yes => saysYes ? ofHeading : ofValue,
            DoubtedWords.YesOrBesideBarrier => ofHeading with { NeedsBarrier = !saysYes && ofValue is null },
            _ => ofHeading,
        };
    }

    /// <summary>
    /// Looks a value up without making a string, since every cell of the user's own columns comes here.
    /// </summary>
    private static Doubt? Telling(ReadOnlySpan<byte> value)
    {
        bool isPlainNumber = !value.ContainsAnyExceptInRange((byte)'0', (byte)'9') || value.Contains((byte)'.');
        if (value.Length > LongestTellingWord || isPlainNumber)
        {
            return null;
        }

        Span<char> folded = stackalloc char[LongestTellingWord];
        int length = 0;
        foreach (byte letter in value)
        {
            if (char.IsAsciiLetterOrDigit((char)letter))
            {
                folded[length] = char.ToLowerInvariant((char)letter);
                length++;
            }
        }

        return TellingWords.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(folded[..length], out Doubt? doubt)
            ? doubt
            : null;
    }

    private static Dictionary<string, Doubt> IndexWords(params (string Words, Field Field)[] lines) =>
        lines.SelectMany(line => line.Words.Split(' ').Select(word => (word, Of(line.Field)))).ToDictionary();
}
