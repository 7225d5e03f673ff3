using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A contract's exact value when the prices that it looks at are lognormal.</summary>
/// <remarks>
/// A formula is also made just to ask <see cref="IsQuick"/> or <see cref="Refusal"/>, so those and its constructor
/// must be cheap. Nothing else is asked of one that refuses.
/// </remarks>
internal abstract class LognormalFormula
{
    /// <summary>The first and last dates on which a price is read.</summary>
    public abstract (double First, double Last) ObservedDates { get; }

    /// <summary>The highest total power of prices that is paid, which sets how fast the amount paid moves.</summary>
    public virtual double Power => 1;

    /// <summary>Why the contract's terms have no formula in any market, for the user; null if they have one.</summary>
    public virtual string? Refusal => null;

    /// <summary>What else keeps it from being exact in a lognormal market, as "no exact formula ..." goes on.</summary>
    public virtual string? WhyNotExactIn(Market market) => null;

    /// <summary>
    /// Whether the formula is likely to beat the PDE, which takes microseconds a date on one asset and milliseconds
    /// on two.
    /// </summary>
    public virtual bool IsQuick(Trade trade) => true;

    public abstract Estimate Value(LognormalModel model, IntegrationBudget budget);

    /// <summary>Where the payoff jumps or bends. A bump must be small beside the deviation of each.</summary>
    public abstract IEnumerable<PayoffEdge> Edges(LognormalModel model);
}

/// <summary>A normal variable at whose zero a payoff jumps or bends.</summary>
internal readonly record struct PayoffEdge(double Mean, double Deviation);
