using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// A lookback on every price, in a flat market. The extreme is the level already known plus what the path gains over
/// it, and every payoff is that extreme less a strike or the last price.
/// </summary>
internal sealed class ContinuousLookbackFormula(LookbackOption lookback) : LognormalFormula
{
    public override (double First, double Last) ObservedDates => (0, lookback.Expiry);

    /// <summary>1 for the highest price, and -1 for the lowest.</summary>
    private double Sign => lookback.ExtremeSign;

    public override string? WhyNotExactIn(Market market) =>
        market.ChangesUntil(Math.BitDecrement(lookback.Expiry)).Any() || !market.DividendsUntil(lookback.Expiry).IsEmpty
            ? "for a continuous lookback with curves or dividends"
            : null;

    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        double spot = model.Spots[0];
        double expiry = lookback.Expiry;
        double growth = model.Growth(0, 0, expiry);
        double level = Level(model);
        Estimate gain = ContinuousExtreme.Gain(Sign, Math.Log(level / spot), growth, model.Variance(0, 0, expiry));
        double strike = lookback.Terms.Strike ?? (spot * Math.Exp(growth));
        double logDiscount = model.LogDiscount(expiry);
        double rounding = 4 * Estimate.Rounding * (level + strike) * (1 + Math.Abs(growth) + Math.Abs(logDiscount));
        return gain.Times(spot).Plus(new(Sign * (level - strike), rounding)).Times(Math.Exp(logDiscount));
    }

    /// <summary>The price bends as the forward nears the level, and as the spot does.</summary>
    public override IEnumerable<PayoffEdge> Edges(LognormalModel model)
    {
        double deviation = Math.Sqrt(model.Variance(0, 0, lookback.Expiry));
        double growth = model.Growth(0, 0, lookback.Expiry);
        double distance = Math.Log(model.Spots[0] / Level(model));

        // Against a strong drift the level is felt only in a thinner layer.
        double layer = deviation * double.MinNumber(deviation / Math.Abs(growth), 1);
        return [new(distance + growth, deviation), new(distance, layer)];
    }

    /// <summary>
    /// The extreme so far, today's spot included. The unbumped model says which it is, since gamma jumps between them.
    /// </summary>
    private double Level(LognormalModel model) =>
        lookback.ExtremeSoFar is { } past && Sign * past > Sign * model.Unbumped.Spots[0] ? past : model.Spots[0];
}
