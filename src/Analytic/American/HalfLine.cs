using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>The amount <c>Cash + Shares exp(y)</c> at a log-price y.</summary>
internal readonly record struct LinearAmount(double Cash, double Shares)
{
    public static LinearAmount CarryOfPut(FlatMarket market) => new(market.Rate, -market.Yield);
}

/// <summary>
/// The value of an amount paid later on one side of an edge, with its derivatives in the log-price at the start. Each
/// lane has its own time and edge. Above the edge it counts as negative, so that the value between two edges is
/// always the upper one's less the lower one's.
/// </summary>
internal struct HalfLine
{
    public Lanes Value;
    public Lanes Slope;
    public Lanes Curvature;

    /// <summary>The change of <see cref="Value"/> as the edge moves.</summary>
    public Lanes AtEdge;

    /// <summary>The change of <see cref="Slope"/> as the edge moves.</summary>
    public Lanes SlopePerEdge;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HalfLine operator -(HalfLine left, HalfLine right) =>
        new()
        {
            Value = left.Value - right.Value,
            Slope = left.Slope - right.Slope,
            Curvature = left.Curvature - right.Curvature,
            AtEdge = left.AtEdge - right.AtEdge,
            SlopePerEdge = left.SlopePerEdge - right.SlopePerEdge,
        };

    /// <summary>Black and Scholes's cash and asset binaries, from one source of paths.</summary>
    /// <param name="market">The market.</param>
    /// <param name="amount">What is paid.</param>
    /// <param name="source">Where the paths start, and their weight.</param>
    /// <param name="edge">The edge.</param>
    /// <param name="rootOfTime">The root of the time until the payment.</param>
    /// <param name="needsValue">False leaves out <see cref="Value"/>, which halves the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HalfLine Of(
        in FlatMarket market,
        LinearAmount amount,
        in Source source,
        Lanes edge,
        Lanes rootOfTime,
        bool needsValue
    )
    {
        Lanes time = rootOfTime * rootOfTime;
        Lanes deviation = market.Volatility * rootOfTime;
        Lanes perDeviation = Lanes.One / deviation;
        Lanes cashScore = (edge - source.Start - (market.Drift * time)) * perDeviation;
        Lanes shareScore = cashScore - deviation;
        Lanes logCash = source.LogWeight - (market.Rate * time);
        Lanes logShare = source.LogWeight + source.Start - (market.Yield * time);
        Lanes cashGaussian = amount.Cash * Exponential.Of(logCash - (0.5 * cashScore * cashScore));
        Lanes shareGaussian = amount.Shares * Exponential.Of(logShare - (0.5 * shareScore * shareScore));

        Lanes shares = Mass(shareScore, shareGaussian, amount.Shares * Exponential.Of(logShare), source.TakesAbove);
        Lanes cash = needsValue
            ? Mass(cashScore, cashGaussian, amount.Cash * Exponential.Of(logCash), source.TakesAbove)
            : default;
        Lanes toDensity = Normal.InverseRootTwoPi * perDeviation;
        Lanes atEdge = (cashGaussian + shareGaussian) * toDensity;
        Lanes slopePerEdge = atEdge * cashScore * perDeviation;
        return new()
        {
            Value = cash + shares,
            Slope = shares - atEdge,
            Curvature = shares - (shareGaussian * toDensity) - slopePerEdge,
            AtEdge = atEdge,
            SlopePerEdge = slopePerEdge,
        };
    }

    /// <summary>
    /// The same as seen from the true start x, for an image. Its weight is exp(tilt (image - x)), where the tilt is the
    /// drift over the variance. So a shifted image has a steady weight, and a mirrored one has not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly HalfLine Mirrored(double tilt)
    {
        double decay = 2 * tilt;
        return new()
        {
            Value = Value,
            Slope = -Slope - (decay * Value),
            Curvature = Curvature + (decay * ((2 * Slope) + (decay * Value))),
            AtEdge = AtEdge,
            SlopePerEdge = -SlopePerEdge - (decay * AtEdge),
        };
    }

    /// <summary>The whole times N(score), or times N(score) - 1. A tail keeps its digits under any weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Mass(Lanes score, Lanes gaussian, Lanes whole, bool takesAbove)
    {
        Lanes tail = gaussian * Normal.ScaledTail(Vector512.Abs(score));
        Lanes isLowerTail = Vector512.LessThan(score, Lanes.Zero);
        return takesAbove
            ? Vector512.ConditionalSelect(isLowerTail, tail - whole, -tail)
            : Vector512.ConditionalSelect(isLowerTail, tail, whole - tail);
    }
}

/// <summary>Where paths start: the price itself, or one of its images in the barriers.</summary>
/// <param name="Start">The log-price.</param>
/// <param name="LogWeight">The log of the paths' weight.</param>
/// <param name="TakesAbove">Whether a <see cref="HalfLine"/> from it lies above its edge.</param>
internal readonly record struct Source(Lanes Start, Lanes LogWeight, bool TakesAbove)
{
    public static Source At(Lanes x, bool takesAbove) => new(x, Lanes.Zero, takesAbove);

    /// <summary>An image's weight can be huge, so its half-lines point away from it, into its tail.</summary>
    public static Source Image(Lanes x, Lanes image, double tilt) =>
        new(image, tilt * (image - x), TakesAbove: image.ToScalar() < x.ToScalar());
}
