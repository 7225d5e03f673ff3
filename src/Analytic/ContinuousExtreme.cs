namespace PdeBinaries.Analytic;

/// <summary>The highest or lowest price of a lognormal path with constant coefficients that starts at 1.</summary>
internal static class ContinuousExtreme
{
    /// <summary>The reflected term is integrated, not differenced, while its log changes by less than this.</summary>
    private const double SmallChange = 0.5;

    private const double LeastVariance = 1e-100;

    /// <summary>
    /// The mean of how far the extreme gets beyond a level (Conze and Viswanathan, J. Finance 46, 1991): a European
    /// option struck there, plus a term from the reflected paths.
    /// </summary>
    /// <param name="sign">1 for the highest price, and -1 for the lowest.</param>
    /// <param name="logLevel">
    /// The log of the level, which is at or beyond the start. The formula goes on smoothly a little short of it.
    /// </param>
    /// <param name="growth">The log of the forward.</param>
    /// <param name="variance">The variance of the log of the last price.</param>
    public static Estimate Gain(double sign, double logLevel, double growth, double variance)
    {
        double forward = Math.Exp(growth);
        double level = Math.Exp(logLevel);
        double rounding = 16 * Estimate.Rounding * (forward + level) * (1 + Math.Abs(growth) + variance);
        if (variance < LeastVariance)
        {
            return new(Math.Max(sign * (forward - level), 0), rounding);
        }

        double deviation = Math.Sqrt(variance);
        double d = ((growth - logLevel) / deviation) + (deviation / 2);
        double european = sign * ((forward * Normal.Cdf(sign * d)) - (level * Normal.Cdf(sign * (d - deviation))));

        // The reflected term is a difference quotient of this function, from 0 to a tilt that vanishes with the carry.
        double rate = (logLevel / deviation) - (deviation / 2);
        double Tilted(double tilt) => Math.Exp(growth + (rate * tilt) + Normal.LogCdf(sign * (d - tilt)));
        double Slope(double tilt) =>
            (rate * Tilted(tilt)) - (sign * Math.Exp(growth + (rate * tilt)) * Normal.Pdf(d - tilt));

        double fullTilt = 2 * growth / deviation;
        bool wouldCancel = Math.Abs(fullTilt) * (1 + Math.Abs(rate) + Math.Abs(d)) < SmallChange;
        double quotient = wouldCancel
            ? GaussRule.Eight.Mean(Slope, 0, fullTilt)
            : (Tilted(fullTilt) - Tilted(0)) / fullTilt;
        return new(european - (sign * deviation * quotient), rounding * (1 + Math.Abs(logLevel)));
    }
}
