namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// Chebyshev interpolation of a costly function at half the degree first, and at the full degree only if that is not
/// enough. The nodes include both ends of the range, so no kink can hide beside one.
/// </summary>
internal static class NestedInterpolation
{
    public const int CoarseDegree = 10;
    public const int FineDegree = 2 * CoarseDegree;

    /// <summary>How many of a series' last coefficients measure what it misses.</summary>
    private const int TailTerms = 3;

    private static readonly ChebyshevFit Coarse = ChebyshevFit.AtNodesWithEnds(CoarseDegree + 1);
    private static readonly ChebyshevFit Fine = ChebyshevFit.AtNodesWithEnds(FineDegree + 1);

    /// <summary>The series, and the size of its last coefficients. The coarse one does if that is allowed.</summary>
    public static (ChebyshevSeries Series, double Tail) Of(
        Func<double, double> function,
        Interval range,
        double tailAllowed
    )
    {
        Span<double> coarseSamples = stackalloc double[CoarseDegree + 1];
        for (int i = 0; i < coarseSamples.Length; i++)
        {
            coarseSamples[i] = function(Coarse.Point(range, i));
        }

        ChebyshevSeries series = Coarse.Interpolate(range, coarseSamples);
        if (series.Tail(TailTerms) > tailAllowed)
        {
            // The coarse nodes are the even fine ones.
            Span<double> samples = stackalloc double[FineDegree + 1];
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = i % 2 == 0 ? coarseSamples[i / 2] : function(Fine.Point(range, i));
            }

            series = Fine.Interpolate(range, samples);
        }

        return (series, series.Tail(TailTerms));
    }
}
