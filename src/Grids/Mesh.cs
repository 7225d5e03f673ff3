namespace PdeBinaries.Grids;

/// <summary>
/// A coarse graded grid with a node on every break. Level m divides each of its cells into m, so all levels share the
/// coarse nodes and can be extrapolated there.
/// </summary>
internal sealed class Mesh
{
    // Breaks this near, in units of rounding, are one node: nodes between them could not be told apart.
    private const double Coincident = 2e-13;

    private Mesh(Segment[] segments, double finest) => (Segments, Finest) = (segments, finest);

    public Segment[] Segments { get; }

    /// <summary>The smallest scale that the mesh resolves.</summary>
    public double Finest { get; }

    /// <summary>A distance over which differences of values would be mostly rounding.</summary>
    public double Sliver => 1e-5 * Finest;

    public int Cells { get; private set; }

    /// <summary>An even mesh that ignores every feature.</summary>
    public static Mesh Even(double low, double high) => new([new(new(low, high - low), new(high, high - low), high - low)], high - low);

    /// <summary>Lays the segments; <see cref="Divide"/> or <see cref="Share"/> then gives them cells.</summary>
    /// <param name="features">What to resolve. They are reordered.</param>
    /// <param name="low">The lower end.</param>
    /// <param name="high">The upper end.</param>
    /// <param name="joint">The largest scale allowed where segments meet, and so where the spacing may jump.</param>
    /// <param name="widest">The largest scale allowed anywhere.</param>
    public static Mesh Through(Span<Feature> features, double low, double high, double joint, double widest)
    {
        widest = Math.Min(widest, (high - low) / 3);
        joint = Math.Min(joint, widest);
        BreaksThenFinestFirst(features);
        Span<Feature> anchors = features.Length <= 30 ? stackalloc Feature[features.Length + 2] : new Feature[features.Length + 2];
        (anchors[0], anchors[1]) = (new(low, double.PositiveInfinity), new(high, double.PositiveInfinity));
        int count = 2;
        foreach (Feature feature in features)
        {
            double position = Math.Clamp(feature.Position, low, high);
            var wanted = new Feature(position, Math.Min(feature.ScaleAt(position), widest));
            int above = 1;
            while (anchors[above].Position < position)
            {
                above++;
            }

            bool needed = feature.IsBreak ? position == feature.Position : wanted.Scale < widest && !AnyCovers(anchors[..count], wanted);
            if (!needed)
            {
                continue;
            }

            int nearest = position - anchors[above - 1].Position < anchors[above].Position - position ? above - 1 : above;
            double scale = Math.Min(wanted.Scale, joint);
            if (Math.Abs(anchors[nearest].Position - position) <= (feature.IsBreak ? Coincident * (Math.Abs(position) + scale) : scale))
            {
                anchors[nearest] = new(anchors[nearest].Position, Math.Min(anchors[nearest].Scale, scale));
                continue;
            }

            anchors[above..count].CopyTo(anchors[(above + 1)..]);
            anchors[above] = new(position, scale);
            count++;
        }

        return Between(anchors[..count], widest);
    }

    /// <summary>Makes each cell about <paramref name="fineness"/> local scales wide.</summary>
    public void Divide(double fineness)
    {
        for (int i = 0; i < Segments.Length; i++)
        {
            SetCells(i, (int)Math.Clamp(Math.Ceiling((Segments[i].Demand / fineness) - 0.1), 1, 1e7));
        }
    }

    /// <summary>Shares out a number of cells, or as few more as the segments need.</summary>
    public void Share(int cells)
    {
        double demand = Segments.Sum(segment => segment.Demand);
        for (int i = 0; i < Segments.Length; i++)
        {
            int later = Segments.Length - 1 - i;
            SetCells(i, Math.Clamp((int)Math.Round(cells * Segments[i].Demand / demand), 1, Math.Max(1, cells - later)));
            (cells, demand) = (cells - Segments[i].Cells, Math.Max(demand - Segments[i].Demand, double.Epsilon));
        }
    }

    /// <summary>Takes the cell counts of a mesh with as many segments.</summary>
    public void Follow(Mesh pattern)
    {
        for (int i = 0; i < Segments.Length; i++)
        {
            SetCells(i, pattern.Segments[i].Cells);
        }
    }

    public bool HasCellsOf(Mesh other)
    {
        bool same = Segments.Length == other.Segments.Length;
        for (int i = 0; same && i < Segments.Length; i++)
        {
            same = Segments[i].Cells == other.Segments[i].Cells;
        }

        return same;
    }

    public int Nodes(int level) => (Cells * level) + 1;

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
            node += position > segment.Middle ? segment.Cells : 0;
        }

        return node;
    }

    private static bool AnyCovers(ReadOnlySpan<Feature> anchors, Feature feature)
    {
        foreach (Feature anchor in anchors)
        {
            if (anchor.Covers(feature))
            {
                return true;
            }
        }

        return false;
    }

    // An insertion sort: there are seldom more than five.
    private static void BreaksThenFinestFirst(Span<Feature> features)
    {
        static double Rank(Feature feature) => feature.IsBreak ? 0 : feature.Scale;
        for (int i = 1; i < features.Length; i++)
        {
            for (int j = i; j > 0 && Rank(features[j]) < Rank(features[j - 1]); j--)
            {
                (features[j], features[j - 1]) = (features[j - 1], features[j]);
            }
        }
    }

    private static Mesh Between(Span<Feature> anchors, double widest)
    {
        double finest = widest;
        foreach (ref Feature anchor in anchors)
        {
            for (int other = 0; other < anchors.Length && double.IsFinite(anchor.Scale); other++)
            {
                anchor = new(anchor.Position, Math.Min(anchor.Scale, anchors[other].ScaleAt(anchor.Position)));
            }

            finest = Math.Min(finest, anchor.Scale);
        }

        var segments = new Segment[anchors.Length - 1];
        for (int i = 0; i < segments.Length; i++)
        {
            segments[i] = new(anchors[i], anchors[i + 1], widest);
        }

        return new(segments, finest);
    }

    private void SetCells(int segment, int cells)
    {
        Cells += cells - Segments[segment].Cells;
        Segments[segment].Cells = cells;
    }
}
