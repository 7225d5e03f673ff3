namespace PdeBinaries.Grids;

/// <summary>
/// The points at which a mesh's segments meet, in rising order: the two ends, every break, and each smooth feature
/// that the grading from the others would leave unresolved.
/// </summary>
internal ref struct Anchors
{
    /// <summary>Breaks this near, relative to their size, are one node: no node between could be told apart.</summary>
    private const double Coincident = 2e-13;

    /// <summary>A feature gets no anchor of its own if the mesh there is at most this many times too coarse.</summary>
    private const double Slack = 1.3;

    private readonly Span<Feature> slots;
    private readonly double widestAtJoint;
    private readonly double widest;
    private int count;

    /// <param name="slots">Room for the ends and for every feature.</param>
    /// <param name="low">The lower end.</param>
    /// <param name="high">The upper end.</param>
    /// <param name="widestAtJoint">The largest scale allowed at an anchor.</param>
    /// <param name="widest">The largest scale allowed anywhere.</param>
    public Anchors(Span<Feature> slots, double low, double high, double widestAtJoint, double widest)
    {
        this.slots = slots;
        this.widestAtJoint = widestAtJoint;
        this.widest = widest;
        slots[0] = new(low, double.PositiveInfinity);
        slots[1] = new(high, double.PositiveInfinity);
        count = 2;
    }

    public readonly Span<Feature> All => slots[..count];

    /// <summary>Adds the breaks first and then the finest features, since those may make the others needless.</summary>
    public void AddAll(Span<Feature> features)
    {
        SortByUrgency(features);
        foreach (Feature feature in features)
        {
            Add(feature);
        }

        LimitGrading();
    }

    // An insertion sort: there are seldom more than five.
    private static void SortByUrgency(Span<Feature> features)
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

    private void Add(Feature feature)
    {
        double position = Math.Clamp(feature.Position, slots[0].Position, slots[count - 1].Position);
        var wanted = new Feature(position, Math.Min(feature.ScaleAt(position), widest));
        bool isNeeded = feature.IsBreak ? position == feature.Position : wanted.Scale < widest && !IsCovered(wanted);
        if (!isNeeded)
        {
            return;
        }

        int above = 1;
        while (slots[above].Position < position)
        {
            above++;
        }

        bool belowIsNearer = position - slots[above - 1].Position < slots[above].Position - position;
        ref Feature nearest = ref slots[belowIsNearer ? above - 1 : above];
        double scale = Math.Min(wanted.Scale, widestAtJoint);
        double mergesWithin = feature.IsBreak ? Coincident * (Math.Abs(position) + scale) : scale;
        if (Math.Abs(nearest.Position - position) <= mergesWithin)
        {
            nearest = new(nearest.Position, Math.Min(nearest.Scale, scale));
            return;
        }

        slots[above..count].CopyTo(slots[(above + 1)..]);
        slots[above] = new(position, scale);
        count++;
    }

    private readonly bool IsCovered(Feature feature)
    {
        foreach (Feature anchor in All)
        {
            if (anchor.Covers(feature, Slack))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes no anchor coarser than the grading from another allows. A bare end stays unlimited.</summary>
    private readonly void LimitGrading()
    {
        foreach (ref Feature anchor in All)
        {
            if (!double.IsFinite(anchor.Scale))
            {
                continue;
            }

            foreach (Feature other in All)
            {
                anchor = new(anchor.Position, Math.Min(anchor.Scale, other.ScaleAt(anchor.Position)));
            }
        }
    }
}
