namespace PdeBinaries.Grids;

/// <summary>
/// The part of a mesh between two neighbouring anchors. Its nodes are a smooth map of evenly spaced points, so that
/// dividing every cell leaves an error in even powers of the spacing.
/// </summary>
/// <remarks>
/// The map is logistic. For s from 0 to 1 and g = ((1 + a)(1 + b))^s - 1, a node lies at the fraction
/// g / (a + (1 + g) b / (1 + b)) of the length. Spacing grows geometrically from each end, by the stretches a and b;
/// a one-sided or an even spacing is the limit.
/// </remarks>
internal struct Segment
{
    /// <summary>With less stretch than this, grading would save next to nothing, and the nodes are even.</summary>
    private const double LeastStretch = 0.2;

    private readonly double startStretch;
    private readonly double endShare;
    private readonly double logRatio;

    /// <param name="start">The lower anchor; its scale is infinite if nothing happens there.</param>
    /// <param name="end">The upper anchor.</param>
    /// <param name="widest">The largest scale allowed anywhere.</param>
    public Segment(Feature start, Feature end, double widest)
    {
        Start = start.Position;
        End = end.Position;
        double length = End - Start;
        double finest = Math.Min(Math.Min(start.Scale, end.Scale), widest);
        bool growsFromBothEnds = double.IsFinite(start.Scale + end.Scale);
        double roomToGrow = growsFromBothEnds ? length / 2 : length;
        double growth = Math.Min(Feature.Grading, (widest - finest) / roomToGrow) * length;
        double a = growth / start.Scale;
        double b = growth / end.Scale;
        if (a + b < LeastStretch)
        {
            Demand = length / finest;
            return;
        }

        startStretch = a;
        endShare = b / (1 + b);
        logRatio = Math.Log((1 + a) * (1 + b));
        Demand = logRatio * length / growth / (1 + (finest / (Math.Max(start.Scale, end.Scale) + growth)));
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>The cells needed for each to be one local scale wide.</summary>
    public double Demand { get; }

    public int Cells { get; set; }

    public readonly double Middle => (Start + End) / 2;

    /// <summary>Whether another segment's cells would suit this one: within a third of a cell, and a tenth.</summary>
    public readonly bool Resembles(in Segment other) => Math.Abs(Demand - other.Demand) < 0.3 + (0.1 * other.Demand);

    /// <summary>Writes as many nodes as the span holds, both ends included.</summary>
    public readonly void Fill(Span<double> nodes)
    {
        if (logRatio == 0)
        {
            FillEvenly(nodes[..^1]);
        }
        else
        {
            FillGraded(nodes[..^1]);
        }

        nodes[^1] = End;
    }

    // The framework's ExpM1 subtracts, and would lose the digits that make the last node land on the end.
    private static double ExpMinusOne(double x) =>
        x > 0.01 ? Math.Exp(x) - 1 : x * (1 + (x / 2 * (1 + (x / 3 * (1 + (x / 4 * (1 + (x / 5 * (1 + (x / 6))))))))));

    private readonly void FillEvenly(Span<double> cellStarts)
    {
        double start = Start;
        double width = (End - Start) / cellStarts.Length;
        for (int i = 0; i < cellStarts.Length; i++)
        {
            cellStarts[i] = start + (i * width);
        }
    }

    private readonly void FillGraded(Span<double> cellStarts)
    {
        double start = Start;
        double length = End - Start;
        double share = endShare;
        double offset = startStretch + endShare;
        double growthOfCell = ExpMinusOne(logRatio / cellStarts.Length);
        double ratio = 1 + growthOfCell;
        double grown = 0;
        for (int i = 0; i < cellStarts.Length; i++)
        {
            cellStarts[i] = start + (length * grown / double.MultiplyAddEstimate(grown, share, offset));
            grown = double.MultiplyAddEstimate(grown, ratio, growthOfCell);
        }
    }
}
