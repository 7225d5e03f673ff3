namespace PdeBinaries.Products;

/// <summary>A price's first and second derivatives, from two bumps each way.</summary>
internal static class CentralDifferences
{
    /// <summary>
    /// Five points err by about a thousandth of what they correct in three. This leaves room for luck.
    /// </summary>
    private const double ShareOfCorrection = 0.1;

    // The sums of the five-point weights' sizes.
    private const double SlopeGain = 1.5;
    private const double CurvatureGain = 16.0 / 3;

    /// <summary>The fourth difference, over the square of the bump, is this many gaps between two curvatures.</summary>
    private const double GapsInFourthDifference = 4;

    // A kink makes the fourth difference at least these shares of the second and of the first, and stands this far
    // above the curvature's noise.
    private const double KinkBesideCurvature = 0.1;
    private const double KinkBesideSlope = 1e-4;
    private const double KinkOverNoise = 4;

    /// <summary>On a kink they are the means of its two sides, and their errors reach to either side.</summary>
    /// <param name="change">The price's change for a bump.</param>
    /// <param name="size">The nearer bump: about a hundredth of the input's scale.</param>
    /// <param name="noise">The error in one price that does not cancel in a difference.</param>
    public static (Greek Slope, Greek Curvature) Of(Func<double, double> change, double size, double noise)
    {
        (double Slope, double Curvature) near = ThreePoints(change, size);
        (double Slope, double Curvature) far = ThreePoints(change, 2 * size);
        double slopeNoise = SlopeGain * noise / size;
        double curvatureNoise = CurvatureGain * noise / size / size;

        double roughness = GapsInFourthDifference * Math.Abs(near.Curvature - far.Curvature);
        double ofSmooth = Math.Max(
            KinkBesideCurvature * Math.Abs(near.Curvature),
            KinkBesideSlope * Math.Abs(near.Slope) / size
        );
        bool isOnKink = roughness > ofSmooth + (KinkOverNoise * curvatureNoise);

        // A kink leaves an error that goes with the bump in the slope, and with its inverse in the curvature.
        Greek slope = isOnKink
            ? new((2 * near.Slope) - far.Slope, roughness * size)
            : Extrapolated(near.Slope, far.Slope);
        Greek curvature = isOnKink
            ? new((2 * far.Curvature) - near.Curvature, roughness)
            : Extrapolated(near.Curvature, far.Curvature);
        return (slope.WithMoreError(slopeNoise), curvature.WithMoreError(curvatureNoise));
    }

    private static (double Slope, double Curvature) ThreePoints(Func<double, double> change, double step)
    {
        double up = change(step);
        double down = change(-step);
        return ((up - down) / (2 * step), (up + down) / step / step);
    }

    private static Greek Extrapolated(double near, double far)
    {
        double correction = (near - far) / 3;
        return new(near + correction, ShareOfCorrection * Math.Abs(correction));
    }
}
