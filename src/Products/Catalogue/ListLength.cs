using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>
/// The length that some lists of a product's terms must share, and the rule that says so in an error.
/// </summary>
internal readonly record struct ListLength(int Count, string Rule)
{
    /// <summary>Checks each item of a list, and then its length.</summary>
    public T[] Check<T>(IEnumerable<T> values, string field, Func<T, string, T> check) =>
        Require.Count(Require.Each(values, field, check), field, Count, Rule);
}
