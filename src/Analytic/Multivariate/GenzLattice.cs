using MathNet.Numerics.Random;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The normal probability of many constraints: the mean of <see cref="GenzIntegrand"/> over randomly shifted copies of
/// a rank-1 lattice, which doubles until the error is small enough. The scatter of the copies gives the error.
/// </summary>
internal sealed class GenzLattice
{
    private const int Shifts = 16;
    private const int Seed = 20030901;
    private const int FirstPoints = 256;
    private const int FewestTrustedPoints = 2048;
    private const int MostPoints = 1 << 20;

    /// <summary>With 16 shifts, Student's t exceeds this once in 6,000 times.</summary>
    private const double StandardErrors = 5;

    /// <summary>A layer that every point missed is allowed the weight of this many points of all the copies.</summary>
    private const double PointsInMissedLayer = 8;

    private const double RoundingError = 1e-13;

    /// <summary>
    /// A rank-1 lattice built component by component: each entry minimises the worst ratio, over 2^9 to 2^20 points,
    /// of the P2 criterion to its best value, with weights 0.5 / j^1.5. Later dimensions take seeded odd numbers.
    /// </summary>
    // csharpier-ignore
    private static readonly int[] OptimisedGenerator =
    [
        1, 182851, 223445, 17979, 237431, 220685, 252519, 152475, 476395, 226495, 341931, 490919, 489159, 459863,
        108913, 210199, 290055, 65073, 201559, 102497, 192659, 286333, 346057, 437395, 45811, 311391, 224577, 328963,
        138871, 7857, 450445, 145957, 82979, 225517, 241147, 16205, 166499, 233777, 518681, 394465,
    ];

    private readonly GenzIntegrand integrand;
    private readonly long[] generator;
    private readonly double[][] shifts;

    /// <summary>The sum of the integrand over each copy of the lattice.</summary>
    private readonly double[] sums = new double[Shifts];

    private readonly double[] point;

    private GenzLattice(GenzIntegrand integrand)
    {
        this.integrand = integrand;
        int dimensions = integrand.Dimensions;
        var random = new MersenneTwister(Seed, threadSafe: false);
        generator = new long[dimensions];
        for (int k = 0; k < dimensions; k++)
        {
            generator[k] = k < OptimisedGenerator.Length ? OptimisedGenerator[k] : random.Next(MostPoints) | 1;
        }

        shifts = [.. Enumerable.Range(0, Shifts).Select(_ => random.NextDoubles(dimensions))];
        point = new double[dimensions];
    }

    public static Estimate Probability(List<LinearConstraint> constraints, IntegrationBudget budget)
    {
        var integrand = new GenzIntegrand(constraints);
        var lattice = new GenzLattice(integrand);

        // Each factor takes two normal functions, and each constraint a dot product.
        int dimensions = integrand.Dimensions;
        double pointWork = Shifts * ((2.0 * dimensions) + (constraints.Count * dimensions / 100.0));
        double missedLayer = integrand.HasThinLayer ? PointsInMissedLayer / Shifts : 0;
        double previousScatter = 0;
        for (int points = FirstPoints; ; points *= 2)
        {
            lattice.GrowTo(points);
            (double sum, double scatter) = lattice.MeanSumAndStandardError();

            // The shifts can agree by luck, so a doubling is never credited with more than halving the error.
            double sumError = (StandardErrors * Math.Max(scatter, previousScatter)) + missedLayer;
            var result = new Estimate(sum / points, (sumError / points) + RoundingError);
            bool isAccurate = points >= FewestTrustedPoints && result.Error <= budget.Tolerance;
            bool cannotDouble = points == MostPoints || 2 * points * pointWork > budget.Work;
            if (isAccurate || cannotDouble)
            {
                return result;
            }

            previousScatter = scatter;
        }
    }

    /// <summary>
    /// Adds a lattice's new points to the sums. After the first, its even points are the previous one.
    /// </summary>
    private void GrowTo(int points)
    {
        int stride = points == FirstPoints ? 1 : 2;
        for (int i = stride - 1; i < points; i += stride)
        {
            for (int copy = 0; copy < Shifts; copy++)
            {
                for (int k = 0; k < point.Length; k++)
                {
                    long residue = (i * generator[k]) & (points - 1);
                    point[k] = Tent(((double)residue / points) + shifts[copy][k]);
                }

                sums[copy] += integrand.At(point);
            }
        }
    }

    /// <summary>The tent map, which makes the integrand periodic, as a lattice rule needs.</summary>
    private static double Tent(double x) => Math.Abs((2 * (x - Math.Floor(x))) - 1);

    private (double Mean, double StandardError) MeanSumAndStandardError()
    {
        double mean = sums.Average();
        double variance = sums.Sum(sum => (sum - mean) * (sum - mean)) / (Shifts - 1);
        return (mean, Math.Sqrt(variance / Shifts));
    }
}
