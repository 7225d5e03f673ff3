using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// The operator of two factors: correlated diffusions on square cells, stored by rows. The cross term is taken
/// along the diagonal that has the correlation's sign, so that with equal variances no neighbour has a negative weight.
/// The outermost nodes keep their values. Systems are solved by CSparse's LU in a minimum-degree order, kept until the
/// weight changes.
/// </summary>
internal sealed class SevenPointOperator : SpatialOperator
{
    /// <summary>Of a factor near the size limit, with the slack of its growing arrays.</summary>
    public const double FactorBytesPerNode = 2400;

    private const double MostFactorBytes = 1e9;

    /// <summary>The matrix is diagonally dominant, so the diagonal is a safe pivot and keeps the sparsity.</summary>
    private const double PivotTolerance = 1e-8;

    private readonly int rows;
    private readonly int columns;
    private readonly double spacing;
    private (int Offset, double Weight)[] neighbours = [];
    private double outflow;
    private bool isSymmetric;
    private SparseLU? factors;
    private double factoredWeight;

    /// <param name="first">The axis across the rows.</param>
    /// <param name="second">The axis along a row, of the same spacing.</param>
    /// <param name="correlation">Between the axes, each of which starts with unit variance.</param>
    /// <param name="drift">Along the first axis.</param>
    public SevenPointOperator(Axis first, Axis second, double correlation, double drift)
    {
        rows = first.Count;
        columns = second.Count;
        spacing = first.Spacing;
        SetCoefficients(firstVariance: 1, secondVariance: 1, correlation, drift);
    }

    /// <summary>Policy iteration would need new factors for every contact set, and splitting needs none.</summary>
    public override ComplementaritySolver DefaultSolver => OperatorSplitting.Instance;

    public override ComplementaritySolver ExactSolver => PolicyIteration.Instance;

    /// <summary>Sets how the axes move in a year. The factors are kept if that is as it was.</summary>
    public void SetCoefficients(double firstVariance, double secondVariance, double covariance, double drift)
    {
        double diffusion = 0.5 / (spacing * spacing);
        double cross = Math.Abs(covariance) * diffusion;
        double along = (secondVariance * diffusion) - cross;
        double across = (firstVariance * diffusion) - cross;
        double advection = drift / (2 * spacing);
        (int Offset, double Weight)[] stencil =
        [
            (-1, along),
            (1, along),
            (-columns, across - advection),
            (columns, across + advection),
        ];
        if (cross > 0)
        {
            int diagonal = columns + Math.Sign(covariance);
            stencil = [.. stencil, (-diagonal, cross), (diagonal, cross)];
        }

        if (!stencil.SequenceEqual(neighbours))
        {
            neighbours = stencil;
            outflow = neighbours.Sum(neighbour => neighbour.Weight);
            isSymmetric = drift == 0;
            factors = null;
        }
    }

    /// <summary>Writes <c>u + weight A u</c>.</summary>
    public void ExplicitStep(double weight, ReadOnlySpan<double> u, Span<double> result)
    {
        u.CopyTo(result);
        for (int row = 1; row < rows - 1; row++)
        {
            for (int node = (row * columns) + 1; node < ((row + 1) * columns) - 1; node++)
            {
                result[node] += weight * ApplyInside(u, node);
            }
        }
    }

    public override double Apply(ReadOnlySpan<double> u, int node) => IsInner(node) ? ApplyInside(u, node) : 0;

    public override double Coupling(int node) => IsInner(node) ? outflow : 0;

    public override void Solve(double weight, ReadOnlySpan<double> f, Span<double> u)
    {
        if (factors is null || !SharesFactors(weight, factoredWeight))
        {
            // Let go first, so that two sets of factors are never held at once.
            factors = null;
            factors = Factor(weight, pinned: []);
            factoredWeight = weight;
        }

        factors.Solve(f, u);
    }

    public override void SolvePinned(double weight, ReadOnlySpan<bool> pinned, ReadOnlySpan<double> f, Span<double> u)
    {
        if (FactorBytesPerNode * u.Length > MostFactorBytes)
        {
            throw new WorkLimitException();
        }

        Factor(weight, pinned).Solve(f, u);
    }

    public override PsorOutcome Relax(in ComplementarityProblem problem) =>
        Psor.Relax(problem, new PsorRows(this, problem.Weight));

    private bool IsInner(int node)
    {
        (int row, int column) = Math.DivRem(node, columns);
        return row > 0 && row < rows - 1 && column > 0 && column < columns - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ApplyInside(ReadOnlySpan<double> u, int node)
    {
        double inflow = 0;
        foreach ((int offset, double weight) in neighbours)
        {
            inflow += weight * u[node + offset];
        }

        return inflow - (outflow * u[node]);
    }

    /// <summary>Factors <c>I - weight A</c>, with a row of the identity for each pinned node.</summary>
    private SparseLU Factor(double weight, ReadOnlySpan<bool> pinned)
    {
        int count = rows * columns;
        var entries = new CoordinateStorage<double>(count, count, count * (neighbours.Length + 1));
        for (int node = 0; node < count; node++)
        {
            bool isPinned = !pinned.IsEmpty && pinned[node];
            if (isPinned || !IsInner(node))
            {
                entries.At(node, node, 1);
                continue;
            }

            entries.At(node, node, 1 + (weight * outflow));
            foreach ((int offset, double coupling) in neighbours)
            {
                entries.At(node, node + offset, -weight * coupling);
            }
        }

        CompressedColumnStorage<double> matrix = SparseMatrix.OfIndexed(entries, inplace: true);
        return SparseLU.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA, PivotTolerance);
    }

    /// <summary>The system as PSOR reads it. Every inner row is the same.</summary>
    private readonly struct PsorRows : IPsorRows
    {
        private readonly SevenPointOperator grid;
        private readonly double inverseDiagonal;
        private readonly double relaxation;

        public PsorRows(SevenPointOperator grid, double weight)
        {
            this.grid = grid;
            inverseDiagonal = 1 / (1 + (weight * grid.outflow));
            double jacobiRadius = (1 - inverseDiagonal) * Math.Cos(Math.PI / Math.Max(grid.rows, grid.columns));

            // Over-relaxation is sure to converge on a symmetric matrix only.
            relaxation = grid.isSymmetric ? Psor.OptimalRelaxation(jacobiRadius) : 1;
        }

        public int MostSweeps => 5000;

        /// <summary>Each inner row's odd nodes, then its even ones, so that no update waits for the last.</summary>
        public int Runs => 2 * (grid.rows - 2);

        public NodeRun Run(int index)
        {
            int rowStart = (1 + (index / 2)) * grid.columns;
            return new(First: rowStart + 1 + (index % 2), End: rowStart + grid.columns - 1, Stride: 2);
        }

        public double Apply(ReadOnlySpan<double> u, int node) => grid.ApplyInside(u, node);

        public double InverseDiagonal(int node) => inverseDiagonal;

        public double Relaxation(int node) => relaxation;

        public SmoothFit SmoothFitAt(ReadOnlySpan<double> u, int node) => default;
    }
}
