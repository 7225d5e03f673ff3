using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.Operators;

/// <summary>A tridiagonal system as PSOR reads it. The cells are uneven, so each row has its own relaxation.</summary>
internal readonly ref struct TridiagonalPsorRows : IPsorRows
{
    /// <summary>A node more than this many rises above the obstacle is not beside a boundary.</summary>
    private const double NearRises = 4;

    private readonly SmoothFitObstacle smoothFit;
    private readonly Tridiagonal rows;
    private readonly double weight;
    private readonly ReadOnlySpan<double> obstacle;
    private readonly ReadOnlySpan<double> riseFromBelow;
    private readonly ReadOnlySpan<double> riseFromAbove;
    private readonly Span<double> inverseDiagonals;
    private readonly Span<double> relaxations;

    public TridiagonalPsorRows(Tridiagonal rows, double weight, SmoothFitObstacle smoothFit, Workspace workspace)
    {
        this.rows = rows;
        this.weight = weight;
        this.smoothFit = smoothFit;
        obstacle = smoothFit.Values;
        riseFromBelow = smoothFit.Rises(fromBelow: true);
        riseFromAbove = smoothFit.Rises(fromBelow: false);
        inverseDiagonals = workspace.Take(rows.Length);
        relaxations = workspace.Take(rows.Length);
        double longestWave = Math.Cos(Math.PI / rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            inverseDiagonals[i] = 1 / (1 + (weight * (rows.Decay[i] + rows.Lower[i] + rows.Upper[i])));

            // The spectral radius that Jacobi's iteration would have if every row were like this one.
            double coupling = 2 * weight * Math.Sqrt(Math.Max(0, rows.Lower[i] * rows.Upper[i]));
            double jacobiRadius = Math.Min(1, coupling * inverseDiagonals[i]) * longestWave;
            relaxations[i] = Psor.OptimalRelaxation(jacobiRadius);
        }
    }

    /// <summary>At the best relaxation the sweeps needed grow like the nodes.</summary>
    public int MostSweeps => 100 + (2 * rows.Length);

    public int Runs => 1;

    public NodeRun Run(int index) => new(First: 0, End: rows.Length, Stride: 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(ReadOnlySpan<double> u, int node) => rows.Apply(u, node);

    public double InverseDiagonal(int node) => inverseDiagonals[node];

    public double Relaxation(int node) => relaxations[node];

    /// <summary>The free boundary, if it is near, lies on the side where the excess is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SmoothFit SmoothFitAt(ReadOnlySpan<double> u, int node)
    {
        bool isBelow =
            node == rows.Length - 1
            || (node > 0 && u[node - 1] - obstacle[node - 1] < u[node + 1] - obstacle[node + 1]);
        double toNeighbour = isBelow ? rows.Lower[node] : rows.Upper[node];
        double rise = isBelow ? riseFromBelow[node] : riseFromAbove[node];
        bool isNear = u[node] - obstacle[node] < NearRises * rise;
        double ghostFactor = isNear ? smoothFit.GhostFactor(node, isBelow) : 1;
        return new(rise, weight * toNeighbour * inverseDiagonals[node] * ghostFactor);
    }
}
