using MathNet.Numerics;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// A normal probability as an integral over the unit cube, by Genz's (1992) separation of variables, the most
/// restrictive first. A variable that earlier ones determine only narrows the last one's interval (Genz and Kwong
/// 2000).
/// </summary>
internal sealed class GenzIntegrand
{
    /// <summary>A variable with less deviation than this left is determined by the factors so far.</summary>
    private const double DeterminedDeviation = 1e-13;

    /// <summary>A smaller loading on its last factor makes a constraint's edge a thin layer.</summary>
    private const double ThinLoading = 0.02;

    /// <summary>
    /// An interval of less probability has its mean taken at its end, since the ratio would underflow.
    /// </summary>
    private const double LeastProbabilityForMean = 1e-200;

    private const double LargestMean = 40;

    /// <summary>This keeps the inverse of the normal distribution finite.</summary>
    private const double LeastQuantile = 1e-18;

    /// <summary>For each factor, the limits that it must keep, given the earlier factors.</summary>
    private readonly List<List<FactorLimits>> limitsByFactor = [];

    /// <summary>Orders the variables while it takes their Cholesky factor.</summary>
    public GenzIntegrand(List<LinearConstraint> constraints)
    {
        List<Variable> pending = constraints.ConvertAll(constraint => new Variable(constraint));
        while (pending.Count > 0)
        {
            Variable next = pending.MinBy(variable => variable.ExpectedConstraint().Probability)!;
            LinearConstraint factor = next.ExpectedConstraint();
            double mean = TruncatedMean(factor);
            pending.ForEach(variable => variable.ConditionOn(factor.Direction, mean));

            List<Variable> determined = pending.FindAll(variable => variable == next || variable.IsDetermined);
            HasThinLayer |= determined.Exists(variable => Math.Abs(variable.LastLoading) < ThinLoading);
            limitsByFactor.Add(determined.ConvertAll(variable => variable.LimitsOnLastFactor()));
            pending.RemoveAll(determined.Contains);
        }
    }

    public int Dimensions => limitsByFactor.Count;

    /// <summary>
    /// Whether a condition turns from met to unmet over so thin a layer that every point may miss it.
    /// </summary>
    public bool HasThinLayer { get; }

    /// <summary>
    /// The product of each factor's probability given those before. The point's coordinates are overwritten with the
    /// factors' values.
    /// </summary>
    public double At(double[] point)
    {
        double product = 1;
        for (int k = 0; k < point.Length; k++)
        {
            double lower = double.NegativeInfinity;
            double upper = double.PositiveInfinity;
            foreach (FactorLimits limits in limitsByFactor[k])
            {
                double known = Vectors.Dot(limits.EarlierLoadings, point);
                lower = Math.Max(lower, limits.Lower - known);
                upper = Math.Min(upper, limits.Upper - known);
            }

            double below = Normal.Cdf(lower);
            double probability = Normal.Cdf(upper) - below;
            if (probability <= 0)
            {
                return 0;
            }

            product *= probability;
            bool isLast = k == point.Length - 1;
            if (!isLast)
            {
                point[k] = InverseNormal(below + (point[k] * probability));
            }
        }

        return product;
    }

    private static double InverseNormal(double quantile) =>
        -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Clamp(quantile, LeastQuantile, 1 - Estimate.Rounding));

    /// <summary>The mean of a variable, given that it meets its constraint.</summary>
    private static double TruncatedMean(LinearConstraint constraint)
    {
        double probability = constraint.Probability;
        if (probability > LeastProbabilityForMean)
        {
            return (Normal.Pdf(constraint.Lower) - Normal.Pdf(constraint.Upper)) / probability;
        }

        double nearestToZero = Math.Max(constraint.Lower, Math.Min(constraint.Upper, 0));
        return Math.Clamp(nearestToZero, -LargestMean, LargestMean);
    }

    /// <summary>A factor, plus some loadings times the earlier factors, must lie between two limits.</summary>
    private readonly record struct FactorLimits(double[] EarlierLoadings, double Lower, double Upper);

    /// <summary>A variable on its way into the Cholesky factor.</summary>
    private sealed class Variable(LinearConstraint constraint)
    {
        private readonly double[] residual = [.. constraint.Direction];
        private readonly List<double> loadings = [];
        private double expected;

        public bool IsDetermined => Vectors.Norm(residual) < DeterminedDeviation;

        public double LastLoading => loadings[^1];

        /// <summary>The constraint on what is left, with the factors so far at their expected values.</summary>
        public LinearConstraint ExpectedConstraint() =>
            LinearConstraint.Of(residual, constraint.Lower - expected, constraint.Upper - expected);

        public void ConditionOn(double[] factor, double factorMean)
        {
            loadings.Add(Vectors.RemoveComponent(residual, factor));
            expected += LastLoading * factorMean;
        }

        public FactorLimits LimitsOnLastFactor()
        {
            double[] earlier = Vectors.Scaled([.. loadings[..^1]], 1 / LastLoading);
            double fromLower = constraint.Lower / LastLoading;
            double fromUpper = constraint.Upper / LastLoading;
            return LastLoading > 0 ? new(earlier, fromLower, fromUpper) : new(earlier, fromUpper, fromLower);
        }
    }
}
