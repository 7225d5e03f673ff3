using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers;

/// <summary>
/// Scratch memory handed out like a stack, so that no loop allocates. A thread keeps one between solves; it never
/// holds results.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private const int Lanes = 8;
    private const int SmallestBuffer = 1 << 13;
    private const int LargestKept = 1 << 20;

    [ThreadStatic]
    private static Workspace? idle;

    private double[] buffer = [];
    private int firstAligned;
    private int used;

    /// <summary>Scratch for gathering a function's features.</summary>
    public List<Feature> Features { get; } = [];

    public static Workspace Rent()
    {
        Workspace workspace = idle ?? new();
        idle = null;
        return workspace;
    }

    /// <summary>Everything taken after this call is given back when the scope is disposed.</summary>
    public Scope Open() => new(this, used);

    /// <summary>Uncleared memory that starts on a cache line, in a form that a class can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArraySegment<double> Reserve(int length)
    {
        int start = used;
        used += (length + Lanes - 1) / Lanes * Lanes;
        if (firstAligned + used > buffer.Length)
        {
            Grow();
        }

        return new(buffer, firstAligned + start, length);
    }

    /// <summary>Uncleared memory that starts on a cache line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Take(int length) => Reserve(length);

    public Span<T> Take<T>(int length)
        where T : unmanaged
    {
        int doubles = ((length * Unsafe.SizeOf<T>()) + sizeof(double) - 1) / sizeof(double);
        return MemoryMarshal.Cast<double, T>(Take(doubles))[..length];
    }

    public void Dispose()
    {
        used = 0;
        idle = buffer.Length <= LargestKept ? this : null;
    }

    // What was handed out keeps the old buffer alive, so nothing needs copying.
    private unsafe void Grow()
    {
        const int CacheLine = Lanes * sizeof(double);
        int length = Math.Max(used + (used / 2), SmallestBuffer) + Lanes;
        buffer = GC.AllocateUninitializedArray<double>(length, pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref buffer[0]);
        firstAligned = (int)(-address & (CacheLine - 1)) / sizeof(double);
    }

    internal readonly struct Scope(Workspace workspace, int used) : IDisposable
    {
        public void Dispose() => workspace.used = used;
    }
}
