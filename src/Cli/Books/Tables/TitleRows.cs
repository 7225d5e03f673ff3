using System.Text.RegularExpressions;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Finds fields in the rows above a table's headings: "Yield: 3%", or a label with its value beside or below.</summary>
internal static partial class TitleRows
{
    private const int LongestLabelledText = 200;
    private const int WordsBeforeNumber = 2;

    /// <param name="rows">The rows.</param>
    /// <param name="columns">The fields that the table has columns for.</param>
    /// <param name="headings">Reads the labels.</param>
    public static TitleFields Read(List<TableRow> rows, FieldSet columns, Headings headings)
    {
        var titles = new TitleFields();
        for (int i = 0; i < rows.Count; i++)
        {
            TableRow? below = i + 1 < rows.Count ? rows[i + 1] : null;
            foreach ((string label, string value, Notation notation) in Pairs(rows[i], below))
            {
                Heading heading = headings.Read(label.Trim('#', '/', ' '));
                if (Meaning(heading, value, rows[i].StartsLikeComment, columns) is { } meant)
                {
                    titles.Add(meant, value, notation);
                }
            }
        }

        return titles;
    }

    /// <summary>What a label gives; null if its value shows that it is only a title.</summary>
    private static Heading? Meaning(Heading label, string value, bool isComment, FieldSet columns)
    {
        bool isNumber = Numeral.Read(value).IsNumber;
        if (label.Field is not { } field)
        {
            bool mayBeTerm = !label.IsSettled && (isNumber || Units.HasPercentSign(value));
            return mayBeTerm ? new(label.Text) { Doubt = DoubtOf(label) } : null;
        }

        bool fits = field switch
        {
            Field.ValuationDate => WrittenDate.Read(value).IsDate
                || Moment.FromNumber(Numeral.Read(value).WithPoint ?? 0) is not null,
            _ when field.Info().Kind == FieldKind.Text => !columns.Has(field) && !isNumber && !isComment,
            _ => value.Any(char.IsAsciiDigit),
        };
        if (!fits || label.Standing == Standing.Loose)
        {
            return null;
        }

        // A setting in a comment may be in force, or may have been commented out. A missing date cannot go unnoticed.
        bool isDoubtful = isComment && field != Field.ValuationDate && !label.IsSettled;
        return isDoubtful ? new(label.Text) { Doubt = new(field, field) } : label;
    }

    /// <summary>In a sentence, only the words just before a number say what it is.</summary>
    private static Doubt? DoubtOf(Heading label) =>
        label.Fault is not null
            ? new(Likeliest: null)
            : label.Doubt ?? TermWords.DoubtOf([.. HeadingWords.Of(label.Text).TakeLast(WordsBeforeNumber)]);

    private static IEnumerable<(string Label, string Value, Notation Notation)> Pairs(TableRow row, TableRow? below)
    {
        int[] filled = [.. Enumerable.Range(0, row.Cells.Length).Where(column => row[column].Length > 0)];
        bool valuesAreBelow =
            below is not null
            && !row.Cells.Any(TableRow.IsValue)
            && filled.Any(column => TableRow.IsValue(below[column]))
            && !below.Filled.Take(1).Any(cell => cell.EndsWith(':'))
            && (filled.Length != 2 || TableRow.IsValue(below[filled[0]]));
        for (int i = 0; i < filled.Length; i++)
        {
            string cell = row[filled[i]];
            MatchCollection? within = cell.Length <= LongestLabelledText ? LabelAndValue().Matches(cell) : null;
            foreach (Match pair in within ?? Enumerable.Empty<Match>())
            {
                yield return (pair.Groups["label"].Value, pair.Groups["value"].Value.Trim(), Notation.Typed);
            }

            (TableRow? holder, int column) = valuesAreBelow
                ? (below, filled[i])
                : (row, filled.ElementAtOrDefault(i + 1));
            bool hasValue = (valuesAreBelow || i + 1 < filled.Length) && holder![column].Length > 0;
            if (within is { Count: 0 } && hasValue)
            {
                yield return (cell.TrimEnd(':', '='), holder![column], holder.Notations[column]);
            }
        }
    }

    /// <summary>A label, then a colon, an equals sign, or a space and a number; several may be joined by semicolons.</summary>
    [GeneratedRegex(
        @"(?<label>\p{L}[^:=;0-9]*?)(?: ?[:=] *(?<value>[^; ][^;]*)|(?<=\p{L}{2}|\)) (?<value>-?[0-9][^;]*))"
    )]
    private static partial Regex LabelAndValue();
}
