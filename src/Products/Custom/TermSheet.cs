using System.Diagnostics;
using System.Text;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>
/// Writes a claim in plain words. Each wait for a date is a numbered clause, so that a long note does not nest.
/// </summary>
internal sealed class TermSheet : IClaimVisitor<ValueTuple, TermSheet.Phrase>
{
    private const string Indent = "    ";
    private const double DaysInLongestYear = 366;
    private const double DaysInShortestYear = 360;

    private readonly Dictionary<Claim, int> numbers;
    private readonly ValuationDate? today;

    private TermSheet(IEnumerable<Claim> clauses, ValuationDate? today)
    {
        numbers = clauses.Index().ToDictionary(clause => clause.Item, clause => clause.Index + 1);
        this.today = today;
    }

    public static string Write(Claim root, ValuationDate? today)
    {
        // Clauses go by date, and the whole contract first.
        Claim[] clauses =
        [
            .. Outline
                .Pieces(root, standsAlone: part => part is Period)
                .AsEnumerable()
                .Reverse()
                .OrderBy(piece => piece == root ? double.NegativeInfinity : piece.FirstDate),
        ];
        var sheet = new TermSheet(clauses, today);
        var text = new StringBuilder();
        foreach (Claim clause in clauses)
        {
            Phrase phrase = clause.Accept(sheet, default);
            string opening = char.ToUpperInvariant(phrase.Text[0]) + phrase.Text[1..];
            Append(text, phrase with { Text = Invariant($"{sheet.numbers[clause]}. {opening}") }, indent: "");
        }

        return text.ToString();
    }

    public Phrase Visit(Payment payment, ValueTuple state)
    {
        PowerTerm[] terms =
        [
            .. payment.Terms.Where(term => term.Coefficient != 0).OrderBy(term => term.Coefficient < 0),
        ];
        if (terms.Length == 0)
        {
            return new("receive nothing");
        }

        bool receives = terms[0].Coefficient > 0;
        IEnumerable<string> rest = terms
            .Skip(1)
            .Select(term => $" {(term.Coefficient > 0 == receives ? "plus" : "less")} {Amount(term)}");
        return new($"{(receives ? "receive" : "pay")} {Amount(terms[0])}{string.Concat(rest)}");
    }

    public Phrase Visit(SmoothPayment payment, ValueTuple state) => throw new UnreachableException();

    public Phrase Visit(PowerUnits units, ValueTuple state) => throw new UnreachableException();

    public Phrase Visit(DelayedPayment payment, ValueTuple state) =>
        Led($"fixed now and settled {When("on", "at", payment.PaidOn)}", payment.Amount);

    public Phrase Visit(Portfolio portfolio, ValueTuple state)
    {
        Phrase Holding((double Quantity, Claim Claim) held) =>
            held.Quantity == 1 ? Of(held.Claim) : Led($"{Number(held.Quantity)} times this", held.Claim);

        if (Outline.AsMin(portfolio) is { } both)
        {
            return new("whichever is worth less, at the issuer's choice", [.. both.Select(Of)]);
        }

        return portfolio.Holdings is [var only]
            ? Holding(only)
            : new("all of these", [.. portfolio.Holdings.Select(Holding)]);
    }

    public Phrase Visit(Choice choice, ValueTuple state) =>
        new("whichever is worth more, at the holder's choice", [.. choice.Parts.Select(Of)]);

    public Phrase Visit(Branch branch, ValueTuple state)
    {
        (Claim reached, Claim otherwise) = branch.TieGoesAbove
            ? (branch.Above, branch.Below)
            : (branch.Below, branch.Above);
        Phrase test = Led(
            $"if the price is at or {(branch.TieGoesAbove ? "above" : "below")} {Number(branch.Level)}",
            reached
        );
        return otherwise == Payment.Nothing ? test : test with { Otherwise = Led("otherwise", otherwise) };
    }

    public Phrase Visit(Period period, ValueTuple state)
    {
        Claim atEnd = Outline.AtEnd(period);
        if (period.IsFree)
        {
            return Led(When("on", "at", period.Until), atEnd);
        }

        Phrase?[] events =
        [
            period.Lower is { } lower
                ? Led($"as soon as the price is at or below {Number(lower.Level)}", lower.Delivers)
                : null,
            period.Upper is { } upper
                ? Led($"as soon as the price is at or above {Number(upper.Level)}", upper.Delivers)
                : null,
            period.Exercise is { } exercise ? Led("whenever the holder exercises", exercise) : null,
            Led("at the end", atEnd),
        ];
        return new($"{When("until", "until", period.Until)}, whichever comes first", [.. events.OfType<Phrase>()]);
    }

    private static void Append(StringBuilder text, Phrase phrase, string indent)
    {
        text.Append(indent).Append(phrase.Text).Append(phrase.Within.Length > 0 ? ":\n" : "\n");
        foreach (Phrase inner in phrase.Within)
        {
            Append(text, inner, indent + Indent);
        }

        if (phrase.Otherwise is { } otherwise)
        {
            Append(text, otherwise, indent);
        }
    }

    private static string Number(double value) => Invariant($"{value:G10}");

    private static string Amount(PowerTerm term)
    {
        string size = Number(Math.Abs(term.Coefficient));
        return term.Power switch
        {
            0 => size,
            1 => size == "1" ? "the price" : $"{size} times the price",
            _ => $"{size} times the price to the power {Number(term.Power)}",
        };
    }

    private Phrase Of(Claim claim) =>
        numbers.TryGetValue(claim, out int number)
            ? new(Invariant($"go to clause {number}"))
            : claim.Accept(this, default);

    /// <summary>Some words and then a claim: on the same line if that takes only one.</summary>
    private Phrase Led(string words, Claim claim) =>
        Of(claim) is var phrase && phrase is { Within: [], Otherwise: null }
            ? new($"{words}, {phrase.Text}")
            : new(words, [phrase]);

    private string When(string beforeDate, string beforeYears, double time) =>
        DateOf(time) is { } date
            ? Invariant($"{beforeDate} {date:yyyy-MM-dd}")
            : Invariant($"{beforeYears} {time:G6} {(time == 1 ? "year" : "years")}");

    /// <summary>The date within which a time falls; null without a calendar.</summary>
    private DateOnly? DateOf(double time)
    {
        if (today is not { } now)
        {
            return null;
        }

        // No day count has years outside these lengths, so the search starts just before the date and is short.
        DateOnly date = now.Today.AddDays((int)(time * DaysInShortestYear) - 1);
        DateOnly latest = now.Today.AddDays((int)(time * DaysInLongestYear) + 2);
        while (date < latest && now.YearsTo(date.AddDays(1)) <= time)
        {
            date = date.AddDays(1);
        }

        return date;
    }

    /// <summary>A line, the lines that are indented under it, and any that follows it as its alternative.</summary>
    internal sealed record Phrase(string Text, params Phrase[] Within)
    {
        public Phrase? Otherwise { get; init; }
    }
}
