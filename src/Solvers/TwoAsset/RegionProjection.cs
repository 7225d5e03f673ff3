using System.Numerics;
using System.Runtime.CompilerServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Puts a convex region on a grid: a node's share is the integral, over the region, of its two cardinal functions.
/// Shares times a smooth function stand for that function cut off at the region's edges, to the kernel's order,
/// wherever the edges fall. Green's theorem turns the integral into one along the edges, so only cut cells cost much.
/// </summary>
internal sealed class RegionProjection(LagrangeKernel kernel)
{
    private const int GaussPoints = 4;

    // The kernel at each Gauss point: its values across the rows, and the steps of its integrals along them.
    private readonly double[] acrossRows = new double[GaussPoints * kernel.Width];
    private readonly double[] alongRows = new double[GaussPoints * kernel.Width];
    private double[] shares = [];
    private int stride;
    private int columns;

    // Gauss-Legendre on [0, 1]. The two outer points have one weight, and the two inner points another.
    private static ReadOnlySpan<double> Abscissas =>
        [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262];

    private static (double Outer, double Inner) Weights => (0.17392742256872692, 0.32607257743127305);

    /// <summary>Rows and columns kept on each side of the grid, so that no cut cell needs a range check.</summary>
    private int Border => kernel.Order + 1;

    /// <summary>The shares of one row's nodes in the region last laid.</summary>
    public Span<double> Row(int row) => shares.AsSpan(IndexOf(row, 0), columns);

    public void Lay(Axis first, Axis second, IEnumerable<HalfPlane> region)
    {
        Clear(first.Count, second.Count);
        var origin = new Pair(first.Start, second.Start);
        HalfPlane InCells(HalfPlane plane) =>
            plane.From(origin) with
            {
                Normal = new(plane.Normal.First * first.Spacing, plane.Normal.Second * second.Spacing),
            };

        Box cells = new Box(default, new(first.Count - 1, second.Count - 1)).Widen(kernel.Order / 2);
        Pair[] corners = HalfPlane.Intersect(cells, region.Select(InCells));
        for (int i = 0; i < corners.Length; i++)
        {
            Pair from = corners[i];
            Pair to = corners[(i + 1) % corners.Length];
            bool crossesRows = from.First != to.First;
            bool liesBeforeEveryColumn = Math.Max(from.Second, to.Second) <= cells.Low.Second;
            if (crossesRows && !liesBeforeEveryColumn)
            {
                AddEdge(from, to - from);
            }
        }

        for (int row = 0; row < first.Count; row++)
        {
            SumFromTheRight(shares.AsSpan(IndexOf(row, 0), columns + Border));
        }
    }

    private static void SumFromTheRight(Span<double> line)
    {
        double sum = 0;
        for (int column = line.Length - 1; column >= 0; column--)
        {
            sum += line[column];
            line[column] = sum;
        }
    }

    /// <summary>The fraction of an edge at which it first meets a grid line, and that between such lines.</summary>
    private static (double Next, double Period) Crossings(double start, double change)
    {
        if (change == 0)
        {
            return (double.PositiveInfinity, 0);
        }

        double firstLine = change > 0 ? Math.Floor(start) + 1 : Math.Ceiling(start) - 1;
        return ((firstLine - start) / change, 1 / Math.Abs(change));
    }

    private int IndexOf(int row, int column) => ((row + Border) * stride) + column + Border;

    private void Clear(int rowCount, int columnCount)
    {
        columns = columnCount;
        stride = columnCount + (2 * Border) + kernel.Width;
        int length = (rowCount + (2 * Border)) * stride;
        if (shares.Length < length)
        {
            shares = GC.AllocateUninitializedArray<double>(length);
        }

        shares.AsSpan(0, length).Clear();
    }

    /// <summary>Cuts an edge at every grid line.</summary>
    private void AddEdge(Pair from, Pair change)
    {
        (double nextRow, double rowPeriod) = Crossings(from.First, change.First);
        (double nextColumn, double columnPeriod) = Crossings(from.Second, change.Second);
        double done = 0;
        while (done < 1)
        {
            double end = Math.Min(1, Math.Min(nextRow, nextColumn));
            AddPiece(from + (done * change), (end - done) * change);
            if (nextRow <= end)
            {
                nextRow += rowPeriod;
            }

            if (nextColumn <= end)
            {
                nextColumn += columnPeriod;
            }

            done = end;
        }
    }

    /// <summary>Adds a piece of an edge that lies within one cell.</summary>
    private void AddPiece(Pair from, Pair change)
    {
        Pair middle = from + (0.5 * change);
        int row = (int)Math.Floor(middle.First);
        int column = (int)Math.Floor(middle.Second);
        int width = kernel.Width;
        int order = kernel.Order;
        for (int point = 0; point < GaussPoints; point++)
        {
            Pair at = from + (Abscissas[point] * change);
            kernel.Values(at.First - row, acrossRows.AsSpan(point * width));
            kernel.IntegralSteps(at.Second - column, alongRows.AsSpan(point * width));
        }

        int corner = IndexOf(row + 1 - (order / 2), column - (order / 2));
        ref double target = ref Lines.Start(shares.AsSpan(corner), ((order - 1) * stride) + width);
        double outer = -change.First * Weights.Outer;
        double inner = -change.First * Weights.Inner;
        for (int lane = 0; lane < width; lane += Vector<double>.Count)
        {
            Vector<double> first = outer * Vector.LoadUnsafe(ref alongRows[lane]);
            Vector<double> second = inner * Vector.LoadUnsafe(ref alongRows[width + lane]);
            Vector<double> third = inner * Vector.LoadUnsafe(ref alongRows[(2 * width) + lane]);
            Vector<double> fourth = outer * Vector.LoadUnsafe(ref alongRows[(3 * width) + lane]);
            for (int i = 0; i < order; i++)
            {
                ref double cell = ref Unsafe.Add(ref target, (i * stride) + lane);
                Vector<double> sum = Vector.LoadUnsafe(ref cell);
                sum += first * acrossRows[i];
                sum += second * acrossRows[width + i];
                sum += third * acrossRows[(2 * width) + i];
                sum += fourth * acrossRows[(3 * width) + i];
                sum.StoreUnsafe(ref cell);
            }
        }
    }
}
