namespace PdeBinaries.Cli.Records;

/// <summary>How sure it is that a heading gives a field. Of two values for one field, the surer is taken.</summary>
internal enum Standing
{
    /// <summary>A name of format version 1, a flag, or a heading that --map has settled.</summary>
    Certain,

    /// <summary>
    /// A name that desks use for the field, which an older book may have had for a column of its own.
    /// </summary>
    Usual,

    /// <summary>
    /// A name that may as well mean something else. A trade with no use for the field passes it over.
    /// </summary>
    Loose,

    /// <summary>A label above the table, or beside the trades of a JSON document.</summary>
    Title,
}

/// <summary>
/// What a column heading or a JSON key stands for: a field, a mistake, a doubt, or (none of these) something of the
/// user's own.
/// </summary>
/// <param name="Text">The heading as it was written.</param>
internal sealed record Heading(string Text)
{
    public Field? Field { get; init; }

    public Standing Standing { get; init; }

    public Unit Unit { get; init; }

    /// <summary>Why a book with this heading cannot be read.</summary>
    public string? Fault { get; init; }

    /// <summary>The term that its values may be, if it names no field.</summary>
    public Doubt? Doubt { get; init; }

    /// <summary>Its place among the columns that are kept; null if it is not kept.</summary>
    public int? KeptIndex { get; init; }

    /// <summary>
    /// Whether the user has said what to do with it, so that it needs no warning and raises no doubt.
    /// </summary>
    public bool IsSettled { get; init; }

    /// <summary>Whether it names no field, and the user has not said to pass it over.</summary>
    public bool IsUsersOwn => Field is null && Fault is null && !IsSettled && Text.Length > 0;

    /// <summary>Whether its values are looked at. Those of the user's own columns may show a term.</summary>
    public bool IsRead => Field is not null || KeptIndex is not null || IsUsersOwn;

    /// <summary>Whether it is dropped without the user having asked, which calls for a warning.</summary>
    public bool IsDroppedUnasked => IsUsersOwn && KeptIndex is null;

    /// <summary>Whether its field takes numbers or dates.</summary>
    public bool TakesValues => Field?.Info().TakesValues == true;

    public string Quoted => Spelling.Quote(Text);

    public string OverruledWarning =>
        $"passing over {Quoted} where a surer column or a flag gives a trade another {Field?.Name()}";

    /// <summary>The two options that settle a heading. It is shown whole, so that they can be pasted.</summary>
    public static string Remedy(string text, string field) =>
        $"read it with --map '{text}={field}', or {PassOver(text)}";

    public static string PassOver(string text) => $"pass it over with --ignore '{text}'";
}
