namespace PdeBinaries.Solvers.Kernels;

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

    /// <summary>An end node that decays, and is drawn towards its one neighbour at some rate.</summary>
    public void SetEnd(int node, double pull, double decay) => (Lower[node], Upper[node], Decay[node]) = node == 0 ? (0.0, pull, decay) : (pull, 0, decay);

    public double Apply(ReadOnlySpan<double> u, int node) =>
        (node > 0 ? Lower[node] * (u[node - 1] - u[node]) : 0) + (node < Length - 1 ? Upper[node] * (u[node + 1] - u[node]) : 0) - (Decay[node] * u[node]);
}
