using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>What a heading's own text says, before any option of the user's.</summary>
internal static class HeadingMeaning
{
    /// <summary>Follows the key of a JSON list in the names of the keys within it, as in legs[].strike.</summary>
    public const string ListMark = "[]";

    /// <summary>Anything longer is a sentence, not a name.</summary>
    private const int LongestName = 80;

    private const string OpeningBrackets = "([\uFF08";

    private static readonly string[] DividendWords = ["dividend", "dividends", "div", "divs"];

    /// <summary>Names under which a trade's own fields are grouped, as in market.spot.</summary>
    private static readonly string[] Groups =
    [
        .. "market marketdata terms contract trade option instrument position params parameters inputs".Split(' '),
    ];

    private static readonly FieldSet OptionalTerms = FieldSet
        .Between(Field.Yield, Field.QuantoCorrelation)
        .With(FieldSet.Between(Field.LowerRebate, Field.ExerciseStart))
        .With(FieldSet.Between(Field.BarrierType, Field.MonitoringDates))
        .With(FieldSet.Between(Field.Exercise, Field.Paid))
        .With(FieldSet.Between(Field.KnockOutLevel, Field.KnockInLevel))
        .With(Field.Cash);

    public static bool IsGroup(string name) => !name.EndsWith(']') && Groups.Contains(Spelling.Fold(name));

    /// <summary>The part before any bracket, and the rest: Vol and (%).</summary>
    public static (string Name, string Unit) SplitUnit(string text)
    {
        int bracket = text.AsSpan().IndexOfAny(OpeningBrackets);
        bool hasUnit = bracket > 0 && !text.AsSpan(bracket).StartsWith(ListMark + ".");
        return hasUnit ? (text[..bracket], text[bracket..]) : (text, "");
    }

    /// <summary>A field's unit, from a heading's bracket or its percent sign; null if it cannot be read.</summary>
    public static Unit? UnitOf(string text, FieldInfo field)
    {
        string unit = SplitUnit(text).Unit + (Units.HasPercentSign(text) ? "%" : "");
        return unit.Length == 0 ? Unit.None : Units.Read(unit, field);
    }

    public static Heading Of(string text)
    {
        string name = SplitUnit(text).Name;
        FieldInfo? field = Fields.Find(name);
        if (field is { IsLater: false } && UnitOf(text, field) is { } unit)
        {
            return new(text) { Field = field.Field, Unit = unit };
        }

        if (text.Length > LongestName || !text.Any(char.IsLetter))
        {
            return new(text);
        }

        if (text.Split('.', 2) is [var group, var member] && IsGroup(group))
        {
            Heading inner = Of(member);
            return inner with { Text = text, Standing = (Standing)Math.Max((int)inner.Standing, (int)Standing.Usual) };
        }

        string[] words = HeadingWords.Of(text, Lexicon.Words);
        if (UsualNames.Find(text, words) is { } usual)
        {
            return usual;
        }

        if (field is { IsLater: false })
        {
            string remedy = $"correct it, or {Heading.PassOver(text)}";
            return new(text)
            {
                Fault = $"{Spelling.Quote(text)} gives {field.Name} in a unit that cannot be read; {remedy}",
            };
        }

        return WithUnitApart(text) ?? OfNestedKey(text) ?? Unsettled(text, words);
    }

    /// <summary>
    /// A key within an object of the user's own, as in hedge.yield; null for any other text. It is never read, but it
    /// raises a doubt if it names a term that a trade may leave out.
    /// </summary>
    private static Heading? OfNestedKey(string text)
    {
        int point = text.LastIndexOf('.');
        if (point <= 0 || text.Contains(' ') || Of(text[(point + 1)..]) is not { Field: { } field } member)
        {
            return null;
        }

        string[] owner = HeadingWords.Of(text[..point]);
        if (owner is ["unit" or "units"])
        {
            return new(text) { Doubt = TermWords.OfUnit };
        }

        bool isRemark = TermWords.IsRemark(owner) || owner.Contains("risk");
        bool mayBeTerm = OptionalTerms.Has(field) && member.Standing != Standing.Loose && !isRemark;
        return new(text) { Doubt = mayBeTerm ? Doubt.Of(field) : TermWords.DoubtOf(isRemark ? [] : owner) };
    }

    /// <summary>A usual name whose bracket is a unit, and no part of the name.</summary>
    private static Heading? WithUnitApart(string text)
    {
        string name = SplitUnit(text).Name;
        bool hasBracket = name.Length < text.Length;
        Heading? usual = hasBracket ? UsualNames.Find(name, HeadingWords.Of(name, Lexicon.Words)) : null;
        if (usual?.Field is not { } field)
        {
            return null;
        }

        if (UnitOf(text, field.Info()) is { } unit)
        {
            return usual with { Text = text, Unit = unit == Unit.None ? usual.Unit : unit };
        }

        bool changesPrice = Fields.OfContract.With(Fields.OfMarket).Has(field) && usual.Standing == Standing.Usual;
        return new(text) { Doubt = changesPrice ? Doubt.Of(field) with { Likeliest = null } : null };
    }

    private static Heading Unsettled(string text, string[] words)
    {
        string name = SplitUnit(text).Name;
        if (DividendWords.Contains(Spelling.Fold(name)))
        {
            return Mistake(text, "may mean yield or dividend_amounts", Field.Yield.Name());
        }

        if (Misspellings.IsOrdinaryWord(name))
        {
            return new(text);
        }

        return Misspellings.IntendedField(name) is { } intended
            ? Mistake(text, $"looks like a misspelling of '{intended}'", intended)
            : new(text) { Doubt = TermWords.DoubtOf(words) };
    }

    private static Heading Mistake(string text, string reason, string field) =>
        new(text) { Fault = $"{Spelling.Quote(text)} {reason}; correct it, {Heading.Remedy(text, field)}" };

    /// <summary>Kept apart so that a book with only the fields' own names does not pay to build it.</summary>
    private static class Lexicon
    {
        public static readonly HashSet<string> Words = [.. UsualNames.Words, .. TermWords.Words, .. HeadingWords.Known];
    }
}
