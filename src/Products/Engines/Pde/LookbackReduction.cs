using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// A lookback in one variable. With the share as the unit, the extreme over the price is lognormal with rate and yield
/// swapped, and is ratcheted to 1 at each fixing (Andreasen, J. Comp. Finance 2, 1998). Watched all the time, it is
/// reflected at 1. A fixed strike is one more past fixing.
/// </summary>
internal static class LookbackReduction
{
    public static Reduction Of(LookbackOption lookback, Market market)
    {
        FixingTerms terms = lookback.Terms;
        double sign = lookback.ExtremeSign;
        double lastFixing = terms.Dates[^1];

        // With no extreme so far, nothing happens until the first fixing, when the ratio is 1.
        double start = lookback.ExtremeSoFar is null ? terms.Dates[0] : 0;
        double ratioSoFar = (lookback.ExtremeSoFar ?? market.Spot) / market.Spot;
        bool spotIsExtreme = lookback.ExtremeSoFar is null || (terms.Dates[0] == 0 && sign * ratioSoFar <= sign);
        double ratio = spotIsExtreme ? 1 : ratioSoFar;

        Market ofRatio = new Market(ratio, rate: 0, volatility: 0)
            .WithCurves(rate: market.Yield.From(start), yield: market.Rate.From(start))
            .WithVariance(market.Variance.From(start));
        var ratchet = new Ratchet(Events(lookback, market, start), sign, ratio, lookback.IsContinuous);
        var claim = new Period(lastFixing - start, Payment.Gap(sign, terms.Strike is null ? 1 : 0));

        double shares = Math.Exp(market.LogKept(0, lastFixing) - market.Yield.Integral(0, start));
        double delay = Math.Exp(-market.Rate.Integral(lastFixing, terms.Expiry));
        double strikePaid = sign * (terms.Strike ?? 0) * Math.Exp(-market.Rate.Integral(0, terms.Expiry));
        return new(new(claim, ofRatio, ratchet), Scale: market.Spot * shares * delay, Offset: -strikePaid)
        {
            OnSpot = new(PowerOfScale: 1, Slope: spotIsExtreme ? 0 : -1),
            OnceFixed = terms.Dates[0] == 0 ? new(PowerOfScale: 1, Slope: -1) : null,
        };
    }

    /// <summary>
    /// The fixings and the proportional dividends after a start, on a clock that starts then. A path without noise
    /// turns only where a curve does, so a continuous lookback has a fixing there too.
    /// </summary>
    private static SortedList<double, RatioMove> Events(LookbackOption lookback, Market market, double start)
    {
        double last = lookback.Terms.Dates[^1];
        double[] turns = lookback.IsContinuous ? [.. market.Rate.Knots, .. market.Yield.Knots] : [];
        SortedList<double, RatioMove> events = [];
        foreach (double date in lookback.Terms.Dates.Concat(turns).Where(date => date > start && date <= last))
        {
            events[date - start] = new(Rise: 0, IsFixing: true);
        }

        foreach (Dividend dividend in market.DividendsUntil(last))
        {
            if (dividend.Date > start)
            {
                double date = dividend.Date - start;
                events[date] = new(-dividend.LogKept, lookback.IsContinuous || events.ContainsKey(date));
            }
        }

        return events;
    }

    /// <summary>A dividend raises the log of the ratio, and a fixing then ratchets it.</summary>
    private readonly record struct RatioMove(double Rise, bool IsFixing);

    /// <summary>At a fixing, a ratio below 1 (if the side is +1), or above it (if -1), is moved to 1.</summary>
    private sealed class Ratchet(SortedList<double, RatioMove> events, double side, double ratioToday, bool reflects)
        : Jumps([.. events.Keys])
    {
        private readonly double level = Math.Log(1 / ratioToday);

        public override (double Level, double Side)? Restart => (level, side);

        public override bool Reflects => reflects;

        /// <summary>A ratcheted ratio is at most the sum of one restarted on each date.</summary>
        public override double BoundOnPrice(double price) =>
            Math.Max(price, 1) * (Dates.Length + 1) * Math.Exp(events.Values.Sum(move => move.Rise));

        public override double After(double x, double date)
        {
            (double rise, bool isFixing) = events[date];
            double risen = (reflects ? Ratcheted(x) : x) + rise;
            return isFixing ? Ratcheted(risen) : risen;
        }

        public override SpotFunction Before(SpotFunction after, double date)
        {
            (double rise, bool isFixing) = events[date];
            return LogShifted.Of(isFixing ? BeforeFixing(after) : after, rise);
        }

        private double Ratcheted(double x) => side * Math.Max(side * x, side * level);

        private Spliced BeforeFixing(SpotFunction after)
        {
            LocalValue atLevel = after.At(level);
            var moved = new ConstantFunction(new(atLevel.Value, Error: atLevel.Error));
            return side > 0
                ? new(level, below: moved, above: after, tieGoesAbove: true)
                : new(level, below: after, above: moved, tieGoesAbove: false);
        }
    }
}
