namespace PdeBinaries.Cli.Records;

/// <summary>How a value was written, which settles how it may be read.</summary>
/// <param name="IsExact">
/// Whether it is a JSON or spreadsheet number, and not text that follows a local convention.
/// </param>
/// <param name="Unit">The unit that its heading, or its cell's label, gives it.</param>
/// <param name="IsShownAsPercent">Whether it is a fraction that its cell shows as a percentage.</param>
/// <param name="CountsFrom1904">Whether its workbook numbers dates from 1904, not 1900.</param>
internal readonly record struct Notation(
    bool IsExact,
    Unit Unit = Unit.None,
    bool IsShownAsPercent = false,
    bool CountsFrom1904 = false
)
{
    public static Notation Typed => new(IsExact: false);

    public static Notation Exact => new(IsExact: true);

    /// <summary>The same under a heading's unit. A cell that shows a percentage has already said its own.</summary>
    public Notation Under(Unit unit) =>
        unit == Unit.None || Unit != Unit.None || IsShownAsPercent ? this : this with { Unit = unit };
}
