using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Tells the rows of a table that are not trades.</summary>
internal static partial class RowKinds
{
    /// <summary>A title or a label with its value has no more cells than this.</summary>
    private const int MostCellsOfTitle = 2;

    /// <summary>A quick test that passes every row's first cell that needs a closer look.</summary>
    public static bool MayStartOtherRow(ReadOnlySpan<char> firstCell) =>
        TableRow.StartsWithCommentMark(firstCell)
        || firstCell.Contains("total", StringComparison.OrdinalIgnoreCase)
        || firstCell.StartsWith("sum", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A trade's id may start with #, so where ids or the user's own text come first, # must be followed by a space.
    /// </summary>
    public static bool IsComment(this TableLayout layout, TableRow row)
    {
        int column = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        bool isAtStart = column <= Array.FindIndex(layout.Titles, title => title.Length > 0);
        if (!row.StartsLikeComment || !isAtStart)
        {
            return false;
        }

        bool holdsNames = layout.Columns[column].Field is null or Field.Id;
        bool mayBeName = holdsNames && row[column] is ['#', not (' ' or '#'), ..];
        return !mayBeName || row.Filled.Count() == 1;
    }

    /// <summary>
    /// Whether a row sums the others: it says so and lacks what a sum cannot have, or it has quantities alone.
    /// </summary>
    public static bool IsTotal(this TableLayout layout, TableRow row)
    {
        string? label = row.Filled.FirstOrDefault(cell => TotalWord().IsMatch(cell));
        FieldSet given = default;
        for (int i = 0; i < layout.Columns.Length; i++)
        {
            bool isFilled = row[i].Length > 0 && row[i] != label && !Placeholders.IsMissing(row[i]);
            if (isFilled && layout.Columns[i].Field is { } field)
            {
                given = given.With(field);
            }
        }

        bool tableHasTerms = layout.Named.Meets(Fields.OfContract);
        if (label is null)
        {
            return tableHasTerms && given.Without(Field.Quantity).IsEmpty && row.Cells.Any(TableRow.IsValue);
        }

        // A label such as "Total SA" may be a name, so only a row with no terms at all is a sum under it.
        bool hasTerms = given.Meets(Fields.OfContract.With(Field.Spot).With(Field.Vol));
        if (!OnlyTotalWords().IsMatch(label))
        {
            return tableHasTerms && !hasTerms;
        }

        // A sum of every column has a strike, but no words such as call or american.
        bool hasWords = given.Within(Fields.OfContract).Members().Any(field => field.Info().Kind == FieldKind.Text);
        return !hasTerms || (!hasWords && (layout.Named.Has(Field.Product) || layout.Named.Has(Field.Type)));
    }

    /// <summary>Whether a row is what a database prints after a table, such as (12 rows).</summary>
    public static bool IsEndMark(TableRow row) => row.Filled.ToArray() is [var only] && EndMark().IsMatch(only);

    /// <summary>Whether a row has too much in it to be the title of another table.</summary>
    public static bool MayBeTrade(this TableLayout layout, TableRow row)
    {
        if (row.IsBlank || layout.IsComment(row))
        {
            return false;
        }

        int values = row.Cells.Count(TableRow.IsValue);
        int labels = row.Filled.Count() - values;
        bool isShort = row.Filled.Count() <= MostCellsOfTitle && layout.Titles.Length > MostCellsOfTitle;
        bool alternates = values == labels && row.Filled.Where((_, i) => i % 2 == 1).All(TableRow.IsValue);
        return !(isShort || (alternates && row.Filled.Count() < layout.Named.Count));
    }

    [GeneratedRegex(@"\b(?:(?:sub)?totals?|sum)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"^(?:(?:grand |sub[- ]?)?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex OnlyTotalWords();

    [GeneratedRegex(@"^\W*(?:[0-9]+ (?:rows?|records?|trades?)\b|end of\b)", RegexOptions.IgnoreCase)]
    private static partial Regex EndMark();
}
