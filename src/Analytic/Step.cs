using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>The Gaussian move of the log of the price from one date to another, and the interest earned meanwhile.</summary>
internal readonly struct Step(double mean, double variance, double interest)
{
    public double Mean { get; } = mean;

    public double Variance { get; } = variance;

    public double Deviation { get; } = Math.Sqrt(variance);

    /// <summary>Minus the logarithm of the discount factor.</summary>
    public double Interest { get; } = interest;

    /// <summary>The size of the terms that make up the mean, and so of its rounding.</summary>
    public double MeanTerms { get; private init; } = Math.Abs(mean);

    /// <summary>A variance counts as none if it is lost in the rounding of the mean, or its inverse square would overflow.</summary>
    public static Step Between(Market market, double from, double to)
    {
        double interest = market.Rate.Integral(from, to), yield = market.Yield.Integral(from, to), variance = market.Variance.Integral(from, to);
        double rounding = Jet.Ulp * (interest - yield);
        variance = variance < Math.Max(1e-100, rounding * rounding) ? 0 : variance;

        // Taking escrowed dividends off a level rounds its logarithm as a term of about that size would.
        double terms = Math.Abs(interest) + Math.Abs(yield) + (variance / 2) + (market.DividendsUntil(double.PositiveInfinity).IsEmpty ? 0 : 4);
        return new(interest - yield - (variance / 2), variance, interest) { MeanTerms = terms };
    }

    /// <summary>The first date after a time at which the rate, the yield or the variance changes; infinite if none does.</summary>
    public static double NextChange(Market market, double time) =>
        Math.Min(Next(market.Rate.Knots, time), Math.Min(Next(market.Yield.Knots, time), Next(market.Variance.Knots, time)));

    /// <summary>ln(level / origin), to full relative accuracy for a level a hair from the origin; minus infinity for a level of 0 or less.</summary>
    public static double LogRatio(double level, double origin)
    {
        double ratio = Math.Max(level, 0) / origin;
        return ratio is > 0.5 and < 2 ? Math.Log(ratio) + (Math.FusedMultiplyAdd(-ratio, origin, level) / level) : Math.Log(ratio);
    }

    private static double Next(ReadOnlySpan<double> knots, double time)
    {
        int found = knots.BinarySearch(time), next = found >= 0 ? found + 1 : ~found;
        return next < knots.Length ? knots[next] : double.PositiveInfinity;
    }
}
