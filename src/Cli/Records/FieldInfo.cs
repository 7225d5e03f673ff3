namespace PdeBinaries.Cli.Records;

/// <summary>What a field's value, or each item of its list, is.</summary>
internal enum FieldKind
{
    Text,
    Number,

    /// <summary>A level of the asset's price.</summary>
    Price,

    /// <summary>A sum of money, or a quantity.</summary>
    Amount,
    Rate,
    Volatility,
    Correlation,

    /// <summary>One price as a multiple of another.</summary>
    Ratio,
    Date,
}

/// <summary>How many values a field holds.</summary>
internal enum FieldShape
{
    One,
    List,
    Matrix,
}

/// <summary>A field's name, form and meaning. Its aliases are separated by spaces.</summary>
internal sealed record FieldInfo(
    Field Field,
    string Name,
    FieldKind Kind,
    FieldShape Shape,
    string Meaning,
    string Aliases
)
{
    /// <summary>Whether format version 1 lacked it, so that a book may have its name on a column of its own.</summary>
    public bool IsLater { get; init; }

    public string Flag => "--" + Name.Replace('_', '-');

    /// <summary>Whether it takes numbers or dates, not words.</summary>
    public bool TakesValues => Kind != FieldKind.Text;

    public bool TakesPercent =>
        Kind is FieldKind.Rate or FieldKind.Volatility or FieldKind.Correlation or FieldKind.Ratio;

    /// <summary>Whether it is a list or a matrix.</summary>
    public bool HasItems => Shape != FieldShape.One;
}

/// <summary>A field's value, as it was typed.</summary>
internal sealed record FieldText(FieldInfo Info, string Text);
