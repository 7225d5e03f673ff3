using System.Numerics;
using System.Runtime.CompilerServices;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// The rows of a three-point operator:
/// <code>(A u)[i] = Lower[i] (u[i-1] - u[i]) + Upper[i] (u[i+1] - u[i]) - Decay[i] u[i]</code>
/// Keeping the diagonal in parts lets the solvers avoid subtraction, so a cell may be a billion times thinner than
/// its neighbour.
/// </summary>
internal readonly ref struct Tridiagonal(Span<double> lower, Span<double> upper, Span<double> decay)
{
    public Tridiagonal(Workspace workspace, int nodes)
        : this(workspace.Take(nodes), workspace.Take(nodes), workspace.Take(nodes)) { }

    public Span<double> Lower { get; } = lower;

    public Span<double> Upper { get; } = upper;

    public Span<double> Decay { get; } = decay;

    public int Length => Decay.Length;

    public Tridiagonal Slice(int start, int length) =>
        new(Lower.Slice(start, length), Upper.Slice(start, length), Decay.Slice(start, length));

    /// <summary>Central differences on uneven cells, at an inner node.</summary>
    public void SetRow(int node, ReadOnlySpan<double> x, Coefficients at)
    {
        double down = x[node] - x[node - 1];
        double up = x[node + 1] - x[node];
        double scale = 1 / (down * up * (down + up));
        Lower[node] = ((2 * at.Diffusion) - (at.Drift * up)) * up * scale;
        Upper[node] = ((2 * at.Diffusion) + (at.Drift * down)) * down * scale;
        Decay[node] = at.Rate;
    }

    /// <summary><see cref="SetRow"/> for every inner row, with the same coefficients.</summary>
    public void SetRows(ReadOnlySpan<double> x, Coefficients at)
    {
        int lanes = Vector<double>.Count;
        int last = x.Length - 1;
        if (last <= lanes)
        {
            for (int i = 1; i < last; i++)
            {
                SetRow(i, x, at);
            }

            return;
        }

        Vector<double> twiceDiffusion = Vector.Create(2 * at.Diffusion);
        for (int next = 1; next < last; next += lanes)
        {
            // The last vector overlaps the one before it, which spares a scalar tail.
            int i = Math.Min(next, last - lanes);
            Vector<double> here = Vector.Create(x[i..]);
            Vector<double> down = here - Vector.Create(x[(i - 1)..]);
            Vector<double> up = Vector.Create(x[(i + 1)..]) - here;
            Vector<double> scale = Vector<double>.One / (down * up * (down + up));
            ((twiceDiffusion - (at.Drift * up)) * up * scale).CopyTo(Lower[i..]);
            ((twiceDiffusion + (at.Drift * down)) * down * scale).CopyTo(Upper[i..]);
            Vector.Create(at.Rate).CopyTo(Decay[i..]);
        }
    }

    /// <summary>Sets the first row and the last.</summary>
    public void SetEnds(EndRow low, EndRow high)
    {
        Lower[0] = 0;
        Upper[0] = low.Coupling;
        Decay[0] = low.Decay;
        Lower[^1] = high.Coupling;
        Upper[^1] = 0;
        Decay[^1] = high.Decay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(ReadOnlySpan<double> u, int node)
    {
        double fromBelow = node > 0 ? Lower[node] * (u[node - 1] - u[node]) : 0;
        double fromAbove = node < Length - 1 ? Upper[node] * (u[node + 1] - u[node]) : 0;
        return fromBelow + fromAbove - (Decay[node] * u[node]);
    }
}

/// <summary>The row of an end node: <c>du/dτ = Coupling (its neighbour - u) - Decay u</c>. All zero holds it.</summary>
internal readonly record struct EndRow(double Coupling, double Decay);
