using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>The Gaussian move of the log-price from one date to another, and the interest earned meanwhile.</summary>
internal readonly struct GaussianStep(double mean, double variance, double interest)
{
    /// <summary>A smaller variance counts as none, so that its inverse square cannot overflow.</summary>
    private const double LeastVariance = 1e-100;

    /// <summary>Taking escrowed dividends off a level rounds its logarithm as a term of this size would.</summary>
    private const double EscrowMagnitude = 4;

    public double Mean { get; } = mean;

    public double Variance { get; } = variance;

    public double Deviation { get; } = Math.Sqrt(variance);

    /// <summary>Minus the logarithm of the discount factor.</summary>
    public double Interest { get; } = interest;

    /// <summary>The total size of the terms that make up the mean, which sets its rounding.</summary>
    public double MeanMagnitude { get; private init; } = Math.Abs(mean);

    /// <summary>A step with no mean and no interest.</summary>
    public static GaussianStep Driftless(double variance) => new(mean: 0, variance, interest: 0);

    /// <summary>
    /// A market's step, with its proportional dividends. A variance that is lost in the rounding of the mean counts as
    /// none.
    /// </summary>
    /// <param name="market">The market.</param>
    /// <param name="from">The step's start.</param>
    /// <param name="to">Its end.</param>
    /// <param name="beforeDrop">Whether it stops short of a dividend on its last date.</param>
    public static GaussianStep Between(Market market, double from, double to, bool beforeDrop = false)
    {
        double interest = market.Rate.Integral(from, to);
        double yield = market.Yield.Integral(from, to) - market.LogKept(from, beforeDrop ? Math.BitDecrement(to) : to);
        double variance = market.Variance.Integral(from, to);
        double meanRounding = Estimate.Rounding * (interest - yield);
        if (variance < Math.Max(LeastVariance, meanRounding * meanRounding))
        {
            variance = 0;
        }

        double magnitude = Math.Abs(interest) + Math.Abs(yield) + (variance / 2);
        if (!market.DividendsUntil(double.PositiveInfinity).IsEmpty)
        {
            magnitude += EscrowMagnitude;
        }

        return new(interest - yield - (variance / 2), variance, interest) { MeanMagnitude = magnitude };
    }

    /// <summary>The first date after a time at which the rate, yield or variance changes; infinite if none.</summary>
    public static double NextCoefficientChange(Market market, double time)
    {
        double rateChange = NextKnot(market.Rate.Knots, time);
        double yieldChange = NextKnot(market.Yield.Knots, time);
        double varianceChange = NextKnot(market.Variance.Knots, time);
        return Math.Min(rateChange, Math.Min(yieldChange, varianceChange));
    }

    private static double NextKnot(ReadOnlySpan<double> knots, double time)
    {
        int found = knots.BinarySearch(time);
        int next = found >= 0 ? found + 1 : ~found;
        return next < knots.Length ? knots[next] : double.PositiveInfinity;
    }
}
