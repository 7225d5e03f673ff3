using MathNet.Numerics;
using MathNet.Numerics.Random;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The normal probability of many slabs by Genz's (1992) separation of variables, the most restrictive first, on
/// randomly shifted copies of a lattice that doubles until the error is small enough. A variable that earlier ones
/// determine only narrows the last one's interval (Genz and Kwong 2000).
/// </summary>
internal sealed class GenzLattice
{
    private const int Shifts = 16;
    private const int Seed = 20030901;
    private const int MostPoints = 1 << 20;

    /// <summary>With 16 shifts, Student's t exceeds this once in 6,000 times.</summary>
    private const double StandardErrors = 5;

    /// <summary>
    /// A rank-1 lattice built component by component: each entry minimises the worst ratio, over 2^9 to 2^20 points,
    /// of the P2 criterion to its best value, with weights 0.5 / j^1.5. Later dimensions take seeded odd numbers.
    /// </summary>
    private static readonly int[] Generator =
    [
        1, 182851, 223445, 17979, 237431, 220685, 252519, 152475, 476395, 226495, 341931, 490919, 489159, 459863,
        108913, 210199, 290055, 65073, 201559, 102497, 192659, 286333, 346057, 437395, 45811, 311391, 224577, 328963,
        138871, 7857, 450445, 145957, 82979, 225517, 241147, 16205, 166499, 233777, 518681, 394465,
    ];

    /// <summary>For each factor, the intervals in which it must lie once its loadings on the earlier factors are added.</summary>
    private readonly List<List<Slab>> stages = [];

    /// <summary>Whether a condition turns from met to unmet over so thin a layer that all the points may miss it.</summary>
    private readonly bool hasSliver;

    private GenzLattice(List<Slab> slabs)
    {
        List<Pending> pending = slabs.ConvertAll(slab => new Pending(slab));
        while (pending.Count > 0)
        {
            Pending next = pending.MinBy(variable => variable.Expected().Probability)!;
            Slab factor = next.Expected();
            double mean = factor.Probability > 1e-200 ? (Normal.Pdf(factor.Lower) - Normal.Pdf(factor.Upper)) / factor.Probability
                : Math.Clamp(Math.Max(factor.Lower, Math.Min(factor.Upper, 0)), -40, 40);
            pending.ForEach(variable => variable.Fix(factor.Direction, mean));
            List<Pending> settled = pending.FindAll(variable => variable == next || variable.IsSettled);
            hasSliver |= settled.Exists(variable => Math.Abs(variable.Last) < 0.02);
            stages.Add(settled.ConvertAll(variable => variable.OnLastFactor()));
            pending.RemoveAll(settled.Contains);
        }
    }

    public static Estimate Probability(List<Slab> slabs, Budget budget)
    {
        var lattice = new GenzLattice(slabs);
        int dimensions = lattice.stages.Count;
        var random = new MersenneTwister(Seed, threadSafe: false);
        long[] generator = [.. Enumerable.Range(0, dimensions).Select(k => k < Generator.Length ? Generator[k] : random.Next(MostPoints) | 1)];
        double[][] shifts = [.. Enumerable.Range(0, Shifts).Select(_ => random.NextDoubles(dimensions))];
        double[] sums = new double[Shifts], point = new double[dimensions];
        double pointWork = Shifts * ((2.0 * dimensions) + (slabs.Count * dimensions / 100.0));
        double previousScatter = 0;
        for (int count = 256, stride = 1; ; count *= 2, stride = 2)
        {
            // The even points are the previous lattice.
            for (int i = stride - 1; i < count; i += stride)
            {
                for (int s = 0; s < Shifts; s++)
                {
                    for (int k = 0; k < dimensions; k++)
                    {
                        double place = ((double)((i * generator[k]) & (count - 1)) / count) + shifts[s][k];
                        point[k] = Math.Abs((2 * (place - Math.Floor(place))) - 1);
                    }

                    sums[s] += lattice.Integrand(point);
                }
            }

            double mean = sums.Average(), variance = sums.Sum(sum => (sum - mean) * (sum - mean)) / (Shifts - 1);
            double scatter = Math.Sqrt(variance / Shifts), unseen = lattice.hasSliver ? 8.0 / Shifts : 0;

            // The shifts can agree by luck, so a doubling is never credited with more than halving the error.
            var result = new Estimate(mean / count, (((StandardErrors * Math.Max(scatter, previousScatter)) + unseen) / count) + 1e-13);
            previousScatter = scatter;
            if ((count >= 2048 && result.Error <= budget.Tolerance) || count == MostPoints || 2 * count * pointWork > budget.Work)
            {
                return result;
            }
        }
    }

    /// <summary>The product of each factor's probability given those before; the point's coordinates become the factors.</summary>
    private double Integrand(double[] point)
    {
        double product = 1;
        for (int k = 0; k < point.Length; k++)
        {
            double lower = double.NegativeInfinity, upper = double.PositiveInfinity;
            foreach (Slab slab in stages[k])
            {
                double known = Vectors.Dot(slab.Direction, point);
                (lower, upper) = (Math.Max(lower, slab.Lower - known), Math.Min(upper, slab.Upper - known));
            }

            double start = Normal.Cdf(lower), mass = Normal.Cdf(upper) - start;
            if (mass <= 0)
            {
                return 0;
            }

            product *= mass;
            if (k + 1 < point.Length)
            {
                point[k] = -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Clamp(start + (point[k] * mass), 1e-18, 1 - Estimate.Rounding));
            }
        }

        return product;
    }

    /// <summary>A variable on its way into the Cholesky factor.</summary>
    private sealed class Pending(Slab slab)
    {
        private readonly double[] rest = [.. slab.Direction];
        private readonly List<double> loadings = [];
        private double expected;

        public bool IsSettled => Vectors.Norm(rest) < 1e-13;

        public double Last => loadings[^1];

        /// <summary>The condition on what is left, with the factors so far at their expected values.</summary>
        public Slab Expected() => Slab.Of(rest, slab.Lower - expected, slab.Upper - expected);

        public void Fix(double[] factor, double mean)
        {
            loadings.Add(Vectors.Remove(rest, factor));
            expected += Last * mean;
        }

        public Slab OnLastFactor() => new(
            Vectors.Scaled([.. loadings[..^1]], 1 / Last), (Last > 0 ? slab.Lower : slab.Upper) / Last, (Last > 0 ? slab.Upper : slab.Lower) / Last);
    }
}
