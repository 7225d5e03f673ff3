using PdeBinaries.Analytic;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The law of a lognormal price on the paths that have not touched a barrier, by the method of images. Log-prices are
/// relative to the spot.
/// </summary>
/// <param name="market">A flat market with some volatility.</param>
/// <param name="barrier">The barrier, or null for the free law.</param>
internal sealed class KilledLaw(Market market, double? barrier)
{
    private readonly double? logBarrier = barrier is { } level ? Math.Log(level / market.Spot) : null;
    private readonly double rate = market.Rate.Forward(0);

    public double Volatility { get; } = Math.Sqrt(market.Variance.Forward(0));

    /// <summary>The drift of the log-price.</summary>
    public double Drift { get; } = market.Rate.Forward(0) - market.Yield.Forward(0) - (market.Variance.Forward(0) / 2);

    /// <summary>The discounted density at a log-price, times the standard deviation by then.</summary>
    public double ScaledDensity(double x, double time)
    {
        double deviation = Volatility * Math.Sqrt(time);
        double free = Math.Exp(-rate * time) * Normal.Pdf((x - (Drift * time)) / deviation);
        if (logBarrier is not { } level)
        {
            return free;
        }

        // The chance that a Brownian bridge to x stays clear of the barrier, in a form that keeps a small one.
        double half = level * (level - x) / (deviation * deviation);
        double survival = Math.Abs(half) < 1 ? 2 * Math.Exp(-half) * Math.Sinh(half) : 1 - Math.Exp(-2 * half);
        return free * survival;
    }

    /// <summary>
    /// The value today of price^power, paid at a time if the log-price is then in a range on the live side.
    /// </summary>
    public double PowerBinary(double power, LogRange range, double time)
    {
        double variance = Volatility * Volatility;
        double deviation = Volatility * Math.Sqrt(time);

        // With the payment as the numeraire, the log-price has this drift.
        double tiltedDrift = Drift + (power * variance);
        double growthRate = (power * (Drift + tiltedDrift) / 2) - rate;
        double logValue = (power * Math.Log(market.Spot)) + (growthRate * time);

        double StartingFrom(double start, double logWeight)
        {
            double lower = (range.Low - start - (tiltedDrift * time)) / deviation;
            double upper = (range.High - start - (tiltedDrift * time)) / deviation;
            return WeightedProbability(logValue + logWeight, lower, upper);
        }

        double image = logBarrier is { } level ? StartingFrom(2 * level, 2 * tiltedDrift * level / variance) : 0;
        return StartingFrom(0, 0) - image;
    }

    /// <summary>
    /// Times up to an expiry between which the chance of having passed each log-price, or the barrier, changes gently.
    /// </summary>
    public IEnumerable<double> BreakTimes(double expiry, params double[] levels)
    {
        double[] all = logBarrier is { } level ? [.. levels, level] : levels;
        return all.Select(Math.Abs)
            .SelectMany(distance => DiffusionTimes(distance, expiry).Concat(DriftTimes(distance)))
            .Where(time => time > 0 && time < expiry);
    }

    /// <summary>
    /// A weight times the standard normal probability of a range. It works in logarithms, since an image's weight is
    /// huge where its probability is tiny.
    /// </summary>
    private static double WeightedProbability(double logWeight, double lower, double upper)
    {
        // The distribution function keeps its relative accuracy only in the lower tail.
        if (lower > -upper)
        {
            return WeightedProbability(logWeight, -upper, -lower);
        }

        return Math.Exp(logWeight + Normal.LogCdf(upper)) - Math.Exp(logWeight + Normal.LogCdf(lower));
    }

    /// <summary>
    /// The diffusion covers a distance at about (distance / volatility)^2, however early that is, so these times rise
    /// geometrically from well before then.
    /// </summary>
    private IEnumerable<double> DiffusionTimes(double distance, double expiry)
    {
        const double DeviationsAtFirst = 6;
        const double EarliestFraction = 1e-26;
        const double Growth = 6;

        double first = Math.Max(Math.Pow(distance / (DeviationsAtFirst * Volatility), 2), EarliestFraction * expiry);
        for (double time = first; time < expiry; time *= Growth)
        {
            yield return time;
        }
    }

    /// <summary>
    /// The drift covers a distance at distance / drift. If that arrival is sharp, these times lie around it, two of its
    /// standard deviations apart.
    /// </summary>
    private IEnumerable<double> DriftTimes(double distance)
    {
        const int TimesOnEachSide = 4;

        double arrival = distance / Math.Abs(Drift);
        double deviation = Volatility * Math.Sqrt(arrival) / Math.Abs(Drift);
        bool isSharp = deviation < arrival / 2;
        if (!isSharp)
        {
            yield break;
        }

        for (int step = -TimesOnEachSide; step <= TimesOnEachSide; step++)
        {
            yield return arrival + (2 * step * deviation);
        }
    }
}
