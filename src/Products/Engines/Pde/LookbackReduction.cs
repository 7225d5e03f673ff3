using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// A lookback in one variable. With the share as the unit, the extreme over the price is lognormal with rate and yield
/// swapped, and is ratcheted to 1 at each fixing (Andreasen, J. Comp. Finance 2, 1998). A fixed strike is one more past
/// fixing.
/// </summary>
internal static class LookbackReduction
{
    public static Reduction Of(DiscreteLookback lookback, Market market)
    {
        FixingTerms terms = lookback.Terms;
        double sign = lookback.ExtremeSign;
        double lastFixing = terms.Dates[^1];

        // With no extreme so far, nothing happens until the first fixing, when the ratio is 1.
        double start = lookback.ExtremeSoFar is null ? terms.Dates[0] : 0;
        double ratioSoFar = (lookback.ExtremeSoFar ?? market.Spot) / market.Spot;
        bool spotIsExtreme = lookback.ExtremeSoFar is null || (terms.Dates[0] == 0 && sign * ratioSoFar <= sign);
        double ratio = spotIsExtreme ? 1 : ratioSoFar;

        Market ofRatio = new Market(ratio, rate: 0, volatility: 0).WithCurves(
            rate: market.Yield.From(start),
            yield: market.Rate.From(start),
            market.Variance.From(start)
        );
        double[] fixings = [.. terms.Dates.Where(date => date > start).Select(date => date - start)];
        var ratchet = new Ratchet(fixings, sign, ratio);
        var claim = new Period(lastFixing - start, Payment.Gap(sign, terms.Strike is null ? 1 : 0));

        double shareAtStart = market.Spot * Math.Exp(-market.Yield.Integral(0, start));
        double delay = Math.Exp(-market.Rate.Integral(lastFixing, terms.Expiry));
        double strikePaid = sign * (terms.Strike ?? 0) * Math.Exp(-market.Rate.Integral(0, terms.Expiry));
        return new(new(claim, ofRatio, ratchet), Scale: shareAtStart * delay, Offset: -strikePaid)
        {
            Powers = (Scale: 1, Variable: spotIsExtreme ? 0 : -1),
            PowersOnceFixed = terms.Dates[0] == 0 ? (Scale: 1, Variable: -1) : null,
        };
    }

    /// <summary>On each date a ratio below 1 (if the side is +1), or above it (if -1), is moved to 1.</summary>
    private sealed class Ratchet(double[] dates, double side, double ratioToday) : Jumps(dates)
    {
        private readonly double level = Math.Log(1 / ratioToday);

        public override (double Level, double Side)? Restart => (level, side);

        /// <summary>A ratcheted ratio is at most the sum of one restarted on each date.</summary>
        public override double BoundOnPrice(double price) => Math.Max(price, 1) * (Dates.Length + 1);

        public override double After(double x, double date) => side * Math.Max(side * x, side * level);

        public override SpotFunction Before(SpotFunction after, double date)
        {
            LocalValue atLevel = after.At(level);
            var moved = new ConstantFunction(new(atLevel.Value, Error: atLevel.Error));
            return side > 0
                ? new Spliced(level, below: moved, above: after, tieGoesAbove: true)
                : new Spliced(level, below: after, above: moved, tieGoesAbove: false);
        }
    }
}
