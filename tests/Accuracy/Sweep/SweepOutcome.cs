using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>One trade of a sweep.</summary>
/// <param name="Family">The kind of trade.</param>
/// <param name="Flags">The trade, as flags for the tool.</param>
/// <param name="Status">The PDE's status.</param>
/// <param name="ByFormula">Whether the reference is a formula.</param>
/// <param name="Seconds">The time that the PDE took.</param>
/// <param name="Price">Its price against the reference.</param>
internal sealed record SweepOutcome(
    string Family,
    string Flags,
    PriceStatus Status,
    bool ByFormula,
    double Seconds,
    Comparison Price
)
{
    /// <summary>Its Greeks against the reference's, if it was one of the trades that get them.</summary>
    public Comparison[] Greeks { get; init; } = [];

    /// <summary>The integral equation's price at the same tolerance against its far finer one, if it has one.</summary>
    public Comparison? IntegralEquation { get; init; }

    public bool IsOk => Status == PriceStatus.Ok;
}
