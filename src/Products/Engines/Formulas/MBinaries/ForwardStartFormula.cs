using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A forward start is an Asian whose floating strike is a multiple of one fixing.</summary>
internal sealed class ForwardStartFormula(ForwardStartOption option)
    : AsianFormula(option.Type, strike: null, option.Expiry)
{
    public override (double First, double Last) ObservedDates => (option.Start, option.Expiry);

    protected override double PastContribution(double spot) => Math.Log(option.StrikeRatio);

    protected override IEnumerable<WeightedSpan> Spans(LognormalModel model) =>
        [new(0, option.Start, FirstWeight: 1, LastWeight: 1), new(option.Start, option.Expiry, 0, 0)];
}
