using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A continuous geometric average. The weight of a return falls linearly to 0 at expiry.</summary>
internal sealed class ContinuousAsianFormula(ContinuousAsian asian)
    : AsianFormula(asian.Type, asian.Strike, asian.Expiry)
{
    public override (double First, double Last) ObservedDates => (0, asian.Expiry);

    private double AveragingTime => asian.Elapsed + asian.Expiry;

    protected override double PastContribution(double spot) =>
        asian.Elapsed == 0 ? 0 : asian.Elapsed / AveragingTime * Math.Log(asian.RunningAverage / spot);

    protected override IEnumerable<WeightedSpan> Spans(LognormalModel model)
    {
        IEnumerable<double> knots = model.Knots.Where(knot => knot < asian.Expiry);
        double[] ends = [.. knots.Append(0).Append(asian.Expiry).Distinct().Order()];
        return ends.Zip(ends.Skip(1), (from, to) => new WeightedSpan(from, to, WeightAt(from), WeightAt(to)));

        double WeightAt(double date)
        {
            // A model with extra time starts that long before today.
            double time = date == 0 ? -model.ExtraTime : date;
            return (asian.Expiry - time) / AveragingTime;
        }
    }
}
