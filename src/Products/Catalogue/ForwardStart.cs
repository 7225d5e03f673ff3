using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.Pde;

namespace PdeBinaries.Products;

/// <summary>Options whose strike is set on a later date (Rubinstein, Risk 4, 1991).</summary>
public static class ForwardStart
{
    /// <summary>A European call or put, struck at a multiple of the price on its start date.</summary>
    public static Contract Create(OptionType type, double startDate, double strikeRatio, double expiry) =>
        new ForwardStartOption(type, startDate, strikeRatio, expiry);
}

internal sealed class ForwardStartOption(OptionType type, double start, double strikeRatio, double expiry) : Contract
{
    public OptionType Type { get; } = Require.Defined(type, "type");

    public override double Expiry { get; } = Require.Date(expiry, "expiry");

    public double Start { get; } = Require.NotAfter(start, "start_date", expiry, "expiry");

    public double StrikeRatio { get; } = Require.Positive(strikeRatio, "strike_ratio");

    internal override LognormalFormula FormulaOn(int assets) => new ForwardStartFormula(this);

    internal override string? PdeRefusal(Market market) => Reduction.RefusalUnlessScaling(market, Expiry);

    internal override Reduction Reduce(Market market, Market? settlesExercise) => GeometricReduction.Of(this, market);
}
