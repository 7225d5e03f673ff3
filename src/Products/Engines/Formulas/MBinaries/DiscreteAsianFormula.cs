using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A geometric average of fixings. The weight of a return steps down at each.</summary>
internal sealed class DiscreteAsianFormula(FixingTerms terms) : AsianFormula(terms.Type, terms.Strike, terms.Expiry)
{
    public override (double First, double Last) ObservedDates => (terms.Dates[0], terms.Dates[^1]);

    private double FixingCount => terms.Past.Length + terms.Dates.Length;

    protected override double PastContribution(double spot) =>
        terms.Past.Sum(price => Math.Log(price / spot)) / FixingCount;

    protected override IEnumerable<WeightedSpan> Spans(LognormalModel model)
    {
        double[] dates = terms.Dates;
        for (int k = 0; k < dates.Length; k++)
        {
            double from = k == 0 ? 0 : dates[k - 1];
            double weight = (dates.Length - k) / FixingCount;
            yield return new(from, dates[k], FirstWeight: weight, LastWeight: weight);
        }
    }
}
