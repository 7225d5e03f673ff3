using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A static portfolio of M-binaries.</summary>
internal abstract class BinaryPortfolio : LognormalFormula
{
    public override (double First, double Last) ObservedDates
    {
        get
        {
            double[] dates =
            [
                .. Holdings.SelectMany(holding => holding.Binary.Observations).Select(factor => factor.Date),
            ];
            return dates.Length == 0 ? (double.PositiveInfinity, 0) : (dates.Min(), dates.Max());
        }
    }

    /// <summary>Built on first use, because those of a contract that is refused may be huge.</summary>
    private List<BinaryHolding> Holdings => field ??= BuildHoldings();

    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        IntegrationBudget share = budget.Share(Holdings.Count);
        Estimate sum = default;
        foreach ((double quantity, MBinaryFormula binary) in Holdings)
        {
            sum = sum.Plus(binary.Value(model, share.Per(quantity)).Times(quantity));
        }

        return sum;
    }

    public override IEnumerable<PayoffEdge> Edges(LognormalModel model) =>
        Holdings
            .SelectMany(holding => holding.Binary.Margins(model))
            .Select(margin => new PayoffEdge(margin.Mean.Value, margin.Deviation));

    protected abstract List<BinaryHolding> BuildHoldings();

    protected readonly record struct BinaryHolding(double Quantity, MBinaryFormula Binary);
}
