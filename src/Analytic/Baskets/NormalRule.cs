using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PdeBinaries.Analytic.Baskets;

/// <summary>Nodes and weights for the mean of a function of one standard normal variable.</summary>
internal sealed record NormalRule(double[] Nodes, double[] Weights)
{
    /// <summary>Beyond so many standard deviations the density is below rounding.</summary>
    private const double Reach = 8.5;

    /// <summary>The spacing of the first trapezoidal rule, which is exact to rounding for a slow function.</summary>
    private const double FirstSpacing = 0.5;

    private static readonly NormalRule[] Gauss = Array.ConvertAll([1, 3, 5, 9, 15], Hermite);

    /// <summary>The first level that is trapezoidal.</summary>
    public static int FirstEvenLevel => Gauss.Length;

    /// <summary>
    /// Gauss-Hermite rules, which suit a function that is nearly a polynomial, and then ever finer trapezoidal rules,
    /// which suit one that turns sharply.
    /// </summary>
    /// <param name="level">From 0, which is the single node 0.</param>
    /// <param name="shift">The function grows no faster than exp(shift |z|).</param>
    public static NormalRule OfLevel(int level, double shift)
    {
        if (level < Gauss.Length)
        {
            return Gauss[level];
        }

        double spacing = Math.ScaleB(FirstSpacing, Gauss.Length - level);
        int half = (int)Math.Ceiling((Reach + shift) / spacing);
        double[] nodes = [.. Enumerable.Range(-half, (2 * half) + 1).Select(node => node * spacing)];
        return new(nodes, Array.ConvertAll(nodes, node => spacing * Normal.Pdf(node)));
    }

    /// <summary>
    /// From the eigenvectors of the polynomials' recurrence (Golub and Welsch, Math. Comp. 23, 1969).
    /// </summary>
    private static NormalRule Hermite(int count)
    {
        Evd<double> eigen = Matrix<double>
            .Build.Dense(count, count, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0)
            .Evd(Symmetricity.Symmetric);
        return new(
            [.. eigen.EigenValues.Select(value => value.Real)],
            [.. eigen.EigenVectors.Row(0).Select(entry => entry * entry)]
        );
    }
}
