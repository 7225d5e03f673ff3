using System.Numerics;
using System.Runtime.CompilerServices;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Puts a convex region on a grid: a node's share is the integral, over the region, of its two cardinal functions. Shares
/// times a smooth function stand for that function cut off at the region's edges, to the kernel's order, wherever the
/// edges fall. Green's theorem turns the integral into one along the edges, so only cut cells cost anything.
/// </summary>
internal sealed class Projection(LagrangeKernel kernel)
{
    private const int Points = 4;

    private readonly double[] across = new double[Points * kernel.Width];
    private readonly double[] along = new double[Points * kernel.Width];
    private double[] shares = [];
    private int stride;
    private int columns;

    // Gauss-Legendre on [0, 1].
    private static ReadOnlySpan<double> Abscissas => [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262];

    private static ReadOnlySpan<double> Weights => [0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692];

    /// <summary>Rows and columns kept on each side of the grid, so that no cut cell needs a range check.</summary>
    private int Border => kernel.Order + 1;

    /// <summary>The shares of one row's nodes in the region last laid.</summary>
    public Span<double> Row(int row) => shares.AsSpan(((row + Border) * stride) + Border, columns);

    public void Lay(Axis first, Axis second, IEnumerable<HalfPlane> region)
    {
        (columns, stride) = (second.Count, second.Count + (2 * Border) + kernel.Width);
        int length = (first.Count + (2 * Border)) * stride;
        shares = shares.Length < length ? GC.AllocateUninitializedArray<double>(length) : shares;
        shares.AsSpan(0, length).Clear();

        var origin = new Pair(first.Start, second.Start);
        Box cells = new Box(default, new(first.Count - 1, second.Count - 1)).Widen(kernel.Order / 2);
        Pair[] corners = HalfPlane.Intersect(
            cells, region.Select(plane => new HalfPlane(new(plane.Normal.First * first.Spacing, plane.Normal.Second * second.Spacing), -plane.Margin(origin))));
        for (int i = 0; i < corners.Length; i++)
        {
            (Pair from, Pair to) = (corners[i], corners[(i + 1) % corners.Length]);
            if (from.First != to.First && Math.Max(from.Second, to.Second) > cells.Low.Second)
            {
                AddEdge(from, to - from);
            }
        }

        for (int row = 0; row < first.Count; row++)
        {
            Span<double> line = shares.AsSpan(((row + Border) * stride) + Border, columns + Border);
            double sum = 0;
            for (int column = line.Length - 1; column >= 0; column--)
            {
                line[column] = sum += line[column];
            }
        }
    }

    /// <summary>The fraction of an edge at which it first meets a grid line, and the fraction between such lines.</summary>
    private static (double Next, double Period) Crossings(double start, double change) => change == 0
        ? (double.PositiveInfinity, 0)
        : (((change > 0 ? Math.Floor(start) + 1 : Math.Ceiling(start) - 1) - start) / change, 1 / Math.Abs(change));

    private void AddEdge(Pair from, Pair change)
    {
        (double nextRow, double rowPeriod) = Crossings(from.First, change.First);
        (double nextColumn, double columnPeriod) = Crossings(from.Second, change.Second);
        for (double done = 0; done < 1;)
        {
            double end = Math.Min(1, Math.Min(nextRow, nextColumn));
            AddCut(from + (done * change), (end - done) * change);
            nextRow += nextRow <= end ? rowPeriod : 0;
            nextColumn += nextColumn <= end ? columnPeriod : 0;
            done = end;
        }
    }

    /// <summary>Adds a piece of an edge that lies within one cell.</summary>
    private void AddCut(Pair from, Pair change)
    {
        Pair middle = from + (0.5 * change);
        (int row, int column) = ((int)Math.Floor(middle.First), (int)Math.Floor(middle.Second));
        (int width, int order) = (kernel.Width, kernel.Order);
        for (int point = 0; point < Points; point++)
        {
            Pair at = from + (Abscissas[point] * change);
            kernel.Values(at.First - row, across.AsSpan(point * width));
            kernel.Steps(at.Second - column, along.AsSpan(point * width));
        }

        int corner = ((row + Border + 1 - (order / 2)) * stride) + column + Border - (order / 2);
        ref double target = ref shares.AsSpan(corner, ((order - 1) * stride) + width)[0];
        (double outer, double inner) = (-change.First * Weights[0], -change.First * Weights[1]);
        for (int lane = 0; lane < width; lane += Vector<double>.Count)
        {
            Vector<double> a = outer * Vector.LoadUnsafe(ref along[lane]), b = inner * Vector.LoadUnsafe(ref along[width + lane]);
            Vector<double> c = inner * Vector.LoadUnsafe(ref along[(2 * width) + lane]), d = outer * Vector.LoadUnsafe(ref along[(3 * width) + lane]);
            for (int i = 0; i < order; i++)
            {
                ref double cell = ref Unsafe.Add(ref target, (i * stride) + lane);
                (Vector.LoadUnsafe(ref cell) + (a * across[i]) + (b * across[width + i]) + (c * across[(2 * width) + i]) + (d * across[(3 * width) + i])).StoreUnsafe(ref cell);
            }
        }
    }
}
