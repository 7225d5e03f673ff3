using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>What --map says of a column.</summary>
/// <param name="Text">Its heading.</param>
/// <param name="Field">Its field.</param>
/// <param name="Unit">Its unit; null for that of the heading.</param>
internal sealed record ColumnMapping(string Text, Field Field, Unit? Unit);

/// <summary>What the user has said about a book's form; null where the book is to show it.</summary>
internal sealed record BookOptions
{
    public Encoding? Encoding { get; init; }

    public DecimalMark? Decimal { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The headings to pass over.</summary>
    public string[] Ignored { get; init; } = [];

    /// <summary>The headings whose field the user has named.</summary>
    public ColumnMapping[] Mapped { get; init; } = [];

    /// <summary>The headings whose columns are copied into the results.</summary>
    public string[] Kept { get; init; } = [];

    /// <summary>Whether the book is one of quotes, whose volatility is to be found and not read.</summary>
    public bool IsOfQuotes { get; init; }

    /// <summary>Whether it has a row for each underlying, not for each trade.</summary>
    public bool IsOfMarkets { get; init; }
}
