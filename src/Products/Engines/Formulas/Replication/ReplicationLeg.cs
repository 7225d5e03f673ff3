using PdeBinaries.Analytic;
using PdeBinaries.Products.Formulas;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>A holding of one power binary, or of its image, as <see cref="Binaries"/> defines them.</summary>
public sealed class ReplicationLeg
{
    private readonly ConditionPath path;

    internal ReplicationLeg(double quantity, double power, ConditionPath path, double? imageBarrier, Estimate unitValue)
    {
        this.path = path;
        Quantity = quantity;
        Power = power;
        ImageBarrier = imageBarrier;
        Jet holding = quantity * Jet.Of(unitValue);
        Value = holding.Value;
        Error = holding.Error;
    }

    /// <summary>How many are held; negative is short.</summary>
    public double Quantity { get; }

    /// <summary>The power of the price that each pays: 0 for a bond binary, 1 for an asset binary.</summary>
    public double Power { get; }

    /// <summary>The date of payment, which is that of the last condition.</summary>
    public double Date => path.LastCondition.Date;

    /// <summary>The conditions, in date order. Their number is the binary's order.</summary>
    public IReadOnlyList<PriceCondition> Conditions => [.. path.Prefixes().Select(prefix => prefix.LastCondition)];

    /// <summary>The barrier in which the binary is reflected; null if the leg is the binary itself.</summary>
    public double? ImageBarrier { get; }

    /// <summary>The value today of the whole holding.</summary>
    public double Value { get; }

    /// <summary>The error bar of <see cref="Value"/>.</summary>
    public double Error { get; }

    /// <summary>The leg in one line.</summary>
    public override string ToString()
    {
        string conditions = string.Join(", ", Conditions);
        string image = ImageBarrier is { } barrier ? Invariant($", image in {barrier:G8}") : "";
        return Invariant($"{Quantity:G8} X^{Power:G8} if {conditions}{image}: {Value:G10}");
    }
}
