using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers;

/// <summary>Scratch memory handed out like a stack, so that no loop allocates. A thread keeps one between solves; it never holds results.</summary>
internal sealed class Workspace : IDisposable
{
    private const int Lanes = 8;
    private const int LargestKept = 1 << 20;

    [ThreadStatic]
    private static Workspace? idle;

    private double[] buffer = [];
    private int aligned;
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

    /// <summary>Uncleared memory that starts on a cache line, and may be read and written up to the next whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Take(int length)
    {
        int start = used;
        used += (length + Lanes - 1) & -Lanes;
        if (aligned + used > buffer.Length)
        {
            Grow();
        }

        return buffer.AsSpan(aligned + start, length);
    }

    public Span<T> Take<T>(int length)
        where T : unmanaged =>
        MemoryMarshal.Cast<double, T>(Take(((length * Unsafe.SizeOf<T>()) + sizeof(double) - 1) / sizeof(double)))[..length];

    public void Dispose()
    {
        used = 0;
        idle = buffer.Length <= LargestKept ? this : null;
    }

    // Spans into the old buffer keep it alive, so nothing needs copying.
    private unsafe void Grow()
    {
        buffer = GC.AllocateUninitializedArray<double>(Math.Max(used + (used / 2), 1 << 13) + Lanes, pinned: true);
        aligned = (int)(-(nint)Unsafe.AsPointer(ref buffer[0]) & ((Lanes * sizeof(double)) - 1)) / sizeof(double);
    }

    internal readonly struct Scope(Workspace workspace, int used) : IDisposable
    {
        public void Dispose() => workspace.used = used;
    }
}
