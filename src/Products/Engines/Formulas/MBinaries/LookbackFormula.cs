using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// Discrete lookbacks and shouts (Skipper and Buchen 50; Buchen 36; O and Kim 27). The extreme is a level already
/// known plus what later fixings gain over it, and every payoff is that extreme less a strike or the last fixing.
/// </summary>
internal sealed class LookbackFormula(DiscreteLookback lookback) : LognormalFormula
{
    private readonly double[] dates = lookback.Terms.Dates;
    private readonly double sign = lookback.ExtremeSign;
    private readonly double? known = lookback.ExtremeSoFar;

    public override (double First, double Last) Observed => (dates[0], dates[^1]);

    public override Estimate Value(Lognormals model, Budget budget)
    {
        double spot = model.Spots[0], discount = Math.Exp(model.LogDiscount(lookback.Expiry));
        budget = budget.Per(spot * discount);

        // Fixings without variance are as good as past. One dated today moves with the spot if it is the extreme.
        int certain = dates.TakeWhile(date => model.Variance(0, 0, date) == 0).Count();
        Lognormals unbumped = model.Unbumped ?? model;
        double? level = known;
        if (certain > 0 && dates.Take(certain).MaxBy(date => sign * Forward(unbumped, date)) is double best && !(sign * known > sign * Forward(unbumped, best)))
        {
            level = Forward(model, best);
        }

        // With no level at all, the first fixing sets it.
        Estimate gain = certain == dates.Length ? default
            : RunningExtreme.Gain(model, dates.AsSpan(certain), sign, level is { } soFar ? sign * Math.Log(soFar / spot) : null, budget).Times(spot);
        double reached = level ?? Forward(model, dates[0]), against = lookback.Terms.Strike ?? Forward(model, dates[^1]);
        double rounding = 4 * Estimate.Rounding * (reached + against + gain.Value) * (1 + Math.Abs(model.Growth(0, 0, dates[^1])) + Math.Abs(Math.Log(discount)));
        return gain.Plus(new(sign * (reached - against), rounding)).Times(discount);
    }

    public override IEnumerable<(double Mean, double Deviation)> Edges(Lognormals model) => dates.SelectMany(IEnumerable<(double, double)> (date, k) =>
    [
        (known is { } level ? Math.Log(Forward(model, date) / level) : double.PositiveInfinity, Math.Sqrt(model.Variance(0, 0, date))),
        k == 0 ? default : (model.Growth(0, dates[k - 1], date), Math.Sqrt(model.Variance(0, dates[k - 1], date))),
    ]);

    private static double Forward(Lognormals model, double date) => model.Spots[0] * Math.Exp(model.Growth(0, 0, date));
}
