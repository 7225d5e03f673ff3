using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// Discrete lookbacks and shouts (Skipper and Buchen 50; Buchen 36; O and Kim 27). The extreme is a level already
/// known plus what later fixings gain over it, and every payoff is that extreme less a strike or the last fixing.
/// </summary>
internal sealed class LookbackFormula(LookbackOption lookback) : LognormalFormula
{
    public override (double First, double Last) ObservedDates => (Dates[0], Dates[^1]);

    private double[] Dates => lookback.Terms.Dates;

    /// <summary>1 for the highest fixing, and -1 for the lowest.</summary>
    private double Sign => lookback.ExtremeSign;

    public override bool IsQuick(Trade trade) => Dates.Length == 1;

    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        double spot = model.Spots[0];
        double discount = Math.Exp(model.LogDiscount(lookback.Expiry));

        // Fixings without variance are as good as past.
        int certainFixings = Dates.TakeWhile(date => model.Variance(0, 0, date) == 0).Count();
        double? knownExtreme = KnownExtreme(model, certainFixings);
        Estimate gain = default;
        if (certainFixings < Dates.Length)
        {
            double? distance = knownExtreme is { } level ? Sign * Math.Log(level / spot) : null;
            ReadOnlySpan<double> uncertainDates = Dates.AsSpan(certainFixings);
            gain = RunningExtreme.Gain(model, uncertainDates, Sign, distance, budget.Per(spot * discount)).Times(spot);
        }

        // With no level at all, the first fixing sets it.
        double startingLevel = knownExtreme ?? Forward(model, Dates[0]);
        double strike = lookback.Terms.Strike ?? Forward(model, Dates[^1]);
        double exponents = 1 + Math.Abs(model.Growth(0, 0, Dates[^1])) + Math.Abs(Math.Log(discount));
        double rounding = 4 * Estimate.Rounding * (startingLevel + strike + gain.Value) * exponents;
        return gain.Plus(new(Sign * (startingLevel - strike), rounding)).Times(discount);
    }

    /// <summary>The payoff bends where a fixing equals the extreme so far, or the fixing before it.</summary>
    public override IEnumerable<PayoffEdge> Edges(LognormalModel model)
    {
        double[] dates = Dates;
        double? extremeSoFar = lookback.ExtremeSoFar;
        for (int k = 0; k < dates.Length; k++)
        {
            if (extremeSoFar is { } level)
            {
                yield return new(Math.Log(Forward(model, dates[k]) / level), Math.Sqrt(model.Variance(0, 0, dates[k])));
            }

            if (k > 0)
            {
                double growth = model.Growth(0, dates[k - 1], dates[k]);
                yield return new(growth, Math.Sqrt(model.Variance(0, dates[k - 1], dates[k])));
            }
        }
    }

    private static double Forward(LognormalModel model, double date) =>
        model.Spots[0] * Math.Exp(model.Growth(0, 0, date));

    /// <summary>
    /// The extreme of the past and of the first few fixings, which are certain; null if there are neither. The
    /// unbumped model picks the fixing, which then moves with the spot.
    /// </summary>
    private double? KnownExtreme(LognormalModel model, int certainFixings)
    {
        double? extremeSoFar = lookback.ExtremeSoFar;
        if (certainFixings == 0)
        {
            return extremeSoFar;
        }

        double bestDate = Dates.Take(certainFixings).MaxBy(date => Sign * Forward(model.Unbumped, date));
        bool pastWins = extremeSoFar is { } past && Sign * past > Sign * Forward(model.Unbumped, bestDate);
        return pastWins ? extremeSoFar : Forward(model, bestDate);
    }
}
