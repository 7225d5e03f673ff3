using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>One trade of a sweep. The errors are in tolerances.</summary>
/// <param name="Family">The kind of trade.</param>
/// <param name="Flags">The trade, as flags for the tool.</param>
/// <param name="Status">The PDE's status.</param>
/// <param name="ByFormula">Whether the reference is a formula.</param>
/// <param name="Seconds">The time that the PDE took.</param>
internal sealed record SweepOutcome(string Family, string Flags, PriceStatus Status, bool ByFormula, double Seconds)
{
    /// <summary>The loosest reference that can judge a price.</summary>
    private const double LargestReferenceError = 0.5;

    /// <summary>The PDE's error bar.</summary>
    public double ClaimedError { get; init; }

    /// <summary>How far the PDE is from the reference.</summary>
    public double Distance { get; init; }

    /// <summary>The reference's own error bar; infinite if either price is missing.</summary>
    public double ReferenceError { get; init; } = double.PositiveInfinity;

    public bool IsOk => Status == PriceStatus.Ok;

    /// <summary>The least that the true error can be.</summary>
    public double LeastError => Math.Max(0, Distance - ReferenceError);

    public bool IsCovered => LeastError <= ClaimedError;

    /// <summary>Whether the reference is tight enough to judge a price at this tolerance.</summary>
    public bool IsJudged => ReferenceError <= LargestReferenceError;
}
