using System.Numerics;
using System.Runtime.InteropServices;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>Normal variables are held as their loadings on independent factors, so covariance is geometry.</summary>
internal static class Vectors
{
    /// <summary>What rounding can leave of a unit vector that should have vanished.</summary>
    public const double Noise = 4e-15;

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(first), right = MemoryMarshal.Cast<double, Vector<double>>(second);
        Vector<double> even = default, odd = default;
        for (int i = 0; i < left.Length; i++)
        {
            (even, odd) = (odd, Vector.MultiplyAddEstimate(left[i], right[i], even));
        }

        double sum = Vector.Sum(even + odd);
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

    /// <summary>Takes a vector's part along a unit vector out of it, and returns that part's length.</summary>
    public static double Remove(double[] vector, double[] unit)
    {
        double along = Dot(vector, unit);
        Add(vector, -along, unit);
        return along;
    }

    /// <summary>The same vectors in an orthonormal basis of their span. Entry k of vector k is its distance from those before it.</summary>
    public static double[][] Triangular(IEnumerable<double[]> vectors)
    {
        double[][] rests = [.. vectors.Select(vector => vector.ToArray())];
        double[][] rows = [.. rests.Select(_ => new double[rests.Length])];
        for (int k = 0; k < rests.Length; k++)
        {
            double length = Norm(rests[k]);
            if (length > Noise)
            {
                double[] unit = Scaled(rests[k], 1 / length);
                for (int i = k; i < rests.Length; i++)
                {
                    rows[i][k] = Remove(rests[i], unit);
                }
            }
        }

        return rows;
    }

    /// <summary>Unit vectors with given correlations, by Cholesky's method with pivoting, which also takes a singular matrix.</summary>
    public static double[][] Factor(int count, Func<int, int, double> correlation)
    {
        double[][] rows = [.. Enumerable.Range(0, count).Select(_ => new double[count])];
        double[] left = [.. Enumerable.Repeat(1.0, count)];
        for (int k = 0; k < count && left.Max() is > 4 * Estimate.Rounding and double largest; k++)
        {
            int pivot = Array.IndexOf(left, largest);
            (rows[pivot][k], left[pivot]) = (Math.Sqrt(largest), 0);
            for (int i = 0; i < count; i++)
            {
                if (left[i] > 0)
                {
                    double loading = (correlation(i, pivot) - Dot(rows[i].AsSpan(0, k), rows[pivot])) / rows[pivot][k];
                    double most = Math.Sqrt(left[i] + (4 * Estimate.Rounding));
                    rows[i][k] = Math.Clamp(loading, -most, most);
                    left[i] = Math.FusedMultiplyAdd(-rows[i][k], rows[i][k], left[i]);
                }
            }
        }

        return rows;
    }

    private static void Add(Span<double> vector, double multiple, ReadOnlySpan<double> other)
    {
        int i = 0;
        for (; i <= vector.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(vector[i..]) + (multiple * new Vector<double>(other[i..]))).CopyTo(vector[i..]);
        }

        for (; i < vector.Length; i++)
        {
            vector[i] += multiple * other[i];
        }
    }
}
