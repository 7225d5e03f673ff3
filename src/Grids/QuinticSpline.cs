namespace PdeBinaries.Grids;

/// <summary>Quintic Hermite interpolation: each cell matches a value and two derivatives at both of its ends.</summary>
internal readonly struct QuinticSpline
{
    private const int Terms = 6;

    // Six coefficients a cell, in powers of the distance from the cell's start.
    private readonly double[] coefficients;

    public QuinticSpline(double[] nodes)
    {
        Nodes = nodes;
        coefficients = GC.AllocateUninitializedArray<double>(Terms * (nodes.Length - 1));
    }

    public double[] Nodes { get; }

    /// <summary>The quintic of a single cell, at a point.</summary>
    public static Parabola Between(double from, Parabola start, double to, Parabola end, double x)
    {
        var cell = new QuinticSpline([from, to]);
        cell.SetCell(0, start, end);
        return cell.At(x);
    }

    public void SetCell(int cell, Parabola start, Parabola end)
    {
        double width = Nodes[cell + 1] - Nodes[cell], inverse = 1 / width, half = start.Curvature / 2;
        double value = (((((end.Value - start.Value) * inverse) - start.Slope) * inverse) - half) * inverse;
        double slope = (((end.Slope - start.Slope) * inverse) - start.Curvature) * inverse;
        double curvature = (end.Curvature - start.Curvature) * inverse / 2;
        Span<double> c = coefficients.AsSpan(Terms * cell, Terms);
        (c[0], c[1], c[2]) = (start.Value, start.Slope, half);
        c[3] = (10 * value) - (4 * slope) + curvature;
        c[4] = ((7 * slope) - (15 * value) - (2 * curvature)) * inverse;
        c[5] = ((6 * value) - (3 * slope) + curvature) * inverse * inverse;
    }

    /// <summary>The cell that holds a point, or the nearest one.</summary>
    public int CellAt(double x)
    {
        int low = 0, high = Nodes.Length - 2;
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            (low, high) = Nodes[middle] <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public Parabola At(double x)
    {
        int cell = CellAt(x);
        ReadOnlySpan<double> c = coefficients.AsSpan(Terms * cell, Terms);
        double d = x - Nodes[cell];
        return new(
            c[0] + (d * (c[1] + (d * (c[2] + (d * (c[3] + (d * (c[4] + (d * c[5]))))))))),
            c[1] + (d * ((2 * c[2]) + (d * ((3 * c[3]) + (d * ((4 * c[4]) + (d * 5 * c[5]))))))),
            (2 * c[2]) + (d * ((6 * c[3]) + (d * ((12 * c[4]) + (d * 20 * c[5]))))));
    }

    /// <summary>Adds a multiple of the spline at increasing points within its range.</summary>
    public void Add(double weight, ReadOnlySpan<double> x, Span<double> sum)
    {
        double[] nodes = Nodes;
        int cell = x.IsEmpty ? 0 : CellAt(x[0]);
        for (int i = 0; i < x.Length; i++)
        {
            double point = x[i];
            while (point > nodes[cell + 1])
            {
                cell++;
            }

            ReadOnlySpan<double> c = coefficients.AsSpan(Terms * cell, Terms);
            double d = point - nodes[cell], square = d * d;
            double high = double.MultiplyAddEstimate(square, double.MultiplyAddEstimate(d, c[5], c[4]), double.MultiplyAddEstimate(d, c[3], c[2]));
            sum[i] += weight * double.MultiplyAddEstimate(square, high, double.MultiplyAddEstimate(d, c[1], c[0]));
        }
    }

    /// <summary>
    /// Estimates the largest interpolation error in the cells beside an inner node. A quintic's error peaks at
    /// f6 h^6 / 46080, and makes the third derivative jump by f6 (h1^3 + h2^3) / 120 at the node.
    /// </summary>
    public double ErrorBeside(int node)
    {
        double below = Nodes[node] - Nodes[node - 1], above = Nodes[node + 1] - Nodes[node], wide = Math.Max(below, above);
        if (wide > 3 * Math.Min(below, above))
        {
            // A sliver's third derivative is noise; the wide cell's other end speaks for it.
            return 0;
        }

        ReadOnlySpan<double> c = coefficients.AsSpan(Terms * (node - 1), 2 * Terms);
        double jump = 6 * (c[Terms + 3] - c[3] - (below * ((4 * c[4]) + (10 * below * c[5])))), cube = wide * wide * wide;
        return Math.Abs(jump) * cube * cube / (384 * ((below * below * below) + (above * above * above)));
    }
}
