using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A contract's exact value when the prices that it looks at are lognormal.</summary>
internal abstract class LognormalFormula
{
    /// <summary>The first and last dates on which a price is read.</summary>
    public abstract (double First, double Last) Observed { get; }

    /// <summary>The highest total power of prices that is paid, which sets how fast the amount paid moves.</summary>
    public virtual double Power => 1;

    public abstract Estimate Value(Lognormals model, Budget budget);

    /// <summary>The normal variables at whose zeros the payoff jumps or bends. A bump must be small beside their deviations.</summary>
    public abstract IEnumerable<(double Mean, double Deviation)> Edges(Lognormals model);
}
