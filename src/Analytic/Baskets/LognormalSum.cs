using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Analytic.Baskets;

/// <summary>A lognormal amount of either sign.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Loadings">The loadings of its logarithm on independent standard normal factors.</param>
internal sealed record LognormalAmount(double Mean, double[] Loadings);

/// <summary>
/// The mean of the positive part of a sum of lognormal amounts (Choi, J. Futures Markets 38, 2018). The factors are
/// turned so that the first carries most of the sum's noise. That one is integrated exactly, which leaves a smooth
/// function of the others for a <see cref="SparseGrid"/>.
/// </summary>
internal static class LognormalSum
{
    /// <summary>Each amount should rise with the first factor by at least this share of its own deviation.</summary>
    private const double LeastRise = 0.1;

    /// <summary>
    /// A first factor with which all rise is given up if it carries under this share of the sum's noise.
    /// </summary>
    private const double LeastShareOfNoise = 0.15;

    private const int Projections = 200;

    /// <summary>A factor that moves the amounts by less than this share of them is left out.</summary>
    private const double NegligibleFactor = 1e-14;

    private const double Rounding = 2e-14;

    /// <summary>The normal functions and exponentials that one amount costs at one point.</summary>
    private const double WorkOfAmount = 10;

    public static Estimate PositivePart(LognormalAmount[] all, IntegrationBudget budget)
    {
        double gross = all.Sum(amount => Math.Abs(amount.Mean));
        if (gross == 0 || !double.IsFinite(gross))
        {
            return new(gross, 0);
        }

        LognormalAmount[] amounts =
        [
            .. all.Where(amount => amount.Mean != 0).Select(amount => amount with { Mean = amount.Mean / gross }),
        ];
        double[] first = FirstFactor(amounts);
        amounts = [.. amounts.OrderBy(amount => Vectors.Dot(amount.Loadings, first))];
        double[] slopes = Array.ConvertAll(amounts, amount => Vectors.Dot(amount.Loadings, first));
        double[][] others = OnOtherFactors(amounts, first);
        double[] halfVariances = Array.ConvertAll(others, loadings => Vectors.Dot(loadings, loadings) / 2);
        double[] means = new double[amounts.Length];
        double GivenOthers(double[] point)
        {
            for (int k = 0; k < means.Length; k++)
            {
                means[k] = amounts[k].Mean * Math.Exp(Vectors.Dot(others[k], point) - halfVariances[k]);
            }

            return new ExponentialSum(means, slopes).MeanOfPositivePart();
        }

        double largestShift = Math.Sqrt(2 * halfVariances.Max());
        IntegrationBudget perPoint = budget.Per(gross) with { Work = budget.Work / (WorkOfAmount * amounts.Length) };
        Estimate mean = SparseGrid.NormalMean(GivenOthers, others[0].Length, largestShift, perPoint);
        return mean.Plus(new(0, Rounding * (1 + largestShift))).Times(gross);
    }

    /// <summary>The loadings of the sum itself, to first order.</summary>
    public static double[] Noise(LognormalAmount[] amounts) =>
        amounts.Aggregate(new double[amounts[0].Loadings.Length], (sum, amount) =>
            Vectors.Plus(sum, amount.Mean, amount.Loadings)
        );

    private static double[] Unit(double[] vector) =>
        Vectors.Norm(vector) is var length and > 0 ? Vectors.Scaled(vector, 1 / length) : vector;

    /// <summary>
    /// The direction of the sum's own noise, bent so that every amount rises with it if that costs little. The sum then
    /// has one root, which moves smoothly with the other factors.
    /// </summary>
    private static double[] FirstFactor(LognormalAmount[] amounts)
    {
        double[] noise = Noise(amounts);
        double[] largest = amounts
            .Select(amount => Vectors.Scaled(amount.Loadings, amount.Mean))
            .MaxBy(own => Vectors.Norm(own))!;
        double[] natural = Unit(Vectors.Norm(noise) > Vectors.Noise ? noise : largest);
        double[][] rising =
        [
            .. amounts
                .Select(amount => Unit(Vectors.Scaled(amount.Loadings, amount.Mean)))
                .Where(way => Vectors.Norm(way) > 0),
        ];
        double[] bent = natural;
        for (int sweep = 0; sweep < Projections && rising.Any(way => Vectors.Dot(way, bent) < LeastRise / 2); sweep++)
        {
            foreach (double[] way in rising)
            {
                bent = Vectors.Plus(bent, Math.Max(LeastRise - Vectors.Dot(way, bent), 0), way);
            }
        }

        bent = Unit(bent);
        bool serves = rising.All(way => Vectors.Dot(way, bent) > 0) && Vectors.Dot(bent, natural) >= LeastShareOfNoise;
        return serves ? bent : natural;
    }

    /// <summary>
    /// Each amount's loadings on the principal axes of what the first factor leaves, the largest first.
    /// </summary>
    private static double[][] OnOtherFactors(LognormalAmount[] amounts, double[] first)
    {
        double[][] left = Array.ConvertAll(amounts, amount =>
            Vectors.Plus(amount.Loadings, -Vectors.Dot(amount.Loadings, first), first)
        );
        Svd<double> principal = Matrix<double>
            .Build.DenseOfRowArrays(left.Select((loadings, k) => Vectors.Scaled(loadings, amounts[k].Mean)))
            .Svd();
        double[][] axes = [.. principal.VT.ToRowArrays().Take(principal.S.Count(size => size > NegligibleFactor))];
        return Array.ConvertAll(left, loadings => Array.ConvertAll(axes, axis => Vectors.Dot(loadings, axis)));
    }
}
