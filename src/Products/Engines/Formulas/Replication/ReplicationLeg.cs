using PdeBinaries.Analytic;
using PdeBinaries.Products.Formulas;

namespace PdeBinaries.Products;

/// <summary>A holding of one power binary, or of its image, as <see cref="Binaries"/> defines them.</summary>
public sealed class ReplicationLeg
{
    private readonly Trail trail;

    internal ReplicationLeg(double quantity, double power, Trail trail, double? imageBarrier, Estimate unit)
    {
        (Quantity, Power, this.trail, ImageBarrier) = (quantity, power, trail, imageBarrier);
        (Value, Error) = (quantity * Jet.Of(unit)).Estimate;
    }

    /// <summary>How many are held; negative is short.</summary>
    public double Quantity { get; }

    /// <summary>The power of the price that each pays: 0 for a bond binary, 1 for an asset binary.</summary>
    public double Power { get; }

    /// <summary>The date of payment, which is that of the last condition.</summary>
    public double Date => trail.Condition.Date;

    /// <summary>The conditions, in date order. Their number is the binary's order.</summary>
    public IReadOnlyList<PriceCondition> Conditions => [.. trail.Steps().Select(step => step.Condition)];

    /// <summary>The barrier in which the binary is reflected; null if the leg is the binary itself.</summary>
    public double? ImageBarrier { get; }

    /// <summary>The value today of the whole holding.</summary>
    public double Value { get; }

    /// <summary>A bound on the error of <see cref="Value"/>.</summary>
    public double Error { get; }

    /// <summary>The leg in one line.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Quantity:G8} X^{Power:G8} if {string.Join(", ", Conditions)}{(ImageBarrier is { } barrier ? FormattableString.Invariant($", image in {barrier:G8}") : "")}: {Value:G10}");
}
