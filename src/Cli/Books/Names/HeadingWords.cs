using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>Splits a heading into words, with each abbreviation in one standard form.</summary>
internal static class HeadingWords
{
    /// <summary>On each line, a standard form and then the words that stand for it.</summary>
    private const string Abbreviations = """
        amount: amt amnt
        level: lvl lev lv
        price: px prc
        yield: yld
        dividend: div divs dividends dvd divi
        exercise: exer exerc excercise exercize
        barrier: barr brr
        knock out: ko knockout
        knock in: ki knockin
        rebate: reb rbt
        vol: volatility volat vola
        rate: ir rt
        interest: int
        domestic: dom
        foreign: fgn frgn forgn
        expiry: exp expiration maturity mat
        date: dt
        frequency: freq
        monitoring: monitor monitored observation obs
        quantity: qty
        underlying: und undl ul underlier underlyer
        option: opt
        market: mkt
        continuous: cont
        currency: ccy curr cur
        strike: strk
        implied: impl imp
        lower: lo
        upper: hi
        payment: pmt
        """;

    /// <summary>Shorter words would be found inside almost any other.</summary>
    private const int ShortestInCompound = 2;

    private static readonly Dictionary<string, string[]> StandardForms = ReadAbbreviations();

    public static IEnumerable<string> Known => StandardForms.Keys;

    public static string[] Of(string heading) => Standard(Spelling.Words(heading));

    /// <summary>The same, with any run of known words taken apart, as in "kolevel".</summary>
    public static string[] Of(string heading, HashSet<string> known) =>
        Standard(Spelling.Words(heading).SelectMany(word => Split(word, known) ?? [word]));

    private static string[] Standard(IEnumerable<string> words) =>
        [.. words.SelectMany(word => StandardForms.GetValueOrDefault(word, [word]))];

    /// <summary>The fewest known words that make up a word; null if none do.</summary>
    private static string[]? Split(string word, HashSet<string> known)
    {
        // Item i holds the words of the first i letters.
        var prefixes = new string[]?[word.Length + 1];
        prefixes[0] = [];
        for (int end = ShortestInCompound; end <= word.Length; end++)
        {
            for (int start = 0; start <= end - ShortestInCompound; start++)
            {
                string last = word[start..end];
                if (prefixes[start] is { } before && known.Contains(last) && !(prefixes[end]?.Length <= before.Length))
                {
                    prefixes[end] = [.. before, last];
                }
            }
        }

        return prefixes[^1];
    }

    private static Dictionary<string, string[]> ReadAbbreviations()
    {
        Dictionary<string, string[]> forms = [];
        foreach (string line in Abbreviations.Split('\n', StringSplitOptions.TrimEntries))
        {
            string[] sides = line.Split(": ");
            foreach (string abbreviation in sides[1].Split(' '))
            {
                forms.Add(abbreviation, sides[0].Split(' '));
            }
        }

        return forms;
    }
}
