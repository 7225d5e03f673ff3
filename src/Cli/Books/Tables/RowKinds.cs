using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Tells the rows of a table that are not trades.</summary>
internal static class RowKinds
{
    /// <summary>A title or a label with its value has no more cells than this.</summary>
    private const int MostCellsOfTitle = 2;

    /// <summary>A quick test that passes every row's first cell that needs a closer look.</summary>
    public static bool MayStartOtherRow(ReadOnlySpan<char> firstCell) =>
        TableRow.StartsWithCommentMark(firstCell) || SaysTotal(firstCell);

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
        FieldSet given = default;
        for (int i = 0; i < layout.Columns.Length; i++)
        {
            bool isFilled = row[i].Length > 0 && !SaysTotal(row[i]) && !Placeholders.IsMissing(row[i]);
            if (isFilled && layout.Columns[i].Field is { } field)
            {
                given = given.With(field);
            }
        }

        if (!row.Filled.Any(cell => SaysTotal(cell)))
        {
            bool hasOnlyQuantities = given.Without(Field.Quantity).IsEmpty && row.Cells.Any(TableRow.IsValue);
            return hasOnlyQuantities && layout.Named.Meets(Fields.OfContract);
        }

        // A sum of every column has a strike, and a subtotal an underlying, but neither has a product or a type.
        FieldSet words = default(FieldSet).With(Field.Product).With(Field.Type);
        return !given.Meets(layout.Named.Meets(words) ? words : Fields.OfContract.With(Field.Spot).With(Field.Vol));
    }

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

    private static bool SaysTotal(ReadOnlySpan<char> cell) =>
        cell.Contains("total", StringComparison.OrdinalIgnoreCase)
        || cell.TrimEnd(':').Equals("sum", StringComparison.OrdinalIgnoreCase);
}
