using System.Numerics;
using System.Runtime.CompilerServices;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// A three-point operator, <c>(A u)[i] = Lower[i] (u[i-1] - u[i]) + Upper[i] (u[i+1] - u[i]) - Decay[i] u[i]</c>.
/// Keeping the diagonal in parts lets the solvers avoid subtraction, so a cell may be a billion times thinner than its neighbour.
/// </summary>
internal readonly ref struct Tridiagonal(Span<double> lower, Span<double> upper, Span<double> decay)
{
    public Tridiagonal(Workspace workspace, int nodes)
        : this(workspace.Take(nodes), workspace.Take(nodes), workspace.Take(nodes))
    {
    }

    public Span<double> Lower { get; } = lower;

    public Span<double> Upper { get; } = upper;

    public Span<double> Decay { get; } = decay;

    public int Length => Decay.Length;

    public Tridiagonal Slice(int start, int length) => new(Lower.Slice(start, length), Upper.Slice(start, length), Decay.Slice(start, length));

    /// <summary>Central differences for <c>diffusion u'' + drift u' - decay u</c> at an inner node.</summary>
    public void SetRow(int node, ReadOnlySpan<double> x, double diffusion, double drift, double decay)
    {
        double down = x[node] - x[node - 1], up = x[node + 1] - x[node], scale = 1 / (down * up * (down + up));
        Lower[node] = ((2 * diffusion) - (drift * up)) * up * scale;
        Upper[node] = ((2 * diffusion) + (drift * down)) * down * scale;
        Decay[node] = decay;
    }

    /// <summary>Sets every inner row to the same coefficients.</summary>
    public void SetRows(ReadOnlySpan<double> x, double diffusion, double drift, double decay)
    {
        int width = Vector<double>.Count, last = x.Length - 1;
        for (int i = 1; i < last && last <= width; i++)
        {
            SetRow(i, x, diffusion, drift, decay);
        }

        // The last vector overlaps the one before it, which spares a scalar tail.
        for (int next = 1; next < last && last > width; next += width)
        {
            int i = Math.Min(next, last - width);
            Vector<double> here = Vector.Create(x[i..]), down = here - Vector.Create(x[(i - 1)..]), up = Vector.Create(x[(i + 1)..]) - here;
            Vector<double> scale = Vector<double>.One / (down * up * (down + up)), twice = Vector.Create(2 * diffusion);
            ((twice - (drift * up)) * up * scale).CopyTo(Lower[i..]);
            ((twice + (drift * down)) * down * scale).CopyTo(Upper[i..]);
            Vector.Create(decay).CopyTo(Decay[i..]);
        }
    }

    /// <summary>An end node that decays, and is drawn towards its one neighbour at some rate.</summary>
    public void SetEnd(int node, double pull, double decay) => (Lower[node], Upper[node], Decay[node]) = node == 0 ? (0.0, pull, decay) : (pull, 0, decay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(ReadOnlySpan<double> u, int node) =>
        (node > 0 ? Lower[node] * (u[node - 1] - u[node]) : 0) + (node < Length - 1 ? Upper[node] * (u[node + 1] - u[node]) : 0) - (Decay[node] * u[node]);
}
