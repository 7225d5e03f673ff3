namespace PdeBinaries.Grids;

/// <summary>Quintic Hermite interpolation: each cell matches a value and two derivatives at both its ends.</summary>
internal readonly struct QuinticSpline
{
    private const int Terms = 6;

    /// <summary>Beside a cell this many times wider, a cell's third derivative is noise.</summary>
    private const double SliverRatio = 3;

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
        double perWidth = 1 / (Nodes[cell + 1] - Nodes[cell]);
        double halfCurvature = start.Curvature / 2;

        // What the start's parabola misses at the end, each divided by the power of the width that makes it cubic.
        double meanSlope = (end.Value - start.Value) * perWidth;
        double valueMiss = (((meanSlope - start.Slope) * perWidth) - halfCurvature) * perWidth;
        double slopeMiss = (((end.Slope - start.Slope) * perWidth) - start.Curvature) * perWidth;
        double curvatureMiss = (end.Curvature - start.Curvature) * perWidth / 2;

        Span<double> c = coefficients.AsSpan(Terms * cell, Terms);
        c[0] = start.Value;
        c[1] = start.Slope;
        c[2] = halfCurvature;
        c[3] = (10 * valueMiss) - (4 * slopeMiss) + curvatureMiss;
        c[4] = ((7 * slopeMiss) - (15 * valueMiss) - (2 * curvatureMiss)) * perWidth;
        c[5] = ((6 * valueMiss) - (3 * slopeMiss) + curvatureMiss) * perWidth * perWidth;
    }

    /// <summary>The cell that holds a point, or the nearest one. A node belongs to the cell above it.</summary>
    public int CellAt(double x)
    {
        int low = 0;
        int high = Nodes.Length - 2;
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            if (Nodes[middle] <= x)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }

    public Parabola At(double x)
    {
        int cell = CellAt(x);
        ReadOnlySpan<double> c = coefficients.AsSpan(Terms * cell, Terms);
        double d = x - Nodes[cell];
        double value = c[0] + (d * (c[1] + (d * (c[2] + (d * (c[3] + (d * (c[4] + (d * c[5])))))))));
        double slope = c[1] + (d * ((2 * c[2]) + (d * ((3 * c[3]) + (d * ((4 * c[4]) + (d * 5 * c[5])))))));
        double curvature = (2 * c[2]) + (d * ((6 * c[3]) + (d * ((12 * c[4]) + (d * 20 * c[5])))));
        return new(value, slope, curvature);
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

            // Estrin's scheme: the three pairs of terms do not wait for each other.
            ReadOnlySpan<double> c = coefficients.AsSpan(Terms * cell, Terms);
            double d = point - nodes[cell];
            double square = d * d;
            double lowPair = double.MultiplyAddEstimate(d, c[1], c[0]);
            double middlePair = double.MultiplyAddEstimate(d, c[3], c[2]);
            double highPair = double.MultiplyAddEstimate(d, c[5], c[4]);
            double upperTerms = double.MultiplyAddEstimate(square, highPair, middlePair);
            sum[i] += weight * double.MultiplyAddEstimate(square, upperTerms, lowPair);
        }
    }

    /// <summary>
    /// Estimates the largest interpolation error in the cells beside an inner node. With f6 the sixth derivative, a
    /// quintic's error peaks at f6 h^6 / 46080, and its third derivative jumps by f6 (h1^3 + h2^3) / 120 at the node.
    /// </summary>
    public double ErrorBeside(int node)
    {
        const double PeakOverJump = 46080.0 / 120;
        double below = Nodes[node] - Nodes[node - 1];
        double above = Nodes[node + 1] - Nodes[node];
        double wider = Math.Max(below, above);
        if (wider > SliverRatio * Math.Min(below, above))
        {
            // The node at the wide cell's other end estimates its error.
            return 0;
        }

        ReadOnlySpan<double> c = coefficients.AsSpan(Terms * (node - 1), 2 * Terms);
        double jump = 6 * (c[Terms + 3] - c[3] - (below * ((4 * c[4]) + (10 * below * c[5]))));
        double cube = wider * wider * wider;
        return Math.Abs(jump) * cube * cube / (PeakOverJump * ((below * below * below) + (above * above * above)));
    }
}
