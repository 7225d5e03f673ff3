using System.Text.RegularExpressions;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Finds the fields in the rows above a table's headings, and the words that may be terms.</summary>
internal static partial class TitleRows
{
    private const int LongestSentence = 400;

    /// <summary>The terms that a title may plainly give. Its "Cash" or "Fees" may as well be the book's own.</summary>
    private static readonly FieldSet Readable = Fields
        .OfMarket.With(Fields.OfPosition)
        .With(FieldSet.Between(Field.BarrierType, Field.Paid))
        .With(Field.Product)
        .Without(Field.Cash);

    /// <param name="rows">The rows.</param>
    /// <param name="columns">The fields that the table has columns for.</param>
    /// <param name="headings">Reads the labels.</param>
    public static TitleFields Read(List<TableRow> rows, FieldSet columns, Headings headings)
    {
        var titles = new TitleFields();
        for (int i = 0; i < rows.Count; i++)
        {
            bool hasPair = false;
            foreach (TitlePair pair in TitlePairs.In(rows[i], rows.ElementAtOrDefault(i + 1), headings))
            {
                Heading label = headings.Read(pair.Label.Trim('#', '/', ' '));
                hasPair |= TryAdd(titles, label, pair, rows[i].StartsLikeComment, columns);
            }

            foreach (string cell in rows[i].Filled.Where(cell => !hasPair && cell.Length <= LongestSentence))
            {
                if (DoubtOfSentence(cell) is { } doubt && !headings.Read(cell).IsSettled)
                {
                    titles.AddDoubt(cell, doubt with { Likeliest = null });
                }
            }
        }

        return titles;
    }

    /// <summary>Adds what a label gives; false if it or its value shows that it is only a title.</summary>
    private static bool TryAdd(TitleFields titles, Heading label, TitlePair pair, bool isComment, FieldSet columns)
    {
        if (label.Field is not { } field)
        {
            bool isCount = pair.Value.All(char.IsAsciiDigit) && label.Text.EndsWith('s');
            bool mayBeTerm =
                Numeral.Read(pair.Value).IsNumber && !isCount && !Placeholders.SaysNoTerm(pair.Value, field: null);
            Doubt? doubt = label.Fault is null ? label.Doubt : new(Likeliest: null);
            if (mayBeTerm && doubt is not null)
            {
                titles.AddDoubt(label.Text, doubt);
            }

            return label.IsSettled || (mayBeTerm && doubt is not null);
        }

        // A loose name is too weak for a title. A quantity goes on only to be warned of.
        bool isWeak = label.Standing == Standing.Loose && field != Field.Quantity;
        if (isWeak || TitleFields.OfOneTrade.Has(field) || !Fits(field, pair.Value, columns))
        {
            return false;
        }

        // A setting in a comment may be in force, or commented out. A valuation date that is not needed does no harm.
        bool isUnsure = (isComment && field != Field.ValuationDate) || !Readable.Has(field);
        if (pair.HasMore || (isUnsure && !label.IsSettled))
        {
            titles.AddDoubt(label.Text, Doubt.Of(field) with { Likeliest = pair.HasMore ? null : field });
        }
        else
        {
            titles.Add(label, pair.Value, pair.Notation);
        }

        return true;
    }

    private static bool Fits(Field field, string value, FieldSet columns) =>
        field switch
        {
            Field.ValuationDate => WrittenDate.Read(value).IsDate || Moment.IsDateNumber(value),
            Field.Underlying => true,
            _ when field.Info().TakesValues => value.Any(char.IsAsciiDigit),
            _ => !columns.Has(field) && MayBeWordOf(field, value),
        };

    private static bool MayBeWordOf(Field field, string value) =>
        Words.Of(field) is { } words ? words.Find(value) >= 0 : !Numeral.Read(value).IsNumber;

    /// <summary>
    /// The doubt that free text raises: a percentage beside a yield's word, early exercise, or a unit.
    /// </summary>
    private static Doubt? DoubtOfSentence(string text)
    {
        string[] words = HeadingWords.Of(text);
        bool speaksOfYield = words.Intersect(["yield", "dividend", "q", "rf", "borrow", "repo", "foreign"]).Any();
        if (speaksOfYield && Units.HasPercentSign(text) && text.Any(char.IsAsciiDigit))
        {
            return Doubt.Of(Field.Yield);
        }

        if (EarlyExercise().IsMatch(text))
        {
            return Doubt.Of(Field.Exercise);
        }

        // A missed percent sign shows in the values, but a missed scale does not.
        Match unit = UnitClause().Match(text);
        bool scalesTerms =
            unit.Success && Units.Read(unit.Groups["unit"].Value) is not (null or Unit.None or Unit.Percent);
        return scalesTerms && !TermWords.IsRemark(words) ? new(Likeliest: null) : null;
    }

    [GeneratedRegex(
        @"\b(?:are|all) american\b|\bamerican[- ](?:exercise|style|options|puts|calls)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EarlyExercise();

    [GeneratedRegex(@"\bin (?<unit>[^.;)]+)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitClause();
}
