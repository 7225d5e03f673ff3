using System.Numerics;
using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>An obstacle on a grid of one factor, with the rises that <see cref="SmoothFit"/> needs.</summary>
internal sealed class SmoothFitObstacle(ArraySegment<double> nodes, ArraySegment<double> values, Workspace workspace)
    : Obstacle(values)
{
    /// <summary>
    /// The cubic term may change a rise or a ghost by this share. Beyond it a cell is too wide for a series.
    /// </summary>
    private const double MostCubicShare = 0.4;

    private readonly ArraySegment<double> losses = workspace.Reserve(nodes.Count);
    private readonly ArraySegment<double> risesFromBelow = workspace.Reserve(nodes.Count);
    private readonly ArraySegment<double> risesFromAbove = workspace.Reserve(nodes.Count);
    private readonly ArraySegment<double> skews = workspace.Reserve(nodes.Count);

    /// <summary>The first node that has an obstacle.</summary>
    public int Start { get; private set; }

    /// <summary>One past the last node that has one.</summary>
    public int End { get; private set; }

    /// <summary>How fast each value rises going back in time; null if the obstacle stands still.</summary>
    public double[]? Growth { get; init; }

    /// <summary>The nodes in contact from one end, if the last solve was direct and found one run; else 0.</summary>
    public int LastContactRun { get; set; }

    /// <summary>
    /// How fast a node in contact, between neighbours in contact, would fall below the obstacle by waiting. It is
    /// infinite where the obstacle ends.
    /// </summary>
    public ReadOnlySpan<double> Losses => losses;

    /// <summary>The rise to each node from its neighbour on one side.</summary>
    public ReadOnlySpan<double> Rises(bool fromBelow) => fromBelow ? risesFromBelow : risesFromAbove;

    /// <summary>The factor on the ghost beside a free node, by which the excess is no parabola.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GhostFactor(int free, bool fromBelow)
    {
        int contact = fromBelow ? free - 1 : free + 1;
        bool hasRise = Rises(fromBelow)[free] > 0;
        return hasRise ? Limited(skews[free] * (nodes[free] - nodes[contact])) : 1;
    }

    public double LargerRise(int node) => Math.Max(risesFromBelow[node], risesFromAbove[node]);

    /// <summary>Finds the losses and the rises. Call it whenever the values or the operator have changed.</summary>
    public void Measure(Tridiagonal rows)
    {
        Start = Math.Max(0, Values.IndexOfAnyExcept(None));
        End = Values.LastIndexOfAnyExcept(None) + 1;
        MeasureLosses(rows);
        MeasureRises(rows);
    }

    /// <summary>Whether a run of nodes is right to be in contact, in a solve with this weight and right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool WouldAllLose(int first, int count, double weight, ReadOnlySpan<double> rightSide)
    {
        ReadOnlySpan<double> f = rightSide.Slice(first, count);
        ReadOnlySpan<double> g = Values.Slice(first, count);
        ReadOnlySpan<double> loss = Losses.Slice(first, count);
        int lanes = Vector<double>.Count;
        if (Growth is null && count >= lanes)
        {
            Vector<double> gains = default;
            for (int next = 0; next < count; next += lanes)
            {
                // The last vector overlaps the one before it, which spares a scalar tail.
                int i = Math.Min(next, count - lanes);
                Vector<double> excess = Vector.Create(f[i..]) - Vector.Create(g[i..]);
                gains |= Vector.GreaterThan<double>(excess, weight * Vector.Create(loss[i..]));
            }

            return gains == Vector<double>.Zero;
        }

        for (int i = 0; i < count; i++)
        {
            // The right side has the obstacle's own movement in it already.
            double lossByOperator = Growth is null ? loss[i] : loss[i] - Growth[first + i];
            if (f[i] - g[i] > weight * lossByOperator)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The runs of nodes in contact, each as its first node and its last.</summary>
    public List<(int First, int Last)> ContactRuns(ReadOnlySpan<double> u)
    {
        List<(int First, int Last)> runs = [];
        ReadOnlySpan<double> g = Values;
        for (int node = 0; node < u.Length; node++)
        {
            int first = node;
            while (node < u.Length && u[node] <= g[node])
            {
                node++;
            }

            if (node > first)
            {
                runs.Add((first, node - 1));
            }
        }

        return runs;
    }

    /// <summary>
    /// Whether some node of a run in contact would lose by waiting, so that the contact is no mere tie.
    /// </summary>
    public bool Binds(int first, int last, double leastLoss)
    {
        // The grid's own ends have no loss to go by.
        for (int node = Math.Max(first, 1); node <= Math.Min(last, Losses.Length - 2); node++)
        {
            if (Losses[node] > leastLoss)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The free boundary between a node in contact and its free neighbour: the parabola's vertex.</summary>
    public double BoundaryBetween(ReadOnlySpan<double> u, int contact, int free)
    {
        bool isOnGrid = free >= 0 && free < u.Length;
        double rise = isOnGrid ? Rises(fromBelow: contact < free)[free] : 0;
        if (rise == 0)
        {
            return nodes[contact];
        }

        double shareOfCell = Math.Min(1, Math.Sqrt((u[free] - Values[free]) / rise));
        return nodes[free] + ((nodes[contact] - nodes[free]) * shareOfCell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Limited(double share) => 1 + double.ClampNative(share, -MostCubicShare, MostCubicShare);

    private void MeasureLosses(Tridiagonal rows)
    {
        ReadOnlySpan<double> g = Values;
        Span<double> loss = losses;
        loss.Fill(double.PositiveInfinity);
        for (int i = Start + 1; i < End - 1; i++)
        {
            if (g[i - 1] > None && g[i] > None && g[i + 1] > None)
            {
                loss[i] = (Growth?[i] ?? 0) - rows.Apply(g, i);
            }
        }
    }

    /// <summary>
    /// At the boundary the diffusion D of the excess balances the loss L, which gives the curvature. The slope of that
    /// balance gives the cubic term: (L' / L - drift / D) / 3 of the square one, per unit of distance. That holds for a
    /// boundary at rest, whose error would else keep one phase, and not average out as a moving one's does.
    /// </summary>
    private void MeasureRises(Tridiagonal rows)
    {
        ReadOnlySpan<double> x = nodes;
        ReadOnlySpan<double> loss = losses;
        Span<double> fromBelow = risesFromBelow;
        Span<double> fromAbove = risesFromAbove;
        Span<double> skew = skews;
        fromBelow.Clear();
        fromAbove.Clear();
        for (int i = Start + 1; i < End - 1; i++)
        {
            // A kink in the obstacle shows as a spike of loss at one node, which its neighbours' losses cut off.
            double lossBeside = Math.Min(loss[i - 1], loss[i + 1]);
            double smoothLoss = Math.Min(loss[i], 2 * lossBeside);
            bool diffuses = rows.Lower[i] > 0 && rows.Upper[i] > 0;
            if (smoothLoss > 0 && double.IsFinite(loss[i] + lossBeside) && diffuses)
            {
                double down = x[i] - x[i - 1];
                double up = x[i + 1] - x[i];
                double perDiffusion = 2 / ((rows.Lower[i] * down * down) + (rows.Upper[i] * up * up));
                double halfCurvature = smoothLoss * perDiffusion / 2;
                double ofDrift = ((rows.Upper[i] * up) - (rows.Lower[i] * down)) * perDiffusion;
                bool isSmooth = double.IsFinite(loss[i - 1] + loss[i + 1]) && smoothLoss == loss[i];
                double ofLoss = isSmooth ? (loss[i + 1] - loss[i - 1]) / ((down + up) * smoothLoss) : 0;
                double cubic = (ofLoss - ofDrift) / 3;

                // A rise is that of a boundary on the node in contact, where the loss is that node's.
                double skewOfRise = cubic - ofLoss;
                fromBelow[i] = double.IsFinite(loss[i - 1])
                    ? halfCurvature * down * down * Limited(skewOfRise * down)
                    : 0;
                fromAbove[i] = double.IsFinite(loss[i + 1]) ? halfCurvature * up * up * Limited(-skewOfRise * up) : 0;
                skew[i] = -cubic - skewOfRise;
            }
        }
    }
}
