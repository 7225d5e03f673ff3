using PdeBinaries.Cli.Records;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>A named product.</summary>
/// <param name="Names">Its name, then its aliases.</param>
/// <param name="Read">Builds it from a record.</param>
/// <param name="Summary">What it pays.</param>
/// <param name="Terms">The fields of its contract; those in brackets are not always needed.</param>
/// <param name="Example">The flags of a trade, less the product's name.</param>
internal sealed record Product(
    string Names,
    Func<TradeFields, Contract> Read,
    string Summary,
    string Terms,
    string Example
)
{
    public string Name { get; } = Names.Split(' ')[0];

    public bool TakesOneAsset { get; init; } = true;

    public bool TakesSeveralAssets { get; init; }

    /// <summary>The fields of its contract that are not in brackets.</summary>
    public IEnumerable<Field> Required =>
        Terms.Split(' ').Where(term => !term.StartsWith('[')).Select(term => Fields.Find(term)!.Field);

    /// <summary>Whether a trade of it, with these fields, is on several assets.</summary>
    public bool HasSeveralAssets(FieldSet present) =>
        !TakesOneAsset || (TakesSeveralAssets && present.Has(Field.Spots));

    /// <summary>Whether a field is among its terms.</summary>
    public bool Has(Field field) => Terms.Split(' ').Contains(field.Name()) || HasOptional(field);

    /// <summary>Whether a field is among the terms that are not always needed.</summary>
    public bool HasOptional(Field field) => Terms.Contains($"[{field.Name()}]", StringComparison.Ordinal);
}
