using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PdeBinaries.Solvers.Operators;

/// <summary>The vector kernels on lines of grid values. Each checks its lengths once, then runs unchecked.</summary>
internal static class Lines
{
    private static int Lanes => Vector<double>.Count;

    /// <summary>The weighted sum of consecutive rows, which lie a stride apart.</summary>
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> result)
    {
        // Four sums at a time hide the latency of each.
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

        int spanned = weights.IsEmpty ? 0 : ((weights.Length - 1) * stride) + result.Length;
        ref double source = ref Start(rows, spanned);
        ref double target = ref MemoryMarshal.GetReference(result);
        for (int start = 0; start < result.Length; start += block)
        {
            // The last block overlaps the one before it.
            int column = Math.Min(start, result.Length - block);
            Vector<double> first = default;
            Vector<double> second = default;
            Vector<double> third = default;
            Vector<double> fourth = default;
            for (int row = 0; row < weights.Length; row++)
            {
                var weight = new Vector<double>(weights[row]);
                ref double cell = ref Unsafe.Add(ref source, (row * stride) + column);
                first = Vector.MultiplyAddEstimate(weight, Load(ref cell, 0), first);
                second = Vector.MultiplyAddEstimate(weight, Load(ref cell, Lanes), second);
                third = Vector.MultiplyAddEstimate(weight, Load(ref cell, 2 * Lanes), third);
                fourth = Vector.MultiplyAddEstimate(weight, Load(ref cell, 3 * Lanes), fourth);
            }

            Store(first, ref target, column);
            Store(second, ref target, column + Lanes);
            Store(third, ref target, column + (2 * Lanes));
            Store(fourth, ref target, column + (3 * Lanes));
        }
    }

    /// <summary>
    /// The weighted sum of three lines, which start a stride apart. The result must not overlap them.
    /// </summary>
    public static void Blend(ThreePointWeights weights, ReadOnlySpan<double> lines, int stride, Span<double> result)
    {
        int length = result.Length;
        ref double below = ref Start(lines, (2 * stride) + length);
        ref double middle = ref Unsafe.Add(ref below, stride);
        ref double above = ref Unsafe.Add(ref middle, stride);
        ref double target = ref MemoryMarshal.GetReference(result);
        var onBelow = new Vector<double>(weights.Below);
        var onMiddle = new Vector<double>(weights.Middle);
        var onAbove = new Vector<double>(weights.Above);
        int i = 0;
        for (; i <= length - Lanes; i += Lanes)
        {
            Vector<double> sum = onAbove * Load(ref above, i);
            sum = Vector.MultiplyAddEstimate(onMiddle, Load(ref middle, i), sum);
            sum = Vector.MultiplyAddEstimate(onBelow, Load(ref below, i), sum);
            Store(sum, ref target, i);
        }

        for (; i < length; i++)
        {
            result[i] =
                (weights.Below * lines[i])
                + (weights.Middle * lines[stride + i])
                + (weights.Above * lines[(2 * stride) + i]);
        }
    }

    /// <summary><c>result += factor * line</c>.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> line, Span<double> result)
    {
        ref double source = ref Start(line, result.Length);
        ref double target = ref MemoryMarshal.GetReference(result);
        int i = 0;
        for (; i <= result.Length - Lanes; i += Lanes)
        {
            Store(Load(ref target, i) + (factor * Load(ref source, i)), ref target, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] += factor * line[i];
        }
    }

    /// <summary><c>result = from + amount * (to - from)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lerp(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double amount, Span<double> result)
    {
        ref double starts = ref Start(from, result.Length);
        ref double ends = ref Start(to, result.Length);
        ref double target = ref MemoryMarshal.GetReference(result);
        int i = 0;
        for (; i <= result.Length - Lanes; i += Lanes)
        {
            Vector<double> start = Load(ref starts, i);
            Store(start + (amount * (Load(ref ends, i) - start)), ref target, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] = from[i] + (amount * (to[i] - from[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ref double start, int offset) => Vector.LoadUnsafe(ref start, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> values, ref double start, int offset) =>
        values.StoreUnsafe(ref start, (nuint)offset);

    /// <summary>The first of at least so many values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Start(ReadOnlySpan<double> line, int length) =>
        ref MemoryMarshal.GetReference(line[..length]);
}

/// <summary>The weights of a node and its two neighbours along one axis.</summary>
internal readonly record struct ThreePointWeights(double Below, double Middle, double Above);
