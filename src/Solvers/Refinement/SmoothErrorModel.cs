using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.Refinement;

/// <summary>
/// The error of one stage that is exact in time, so that its error is a series in even powers of the spacing. Levels
/// 1 to 4 of the mesh extrapolate to eighth order. The check, that value less the sixth-order one from levels 2 to 4,
/// is the error of the latter, and stands for that of the former.
/// </summary>
internal static class SmoothErrorModel
{
    public const int Levels = 4;

    /// <summary>The order of the check.</summary>
    public const double Order = 6;

    private static readonly double[] Spacings = [1, 1.0 / 2, 1.0 / 3, 1.0 / 4];

    /// <summary>Each level's weight in the eighth-order value.</summary>
    public static readonly double[] Weights = Richardson.Weights(Spacings, [2, 4, 6]);

    /// <summary>Each level's weight in the check.</summary>
    public static readonly double[] CheckWeights = LessSixthOrder(Weights);

    /// <summary>The factor on the check.</summary>
    /// <param name="fineness">A coarse cell's width, in standard deviations.</param>
    public static double SafetyFactor(double fineness) => Math.Max(1, ErrorConstants.NextTerm * fineness * fineness);

    /// <summary>What errors in a node's derivatives add to the quintic's error in a cell beside it.</summary>
    public static double FromDerivatives(Parabola check, double width)
    {
        double fromSlope = ErrorConstants.QuinticSlopeGain * Math.Abs(check.Slope);
        double fromCurvature = ErrorConstants.QuinticCurvatureGain * width * Math.Abs(check.Curvature);
        return width * (fromSlope + fromCurvature);
    }

    private static double[] LessSixthOrder(double[] weights)
    {
        double[] sixthOrder = [0, .. Richardson.Weights(Spacings.AsSpan(1), [2, 4])];
        double[] check = new double[Levels];
        for (int i = 0; i < Levels; i++)
        {
            check[i] = weights[i] - sixthOrder[i];
        }

        return check;
    }
}
