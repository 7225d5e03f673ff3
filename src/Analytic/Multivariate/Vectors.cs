using System.Numerics;
using System.Runtime.InteropServices;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The algebra of normal variables that are held as their loadings on independent factors: a covariance is a dot
/// product, and conditioning is a projection.
/// </summary>
internal static class Vectors
{
    /// <summary>What rounding can leave of a unit vector that should have vanished.</summary>
    public const double Noise = 4e-15;

    /// <summary>What rounding can leave of a unit variance that should have vanished.</summary>
    private const double VarianceNoise = 4 * Estimate.Rounding;

    /// <summary>The dot product over the length of the first vector; the second may be longer.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(first);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(second);

        // Two sums take turns, so that no addition waits for the one before it.
        Vector<double> older = default;
        Vector<double> newer = default;
        for (int i = 0; i < left.Length; i++)
        {
            Vector<double> next = Vector.MultiplyAddEstimate(left[i], right[i], older);
            older = newer;
            newer = next;
        }

        double sum = Vector.Sum(older + newer);
        for (int i = left.Length * Vector<double>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    public static double[] Scaled(double[] vector, double factor)
    {
        double[] result = new double[vector.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = vector[i] * factor;
        }

        return result;
    }

    /// <summary>A vector plus a multiple of another.</summary>
    public static double[] Plus(double[] vector, double multiple, double[] other)
    {
        double[] result = [.. vector];
        Add(result, multiple, other);
        return result;
    }

    /// <summary>Takes a vector's part along a unit vector out of it, and returns that part's signed length.</summary>
    public static double RemoveComponent(double[] vector, double[] unit)
    {
        double along = Dot(vector, unit);
        Add(vector, -along, unit);
        return along;
    }

    /// <summary>
    /// The same vectors in an orthonormal basis of their span, by modified Gram-Schmidt. Entry k of vector k is its
    /// distance from the span of those before it.
    /// </summary>
    public static double[][] Triangular(IEnumerable<double[]> vectors)
    {
        double[][] residuals = [.. vectors.Select(vector => vector.ToArray())];
        double[][] rows = ZeroMatrix(residuals.Length);
        for (int k = 0; k < residuals.Length; k++)
        {
            double length = Norm(residuals[k]);
            if (length > Noise)
            {
                double[] unit = Scaled(residuals[k], 1 / length);
                for (int i = k; i < residuals.Length; i++)
                {
                    rows[i][k] = RemoveComponent(residuals[i], unit);
                }
            }
        }

        return rows;
    }

    /// <summary>
    /// Unit vectors with given correlations, by Cholesky's method with pivoting, which also takes a singular matrix.
    /// </summary>
    public static double[][] Cholesky(int count, Func<int, int, double> correlation)
    {
        double[][] rows = ZeroMatrix(count);
        double[] varianceLeft = [.. Enumerable.Repeat(1.0, count)];
        for (int k = 0; k < count; k++)
        {
            double largest = varianceLeft.Max();
            if (largest <= VarianceNoise)
            {
                break;
            }

            int pivot = Array.IndexOf(varianceLeft, largest);
            rows[pivot][k] = Math.Sqrt(largest);
            varianceLeft[pivot] = 0;
            for (int i = 0; i < count; i++)
            {
                if (varianceLeft[i] > 0)
                {
                    double explained = Dot(rows[i].AsSpan(0, k), rows[pivot]);
                    double loading = (correlation(i, pivot) - explained) / rows[pivot][k];
                    double largestLoading = Math.Sqrt(varianceLeft[i] + VarianceNoise);
                    rows[i][k] = Math.Clamp(loading, -largestLoading, largestLoading);
                    varianceLeft[i] = Math.FusedMultiplyAdd(-rows[i][k], rows[i][k], varianceLeft[i]);
                }
            }
        }

        return rows;
    }

    private static double[][] ZeroMatrix(int size)
    {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[size];
        }

        return rows;
    }

    private static void Add(Span<double> vector, double multiple, ReadOnlySpan<double> other)
    {
        int i = 0;
        for (; i <= vector.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> sum = new Vector<double>(vector[i..]) + (multiple * new Vector<double>(other[i..]));
            sum.CopyTo(vector[i..]);
        }

        for (; i < vector.Length; i++)
        {
            vector[i] += multiple * other[i];
        }
    }
}
