namespace PdeBinaries.Grids;

/// <summary>
/// The part of a mesh between two neighbouring anchors. Its nodes are a smooth map of evenly spaced points, so that
/// dividing every cell leaves an error in even powers of the spacing. The map is logistic: spacing grows geometrically
/// from each end, and a one-sided or an even spacing is its limit.
/// </summary>
internal struct Segment
{
    private readonly double startStretch;
    private readonly double endShare;
    private readonly double logRatio;

    /// <param name="start">The lower anchor; its scale is infinite if nothing happens there.</param>
    /// <param name="end">The upper anchor.</param>
    /// <param name="widest">The largest scale allowed anywhere.</param>
    public Segment(Feature start, Feature end, double widest)
    {
        (Start, End) = (start.Position, end.Position);
        double length = End - Start, finest = Math.Min(Math.Min(start.Scale, end.Scale), widest);
        double run = double.IsFinite(start.Scale + end.Scale) ? length / 2 : length;
        double growth = Math.Min(Feature.Grading, (widest - finest) / run) * length;
        double a = growth / start.Scale, b = growth / end.Scale;
        if (a + b < 0.2)
        {
            Demand = length / finest;
            return;
        }

        (startStretch, endShare, logRatio) = (a, b / (1 + b), Math.Log((1 + a) * (1 + b)));
        Demand = logRatio * length / growth / (1 + (finest / (Math.Max(start.Scale, end.Scale) + growth)));
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>The cells needed for each to be one local scale wide.</summary>
    public double Demand { get; }

    public int Cells { get; set; }

    public readonly double Middle => (Start + End) / 2;

    /// <summary>Writes as many nodes as the span holds, both ends included.</summary>
    public readonly void Fill(Span<double> nodes)
    {
        int cells = nodes.Length - 1;
        double start = Start, length = End - Start;
        if (logRatio == 0)
        {
            double width = length / cells;
            for (int i = 0; i < cells; i++)
            {
                nodes[i] = start + (i * width);
            }
        }
        else
        {
            double step = ExpMinusOne(logRatio / cells), ratio = 1 + step, grown = 0, share = endShare, offset = startStretch + endShare;
            for (int i = 0; i < cells; i++)
            {
                nodes[i] = start + (length * grown / double.MultiplyAddEstimate(grown, share, offset));
                grown = double.MultiplyAddEstimate(grown, ratio, step);
            }
        }

        nodes[cells] = End;
    }

    // The framework's ExpM1 subtracts, and would lose the digits that make the last node land on the end.
    private static double ExpMinusOne(double x) => x > 0.01
        ? Math.Exp(x) - 1
        : x * (1 + (x / 2 * (1 + (x / 3 * (1 + (x / 4 * (1 + (x / 5 * (1 + (x / 6))))))))));
}
