namespace PdeBinaries.Grids;

/// <summary>
/// A coarse graded grid with a node on every break. Level m divides each of its cells into m, so all levels share the
/// coarse nodes and can be extrapolated there.
/// </summary>
internal sealed class Mesh
{
    private const int FewestScales = 3;
    private const int MostFeaturesOnStack = 30;
    private const double MostCellsOfSegment = 1e7;

    /// <summary>The part of a cell that a segment may go without, which spares it a whole cell more.</summary>
    private const double SparedCell = 0.1;

    private static readonly EqualityComparer<Segment> SameCells = EqualityComparer<Segment>.Create(
        (first, second) => first.Cells == second.Cells
    );

    private Mesh(Segment[] segments, double finest)
    {
        Segments = segments;
        Finest = finest;
    }

    public Segment[] Segments { get; }

    /// <summary>The smallest scale that the mesh resolves.</summary>
    public double Finest { get; }

    /// <summary>A distance over which differences of values would be mostly rounding.</summary>
    public double Sliver => 1e-5 * Finest;

    public int Cells { get; private set; }

    /// <summary>Whether every break is a node.</summary>
    public bool IsAligned { get; private init; } = true;

    /// <summary>An even mesh that ignores every feature.</summary>
    public static Mesh Even(double low, double high)
    {
        double width = high - low;
        return new([new(new(low, width), new(high, width), width)], width) { IsAligned = false };
    }

    /// <summary>Lays the segments; <see cref="Divide"/> or <see cref="Share"/> then gives them cells.</summary>
    /// <param name="features">What to resolve. They are reordered.</param>
    /// <param name="low">The lower end.</param>
    /// <param name="high">The upper end.</param>
    /// <param name="widestAtJoint">The largest scale allowed where segments meet, and the spacing may jump.</param>
    /// <param name="widest">The largest scale allowed anywhere.</param>
    public static Mesh Through(Span<Feature> features, double low, double high, double widestAtJoint, double widest)
    {
        widest = Math.Min(widest, (high - low) / FewestScales);
        int room = features.Length + 2;
        Span<Feature> slots = features.Length <= MostFeaturesOnStack ? stackalloc Feature[room] : new Feature[room];
        var anchors = new Anchors(slots, low, high, Math.Min(widestAtJoint, widest), widest);
        anchors.AddAll(features);

        ReadOnlySpan<Feature> joints = anchors.All;
        var segments = new Segment[joints.Length - 1];
        double finest = Math.Min(widest, joints[^1].Scale);
        for (int i = 0; i < segments.Length; i++)
        {
            segments[i] = new(joints[i], joints[i + 1], widest);
            finest = Math.Min(finest, joints[i].Scale);
        }

        return new(segments, finest);
    }

    /// <summary>Makes each cell about <paramref name="fineness"/> local scales wide.</summary>
    public void Divide(double fineness)
    {
        for (int i = 0; i < Segments.Length; i++)
        {
            double cells = Math.Ceiling((Segments[i].Demand / fineness) - SparedCell);
            SetCells(i, (int)Math.Clamp(cells, 1, MostCellsOfSegment));
        }
    }

    /// <summary>Shares out a number of cells, or as few more as the segments need.</summary>
    public void Share(int cells)
    {
        int cellsLeft = cells;
        double demandLeft = Segments.Sum(segment => segment.Demand);
        for (int i = 0; i < Segments.Length; i++)
        {
            int laterSegments = Segments.Length - 1 - i;
            int fairShare = (int)Math.Round(cellsLeft * Segments[i].Demand / demandLeft);
            SetCells(i, Math.Clamp(fairShare, 1, Math.Max(1, cellsLeft - laterSegments)));
            cellsLeft -= Segments[i].Cells;
            demandLeft = Math.Max(demandLeft - Segments[i].Demand, double.Epsilon);
        }
    }

    /// <summary>Takes the cell counts of another mesh, if that one has nearly the same segments.</summary>
    public bool TryFollow(Mesh pattern)
    {
        if (Segments.Length != pattern.Segments.Length)
        {
            return false;
        }

        for (int i = 0; i < Segments.Length; i++)
        {
            if (!Segments[i].Resembles(pattern.Segments[i]))
            {
                return false;
            }
        }

        for (int i = 0; i < Segments.Length; i++)
        {
            SetCells(i, pattern.Segments[i].Cells);
        }

        return true;
    }

    public bool HasCellsOf(Mesh other) => Segments.AsSpan().SequenceEqual(other.Segments, SameCells);

    public int Nodes(int level) => (Cells * level) + 1;

    /// <summary>Writes the positions of a level's nodes.</summary>
    public void Fill(int level, Span<double> nodes)
    {
        int first = 0;
        foreach (ref readonly Segment segment in Segments.AsSpan())
        {
            segment.Fill(nodes.Slice(first, (segment.Cells * level) + 1));
            first += segment.Cells * level;
        }
    }

    /// <summary>The index of the coarse node on the segment end nearest to a position.</summary>
    public int JointNear(double position)
    {
        int node = 0;
        foreach (ref readonly Segment segment in Segments.AsSpan())
        {
            if (position > segment.Middle)
            {
                node += segment.Cells;
            }
        }

        return node;
    }

    private void SetCells(int segment, int cells)
    {
        Cells += cells - Segments[segment].Cells;
        Segments[segment].Cells = cells;
    }
}
