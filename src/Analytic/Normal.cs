using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic;

/// <summary>The standard normal distribution, to a few units in the last place far into its lower tail.</summary>
internal static class Normal
{
    public const double InverseRootTwoPi = 0.3989422804014327;

    /// <summary>Beyond this many standard deviations, the tail is below the smallest double.</summary>
    public const double UnderflowDeviations = 39;

    /// <summary>Beyond this square of x, exp(-x^2 / 2) is below the smallest double.</summary>
    private const double UnderflowSquare = 1500;

    /// <summary>The Chebyshev interpolant of (x + 5) * ScaledTail(x), in rising powers of (x - 5) / (x + 5).</summary>
    // csharpier-ignore
    private static ReadOnlySpan<double> TailPolynomial =>
    [
        0.769193049750063, -0.6653825028900568, 0.49530561596997624, -0.3135331566712872,
        0.165020366170399, -0.06911863870689271, 0.020795066799429305, -0.0029933767615333666,
        -0.0007978693910589953, 0.0005448989888059025, -5.937579705100071e-05, -4.976242894253767e-05,
        1.6681605367626834e-05, 3.97968779625356e-06, -2.770665289718086e-06, -3.342510524929374e-07,
        4.36305279754606e-07, 3.961291147506015e-08, -7.037494441348362e-08, -7.963852408411641e-09,
        1.1236740394470787e-08, 1.914301602439945e-09, -1.5327446792134331e-09, -3.668771848230918e-10,
        1.2454987689223563e-10, 3.739586020518108e-11,
    ];

    public static double Pdf(double x) => InverseRootTwoPi * Gaussian(x);

    public static double Cdf(double x)
    {
        if (x == 0)
        {
            return 0.5;
        }

        double distance = Math.Abs(x);
        double tail = distance > UnderflowDeviations ? 0 : ScaledTail(distance) * Gaussian(x);
        return x < 0 ? tail : 1 - tail;
    }

    /// <summary>The logarithm of <see cref="Cdf"/>, finite where that underflows.</summary>
    public static double LogCdf(double x)
    {
        if (x < 0)
        {
            return double.IsInfinity(x) ? x : Math.Log(ScaledTail(-x)) - (x * x / 2);
        }

        // This is ln(1 - tail), with the rounding of the subtraction divided out.
        double tail = Cdf(-x);
        double rest = 1 - tail;
        return rest == 1 ? -tail : Math.Log(rest) * tail / (1 - rest);
    }

    /// <summary>The probability of an interval, taken from its nearer tail so that a small one keeps digits.</summary>
    public static double Between(double lower, double upper)
    {
        if (lower >= upper)
        {
            return 0;
        }

        bool isMostlyAboveZero = lower > -upper;
        return isMostlyAboveZero ? Cdf(-lower) - Cdf(-upper) : Cdf(upper) - Cdf(lower);
    }

    /// <summary><c>Cdf(-x) * exp(x^2 / 2)</c> for x >= 0: the tail without the factor that underflows.</summary>
    public static double ScaledTail(double x)
    {
        ReadOnlySpan<double> coefficients = TailPolynomial;
        double inverse = 1 / (x + 5);
        double t = 1 - (10 * inverse);
        double square = t * t;

        // Horner's rule on the even and the odd powers apart gives two chains that run in parallel.
        double even = 0;
        double odd = 0;
        for (int i = coefficients.Length - 2; i >= 0; i -= 2)
        {
            even = double.MultiplyAddEstimate(even, square, coefficients[i]);
            odd = double.MultiplyAddEstimate(odd, square, coefficients[i + 1]);
        }

        return (even + (odd * t)) * inverse;
    }

    /// <summary><see cref="ScaledTail(double)"/> in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ScaledTail(Vector512<double> x)
    {
        ReadOnlySpan<double> coefficients = TailPolynomial;
        Vector512<double> inverse = Vector512<double>.One / (x + Vector512.Create(5.0));
        Vector512<double> t = Vector512<double>.One - (10 * inverse);
        Vector512<double> square = t * t;
        Vector512<double> even = default;
        Vector512<double> odd = default;
        for (int i = coefficients.Length - 2; i >= 0; i -= 2)
        {
            even = Vector512.MultiplyAddEstimate(even, square, Vector512.Create(coefficients[i]));
            odd = Vector512.MultiplyAddEstimate(odd, square, Vector512.Create(coefficients[i + 1]));
        }

        return (even + (odd * t)) * inverse;
    }

    /// <summary>exp(-x^2 / 2), with the rounding of the square put back.</summary>
    private static double Gaussian(double x)
    {
        double square = x * x;
        if (square > UnderflowSquare)
        {
            return 0;
        }

        double lostInSquare = Math.FusedMultiplyAdd(x, x, -square);
        return Math.Exp(-square / 2) * (1 - (lostInSquare / 2));
    }
}
