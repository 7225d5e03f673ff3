using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// The exponential in each lane. The framework's is a call, around which a kernel spills its registers.
/// </summary>
internal static class Exponential
{
    /// <summary>Exponents are kept within this, so that no result is infinite and no product is subnormal.</summary>
    private const double LargestExponent = 600;

    /// <summary>Adding 1.5 * 2^52 rounds to a whole number, which then stands in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    // ln 2, and the same in two parts, of which the first has an exact product with any n.
    private const double Log2 = Log2High + Log2Low;
    private const double Log2High = 0.6931471803691238;
    private const double Log2Low = 1.9082149292705877e-10;
    private const int MantissaBits = 52;

    /// <summary>With x = n ln 2 + r, it is 2^n times Taylor's series in r, whose rest is below 2e-16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(Lanes x)
    {
        x = Vector512.ClampNative(x, Vector512.Create(-LargestExponent), Vector512.Create(LargestExponent));
        Lanes rounded = Line(x, 1 / Log2, Rounder);
        Lanes n = rounded - Vector512.Create(Rounder);
        Lanes r = Fused(n, Vector512.Create(-Log2Low), Fused(n, Vector512.Create(-Log2High), x));

        // Estrin's scheme, whose chain of operations is a third as long as Horner's.
        Lanes r2 = r * r;
        Lanes r4 = r2 * r2;
        Lanes first = Fused(r2, Line(r, 1.0 / 6, 0.5), r + Lanes.One);
        Lanes second = Fused(r2, Line(r, 1.0 / 5040, 1.0 / 720), Line(r, 1.0 / 120, 1.0 / 24));
        Lanes third = Fused(r2, Line(r, 1.0 / 39916800, 1.0 / 3628800), Line(r, 1.0 / 362880, 1.0 / 40320));
        Lanes series = Fused(r4, Fused(r4, Fused(r4, Vector512.Create(1.0 / 479001600), third), second), first);
        return (series.AsInt64() + (rounded.AsInt64() << MantissaBits)).AsDouble();
    }

    /// <summary>exp(x) - 1, which keeps its digits where x is small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LessOne(Lanes x)
    {
        const double Small = 2e-3;
        Lanes series = x + (x * x * Fused(x * x, Line(x, 1.0 / 120, 1.0 / 24), Line(x, 1.0 / 6, 0.5)));
        Lanes isSmall = Vector512.LessThan(Vector512.Abs(x), Vector512.Create(Small));
        return Vector512.ConditionalSelect(isSmall, series, Of(x) - Lanes.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fused(Lanes factor, Lanes other, Lanes addend) =>
        Vector512.MultiplyAddEstimate(factor, other, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Line(Lanes x, double slope, double level) =>
        Vector512.MultiplyAddEstimate(x, Vector512.Create(slope), Vector512.Create(level));
}
