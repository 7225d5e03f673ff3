using PdeBinaries.Analytic;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Studies;

/// <summary>The law of a lognormal price on the paths that have not touched a barrier. Log-prices are relative to the spot.</summary>
/// <param name="market">A flat market with some volatility.</param>
/// <param name="barrier">The barrier, or null for the free law.</param>
internal sealed class KilledLaw(Market market, double? barrier)
{
    private readonly double? wall = barrier is { } level ? Math.Log(level / market.Spot) : null;

    public double Volatility { get; } = Math.Sqrt(market.Variance.Forward(0));

    /// <summary>The drift of the log-price.</summary>
    public double Drift { get; } = market.Rate.Forward(0) - market.Yield.Forward(0) - (market.Variance.Forward(0) / 2);

    /// <summary>The discounted density at a log-price, times the standard deviation by then.</summary>
    public double ScaledDensity(double x, double time)
    {
        double deviation = Volatility * Math.Sqrt(time);

        // The chance that a Brownian bridge to x stays clear of the barrier.
        double survival = wall is { } at ? 1 - Math.Exp(-2 * at * (at - x) / (deviation * deviation)) : 1;
        return Math.Exp(-market.Rate.Forward(0) * time) * Normal.Pdf((x - (Drift * time)) / deviation) * survival;
    }

    /// <summary>The value today of price^power, paid at a time if the log-price is then in a range on the live side.</summary>
    public double Worth(double power, double low, double high, double time)
    {
        double variance = Volatility * Volatility, drift = Drift + (power * variance), deviation = Volatility * Math.Sqrt(time);
        double growth = (power * Math.Log(market.Spot)) + (((power * (Drift + drift) / 2) - market.Rate.Forward(0)) * time);
        double From(double start, double logWeight) => Weighted(growth + logWeight, (low - start - (drift * time)) / deviation, (high - start - (drift * time)) / deviation);
        return From(0, 0) - (wall is { } at ? From(2 * at, 2 * drift * at / variance) : 0);
    }

    /// <summary>Times up to an expiry between which the chance of having passed each log-price, or the barrier, changes gently.</summary>
    public IEnumerable<double> Turns(double expiry, params double[] levels)
    {
        List<double> times = [];
        foreach (double distance in (wall is { } at ? [.. levels, at] : levels).Select(Math.Abs))
        {
            // The noise gets there at about (distance / volatility)^2, however early that is, and the drift at distance / drift.
            for (double time = Math.Max(Math.Pow(distance / (6 * Volatility), 2), 1e-26 * expiry); time < expiry; time *= 6)
            {
                times.Add(time);
            }

            double arrival = distance / Math.Abs(Drift), width = Volatility * Math.Sqrt(arrival) / Math.Abs(Drift);
            times.AddRange(Enumerable.Range(-4, width < arrival / 2 ? 9 : 0).Select(step => arrival + (2 * step * width)));
        }

        return times.Where(time => time > 0 && time < expiry);
    }

    /// <summary>A normal probability times a weight, in logarithms, since an image's weight is huge where its probability is tiny.</summary>
    private static double Weighted(double logWeight, double lower, double upper) => lower > -upper
        ? Weighted(logWeight, -upper, -lower)
        : Math.Exp(logWeight + Normal.LogCdf(upper)) - Math.Exp(logWeight + Normal.LogCdf(lower));
}
