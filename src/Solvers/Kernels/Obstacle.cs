using System.Runtime.CompilerServices;

namespace PdeBinaries.Solvers.Kernels;

/// <summary>
/// The floor under a solution, with what the solvers need to place a free boundary between nodes.
/// Beside a smooth-fit boundary the excess over the floor is a parabola whose curvature the PDE fixes. The first free
/// node should see that parabola continued to its neighbour, not the floor: a ghost excess of (sqrt(c) - sqrt(v))^2,
/// where v is its own excess and c the parabola's rise over one cell. Without it the error swings with the boundary's
/// place in its cell, and no extrapolation can be trusted.
/// </summary>
internal readonly ref struct Obstacle
{
    /// <summary>Stands for "no floor here". It is finite, so that differences of it are too.</summary>
    public const double None = -1e300;

    public Obstacle(Span<double> floor, Workspace workspace)
    {
        Floor = floor;
        Rise = workspace.Take(floor.Length);
        (Start, End) = (Math.Max(0, floor.IndexOfAnyExcept(None)), floor.LastIndexOfAnyExcept(None) + 1);
    }

    public Span<double> Floor { get; }

    /// <summary>The first node that has a floor.</summary>
    public int Start { get; }

    /// <summary>One past the last node that has a floor.</summary>
    public int End { get; }

    /// <summary>The parabola's rise over one cell at each node; 0 where no smooth-fit boundary can lie.</summary>
    public Span<double> Rise { get; }

    public bool IsEmpty => Floor.IsEmpty;

    /// <summary>Solves v = plain + coupling (sqrt(rise) - sqrt(v))^2 for v >= 0, where plain is below the rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Excess(double plain, double coupling, double rise)
    {
        double push = plain + (coupling * rise);
        if (push <= 0)
        {
            return 0;
        }

        double half = coupling * Math.Sqrt(rise), root = push / (half + Math.Sqrt((half * half) + ((1 - coupling) * push)));
        return root * root;
    }

    /// <summary>Sets <see cref="Rise"/> from how fast waiting on the floor loses value.</summary>
    public void Measure(Tridiagonal a)
    {
        // A kink in the floor shows as a spike at one node, which the neighbours' losses cut off.
        Rise.Clear();
        double before = 0, here = Loss(a, 1);
        for (int i = 1; i < Floor.Length - 2; i++)
        {
            double after = Loss(a, i + 1);
            Rise[i] = Math.Max(0, Math.Min(here, 2 * Math.Min(before, after))) / (a.Lower[i] + a.Upper[i]);
            Rise[i] = a.Lower[i] > 0 && a.Upper[i] > 0 ? Rise[i] : 0;
            (before, here) = (here, after);
        }
    }

    private double Loss(Tridiagonal a, int node) =>
        node < Floor.Length - 1 && Floor[node - 1] > None && Floor[node] > None && Floor[node + 1] > None ? -a.Apply(Floor, node) : 0;
}
