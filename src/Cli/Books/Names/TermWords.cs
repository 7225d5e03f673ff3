using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>Finds the words of a contract's or a market's terms in a heading that names no field.</summary>
internal static class TermWords
{
    /// <summary>A term's word of this length is also looked for inside other words.</summary>
    private const int ShortestInsideOthers = 6;

    /// <summary>Words that make a heading a remark on a term, such as "barrier source", and not the term.</summary>
    private const string Remarks =
        "source src note notes comment comments remark remarks description desc id name account desk book portfolio "
        + "owner trader distance dist probability prob delta gamma vega theta rho greeks sens sensitivity pnl pn alert "
        + "ticket report trades options positions count checked status";

    /// <summary>
    /// Words that make a heading some aspect of a term, so that the term's own field is no good guess.
    /// </summary>
    private const string Aspects = "date time timing shift type style index start end frequency unit units";

    /// <summary>The doubt of a heading that may give another column's unit.</summary>
    public static readonly Doubt OfUnit = new(Likeliest: null) { Words = DoubtedWords.Units };

    private static readonly Doubt OfBarrier = new(Field.Barrier) { Words = DoubtedWords.YesOrBesideBarrier };
    private static readonly Doubt OfFurtherTerm = new(Likeliest: null) { Words = DoubtedWords.None };

    /// <summary>
    /// The first that a heading holds raises its doubt. A trade cannot lack a spot or a strike in silence, so once it
    /// has one, another column with that word only informs. But it may always have one more barrier or dividend.
    /// </summary>
    private static readonly Term[] Terms =
    [
        new("strike", OfFurtherTerm, with: "2 second upper lower high low"),
        new("exercise", OfFurtherTerm, with: "start first from lockout"),
        new("payout payoff", OfFurtherTerm, with: "cap floor multiplier factor"),
        new("expiry tenor time cash payout strike rate vol", OfUnit, with: "unit units"),
        new("rebate", OfBarrier with { Likeliest = Field.Rebate }, unless: "broker commission fee"),
        new("monitoring window", OfBarrier with { Likeliest = Field.MonitoringDates }),
        new("barrier knock kiko rko rki trigger", OfBarrier),
        new("touch", OfBarrier, unless: "high low"),
        new("up down", OfBarrier, with: "out in"),
        new("upper lower", OfBarrier, with: "level"),
        new("frequency schedule", Doubt.Of(Field.MonitoringDates)),
        new("dividend borrow repo loan", new(Field.Yield) { Words = DoubtedWords.None }, unless: "risk"),
        new("quanto cev", new(Likeliest: null) { Words = DoubtedWords.Yes }),
        new("exercise american bermudan", Doubt.Of(Field.Exercise), unless: "cut venue location"),
        new("cash payout payoff", OfNumber(Field.Cash), unless: "flow balance settled settlement premium"),
        new("yield carry foreign", OfNumber(Field.Yield)),
        new("strike", OfNumber(Field.Strike)),
        new("spot", OfNumber(Field.Spot)),
        new(
            "rate rates depo",
            new(Field.Yield, Field.Rate, Field.Yield) { Words = DoubtedWords.None },
            unless: "commission brokerage fee tax vat fx exchange hedge conversion margin fill hit recovery "
                + "coupon hurdle"
        ),
        new("vol smile heston", OfNumber(Field.Vol)),
        new("expiry", OfNumber(Field.Expiry)),
    ];

    private static readonly string[] RemarkWords = Remarks.Split(' ');
    private static readonly string[] AspectWords = Aspects.Split(' ');

    public static IEnumerable<string> Words => Terms.SelectMany(term => term.Words).Concat(RemarkWords);

    public static bool IsRemark(string[] words) => words.Intersect(RemarkWords).Any();

    /// <summary>The doubt that a heading's words raise; null if they raise none.</summary>
    public static Doubt? DoubtOf(string[] words)
    {
        bool namesCurrencyOfTerm = words is [.., "currency"] && !words.Contains("rate");
        if (namesCurrencyOfTerm || IsRemark(words))
        {
            return null;
        }

        Doubt? doubt = Array.Find(Terms, term => term.IsIn(words))?.Doubt;
        bool isAspect =
            doubt is { Likeliest: not (Field.Exercise or Field.MonitoringDates) } && words.Intersect(AspectWords).Any();
        return isAspect ? doubt! with { Likeliest = null } : doubt;
    }

    private static Doubt OfNumber(Field field) => Doubt.Of(field) with { Words = DoubtedWords.None };

    /// <param name="words">Its words, any of which will do.</param>
    /// <param name="doubt">The doubt that it raises.</param>
    /// <param name="with">Words of which the heading must also have one, if any.</param>
    /// <param name="unless">Words that give it another meaning.</param>
    private sealed class Term(string words, Doubt doubt, string? with = null, string unless = "")
    {
        public string[] Words { get; } = words.Split(' ');

        public Doubt Doubt => doubt;

        public bool IsIn(string[] heading) =>
            Words.Any(word => Holds(heading, word))
            && (with is null || heading.Intersect(with.Split(' ')).Any())
            && !heading.Intersect(unless.Split(' ')).Any();

        private static bool Holds(string[] heading, string termWord) =>
            termWord.Length >= ShortestInsideOthers
                ? heading.Any(word => word.Contains(termWord, StringComparison.Ordinal))
                : heading.Contains(termWord);
    }
}
