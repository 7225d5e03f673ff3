using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The vector kernels on rows of a grid. Each checks its lengths once, then runs unchecked.</summary>
internal static class Lines
{
    private static int Lanes => Vector<double>.Count;

    /// <summary>The weighted sum of consecutive rows, which lie a stride apart.</summary>
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> result)
    {
        ref double source = ref MemoryMarshal.GetReference(rows[..(weights.IsEmpty ? 0 : ((weights.Length - 1) * stride) + result.Length)]);
        ref double target = ref MemoryMarshal.GetReference(result);
        int block = 4 * Lanes;
        if (result.Length < block)
        {
            result.Clear();
            for (int row = 0; row < weights.Length; row++)
            {
                AddScaled(weights[row], rows[(row * stride)..], result);
            }

            return;
        }

        for (int start = 0; start < result.Length; start += block)
        {
            // The last block overlaps the one before it.
            int column = Math.Min(start, result.Length - block);
            Vector<double> a = default, b = default, c = default, d = default;
            for (int row = 0; row < weights.Length; row++)
            {
                var weight = new Vector<double>(weights[row]);
                ref double cell = ref Unsafe.Add(ref source, (row * stride) + column);
                a = Vector.MultiplyAddEstimate(weight, Load(ref cell, 0), a);
                b = Vector.MultiplyAddEstimate(weight, Load(ref cell, Lanes), b);
                c = Vector.MultiplyAddEstimate(weight, Load(ref cell, 2 * Lanes), c);
                d = Vector.MultiplyAddEstimate(weight, Load(ref cell, 3 * Lanes), d);
            }

            a.StoreUnsafe(ref target, (nuint)column);
            b.StoreUnsafe(ref target, (nuint)(column + Lanes));
            c.StoreUnsafe(ref target, (nuint)(column + (2 * Lanes)));
            d.StoreUnsafe(ref target, (nuint)(column + (3 * Lanes)));
        }
    }

    /// <summary>The weighted sum of three lines. The result must not overlap them.</summary>
    public static void Blend(double a, ReadOnlySpan<double> first, double b, ReadOnlySpan<double> second, double c, ReadOnlySpan<double> third, Span<double> result)
    {
        int length = result.Length, i = 0;
        ref double x = ref Start(first, length), y = ref Start(second, length), z = ref Start(third, length), target = ref Start(result, length);
        (Vector<double> p, Vector<double> q, Vector<double> r) = (new(a), new(b), new(c));
        for (; i <= length - Lanes; i += Lanes)
        {
            Vector.MultiplyAddEstimate(p, Load(ref x, i), Vector.MultiplyAddEstimate(q, Load(ref y, i), r * Load(ref z, i))).StoreUnsafe(ref target, (nuint)i);
        }

        for (; i < length; i++)
        {
            result[i] = (a * first[i]) + (b * second[i]) + (c * third[i]);
        }
    }

    public static void AddScaled(double factor, ReadOnlySpan<double> line, Span<double> result)
    {
        int i = 0;
        ref double source = ref Start(line, result.Length), target = ref Start(result, result.Length);
        for (; i <= result.Length - Lanes; i += Lanes)
        {
            (Load(ref target, i) + (factor * Load(ref source, i))).StoreUnsafe(ref target, (nuint)i);
        }

        for (; i < result.Length; i++)
        {
            result[i] += factor * line[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ref double start, int offset) => Vector.LoadUnsafe(ref start, (nuint)offset);

    /// <summary>The first of at least so many values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Start(ReadOnlySpan<double> line, int length) => ref MemoryMarshal.GetReference(line[..length]);
}
