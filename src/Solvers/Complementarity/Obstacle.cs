using System.Numerics;
using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>
/// The floor under a solution, with what the solvers need to place a free boundary between nodes.
/// Beside a smooth-fit boundary the excess over the floor is a parabola whose curvature the PDE fixes. The first free
/// node should see that parabola continued to its neighbour, not the floor: a ghost excess of (sqrt(c) - sqrt(v))^2,
/// where v is its own excess and c the parabola's rise over the cell between them. Without it the error swings with
/// the boundary's place in its cell, and no extrapolation can be trusted.
/// </summary>
internal readonly ref struct Obstacle
{
    /// <summary>Stands for "no floor here". It is finite, so that differences of it are too.</summary>
    public const double None = -1e300;

    private readonly ReadOnlySpan<double> nodes;
    private readonly Span<double> riseFromBelow;
    private readonly Span<double> riseFromAbove;

    public Obstacle(ReadOnlySpan<double> nodes, Span<double> floor, Workspace workspace)
    {
        this.nodes = nodes;
        Floor = floor;
        Loss = workspace.Take(floor.Length);
        riseFromBelow = workspace.Take(floor.Length);
        riseFromAbove = workspace.Take(floor.Length);
        (Start, End) = (Math.Max(0, floor.IndexOfAnyExcept(None)), floor.LastIndexOfAnyExcept(None) + 1);
    }

    public Span<double> Floor { get; }

    /// <summary>How fast a node on the floor, between neighbours on it too, loses value by waiting; infinite where the floor ends.</summary>
    private Span<double> Loss { get; }

    /// <summary>The first node that has a floor.</summary>
    public int Start { get; }

    /// <summary>One past the last node that has a floor.</summary>
    public int End { get; }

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

    /// <summary>The parabola's rise to each node from its neighbour on one side; 0 where no smooth-fit boundary can lie.</summary>
    public ReadOnlySpan<double> Rise(bool fromBelow) => fromBelow ? riseFromBelow : riseFromAbove;

    /// <summary>Whether a run of nodes on the floor is right to stay there, given a solve's right-hand side.</summary>
    public bool WouldAllLose(int first, int count, double theta, ReadOnlySpan<double> f)
    {
        int i = first, end = first + count;
        for (; i + Vector<double>.Count <= end; i += Vector<double>.Count)
        {
            if (Vector.GreaterThanAny(Vector.Create(f[i..]) - Vector.Create<double>(Floor[i..]), theta * Vector.Create<double>(Loss[i..])))
            {
                return false;
            }
        }

        while (i < end && !(f[i] - Floor[i] > theta * Loss[i]))
        {
            i++;
        }

        return i == end;
    }

    /// <summary>Sets the losses and the rises for an operator.</summary>
    public void Measure(Tridiagonal a)
    {
        Span<double> floor = Floor, loss = Loss;
        loss.Fill(double.PositiveInfinity);
        riseFromBelow.Clear();
        riseFromAbove.Clear();
        for (int i = Start + 1; i < End - 1; i++)
        {
            loss[i] = floor[i - 1] > None && floor[i] > None && floor[i + 1] > None ? -a.Apply(floor, i) : loss[i];
        }

        for (int i = Start + 1; i < End - 1; i++)
        {
            // A kink in the floor shows as a spike at one node, which the neighbours' losses cut off.
            double steady = Math.Min(loss[i], 2 * Math.Min(loss[i - 1], loss[i + 1]));
            if (steady > 0 && double.IsFinite(loss[i] + Math.Min(loss[i - 1], loss[i + 1])) && a.Lower[i] > 0 && a.Upper[i] > 0)
            {
                double down = nodes[i] - nodes[i - 1], up = nodes[i + 1] - nodes[i], halfCurvature = steady / ((a.Lower[i] * down * down) + (a.Upper[i] * up * up));
                riseFromBelow[i] = double.IsFinite(loss[i - 1]) ? halfCurvature * down * down : 0;
                riseFromAbove[i] = double.IsFinite(loss[i + 1]) ? halfCurvature * up * up : 0;
            }
        }
    }
}
