using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// A geometric average is lognormal, so the option exchanges two lognormal amounts: two M-binaries with one condition
/// (Skipper and Buchen 35 and 36; O and Choe 22, 26, 39 and Theorem 3.5). Each moment's return enters the average
/// with the weight of the fixings still to come, which gives one formula for discrete and continuous averages and for
/// curves.
/// </summary>
internal abstract class AsianFormula(OptionType type, double? strike, double expiry) : LognormalFormula
{
    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        Exchange exchange = ExchangeIn(model);
        double sign = type.Sign();
        double deviation = exchange.Deviation;
        double d = deviation > 0 ? exchange.LogRatio / deviation : CertainDistance(model.Unbumped);
        double bought = Math.Exp(exchange.LogBought) * Normal.Cdf(sign * (d + (deviation / 2)));
        double sold = Math.Exp(exchange.LogSold) * Normal.Cdf(sign * (d - (deviation / 2)));
        double smallerMean = Math.Exp(Math.Min(exchange.LogBought, exchange.LogSold));
        var perUnitOfSpot = new Estimate(sign * (bought - sold), exchange.Rounding * (bought + sold + smallerMean));
        return perUnitOfSpot.Times(model.Spots[0] * Math.Exp(model.LogDiscount(expiry)));
    }

    public override IEnumerable<PayoffEdge> Edges(LognormalModel model)
    {
        Exchange exchange = ExchangeIn(model);
        return [new(exchange.LogRatio, exchange.Deviation)];
    }

    /// <summary>What the past adds to the logarithm of the average over the spot.</summary>
    protected abstract double PastContribution(double spot);

    /// <summary>
    /// The spans of time up to the last fixing. Over each the weight is linear and, unless it is constant, the market
    /// is flat.
    /// </summary>
    protected abstract IEnumerable<WeightedSpan> Spans(LognormalModel model);

    /// <summary>Without variance the option is infinitely many deviations in or out of the money.</summary>
    private double CertainDistance(LognormalModel model)
    {
        double sign = type.Sign();
        bool isExercised = sign * ExchangeIn(model).LogRatio >= 0;
        return sign * (isExercised ? double.PositiveInfinity : double.NegativeInfinity);
    }

    private Exchange ExchangeIn(LognormalModel model)
    {
        double spot = model.Spots[0];
        double logAverage = PastContribution(spot);
        double ratioVariance = 0;
        double magnitude = 1 + Math.Abs(logAverage) + Math.Abs(model.LogDiscount(expiry));
        int spans = 0;
        foreach (WeightedSpan span in Spans(model))
        {
            double growth = model.Growth(0, span.From, span.To);
            double variance = model.Variance(0, span.From, span.To);
            double weight = span.MeanWeight;
            logAverage += (weight * growth) - (((weight * (1 - weight)) - span.WeightVariance) * variance / 2);

            // A floating strike sets the average against the last fixing, in which every return has weight 1.
            double weightInRatio = strike is null ? 1 - weight : weight;
            ratioVariance += ((weightInRatio * weightInRatio) + span.WeightVariance) * variance;
            magnitude += Math.Abs(growth) + variance;
            spans++;
        }

        double logBought = strike is null ? model.Growth(0, 0, ObservedDates.Last) : logAverage;
        double logSold = strike is { } level ? Math.Log(level / spot) : logAverage;
        double rounding = Estimate.Rounding * (8 + Math.Sqrt(spans)) * (magnitude + Math.Abs(logSold));
        return new(logBought, logSold, Math.Sqrt(ratioVariance), rounding);
    }

    /// <summary>A span of time over which the weight of a return in the average changes linearly.</summary>
    protected readonly record struct WeightedSpan(double From, double To, double FirstWeight, double LastWeight)
    {
        public double MeanWeight => (FirstWeight + LastWeight) / 2;

        public double WeightVariance => (FirstWeight - LastWeight) * (FirstWeight - LastWeight) / 12;
    }

    /// <summary>The two lognormal amounts that a call exchanges.</summary>
    /// <param name="LogBought">The logarithm of the mean of what it buys, over the spot.</param>
    /// <param name="LogSold">The same for what it sells.</param>
    /// <param name="Deviation">The standard deviation of the logarithm of their ratio.</param>
    /// <param name="Rounding">The relative rounding error in the means.</param>
    private readonly record struct Exchange(double LogBought, double LogSold, double Deviation, double Rounding)
    {
        public double LogRatio => LogBought - LogSold;
    }
}
