using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>Finds the words of a contract's or a market's terms in a heading that names no field.</summary>
internal static class TermWords
{
    /// <summary>A term's word of this length is also looked for inside other words.</summary>
    private const int ShortestInsideOthers = 6;

    /// <summary>
    /// Each term's words, and the doubt that they raise. A trade cannot lack a spot or a strike in silence, so once it
    /// has one, another column with that word only informs. But it may always have one more barrier or dividend.
    /// </summary>
    private static readonly (string[] Words, Doubt Doubt)[] Terms =
    [
        (["rebate", "rebates"], new(Field.Rebate)),
        (["monitoring", "window"], new(Field.MonitoringDates)),
        (["barrier", "barriers", "knock", "kiko", "rko", "rki", "trigger", "touch"], new(Field.Barrier)),
        (["dividend", "borrow", "repo"], new(Field.Yield)),
        (["quanto", "cev"], new(Likeliest: null)),
        (["exercise", "american", "bermudan"], new(Field.Exercise, Field.Exercise)),
        (["cash", "payout", "payoff"], new(Field.Cash, Field.Cash)),
        (["yield", "carry", "foreign"], new(Field.Yield, Field.Yield)),
        (["rate", "rates", "depo", "deposit"], new(Field.Yield, Field.Rate, Field.Yield)),
        (["strike"], new(Field.Strike, Field.Strike)),
        (["spot"], new(Field.Spot, Field.Spot)),
        (["vol", "smile", "heston"], new(Field.Vol, Field.Vol)),
        (["expiry"], new(Field.Expiry, Field.Expiry)),
    ];

    /// <summary>Words that make another term of one that is already given, as in "strike 2" or "exercise start".</summary>
    private static readonly (string Term, string[] Words)[] FurtherTerms =
    [
        ("strike", ["2", "second", "upper", "lower", "high", "low"]),
        ("exercise", ["start", "first", "from", "lockout"]),
        ("payout", ["cap", "floor", "multiplier", "factor"]),
        ("payoff", ["cap", "floor", "multiplier", "factor"]),
    ];

    /// <summary>Words that make a heading a remark on a term, such as "barrier source", and not the term.</summary>
    private const string Remarks =
        "source src note notes comment comments remark remarks description desc id name account desk book portfolio "
        + "owner trader distance dist probability prob delta gamma vega theta rho pnl limit alert ticket report "
        + "trades options positions count flow balance settled settlement checked status";

    /// <summary>Words that make a rate something other than interest.</summary>
    private const string OtherRates = "commission brokerage fee tax vat fx exchange hedge conversion margin fill hit";

    private static readonly string[] RemarkWords = Remarks.Split(' ');
    private static readonly string[] OtherRateWords = OtherRates.Split(' ');

    public static IEnumerable<string> Words => Terms.SelectMany(term => term.Words).Concat(RemarkWords);

    /// <summary>The doubt that a heading's words raise; null if they raise none.</summary>
    public static Doubt? DoubtOf(string[] words)
    {
        bool isRate = words.Contains("rate");
        bool isCurrencyOfTerm = words.Contains("currency") && !isRate;
        if (isCurrencyOfTerm || words.Intersect(RemarkWords).Any())
        {
            return null;
        }

        if (FurtherTerms.Any(further => words.Contains(further.Term) && words.Intersect(further.Words).Any()))
        {
            return new(Likeliest: null);
        }

        bool isOtherRate = isRate && words.Intersect(OtherRateWords).Any();
        string[] telling = isOtherRate ? [.. words.Where(word => word != "rate")] : words;
        return Array.Find(Terms, term => term.Words.Any(word => Holds(telling, word))).Doubt;
    }

    private static bool Holds(string[] words, string termWord) =>
        termWord.Length >= ShortestInsideOthers
            ? words.Any(word => word.Contains(termWord, StringComparison.Ordinal))
            : words.Contains(termWord);
}
