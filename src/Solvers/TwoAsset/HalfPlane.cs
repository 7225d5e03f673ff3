namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The points whose product with a normal is at least an offset.</summary>
internal readonly record struct HalfPlane(Pair Normal, double Offset)
{
    public static HalfPlane Everywhere => new(default, -1);

    public static HalfPlane Nowhere => new(default, 1);

    /// <summary>The anticlockwise corners of the part of a box that lies in every half-plane; none if empty.</summary>
    public static Pair[] Intersect(Box box, IEnumerable<HalfPlane> planes) =>
        planes.Aggregate(box.Corners, (corners, plane) => plane.Clip(corners));

    /// <summary>Positive inside, and negative outside.</summary>
    public double Margin(Pair point) => Normal.Dot(point) - Offset;

    /// <summary>The same half-plane, as seen from another origin.</summary>
    public HalfPlane From(Pair origin) => this with { Offset = -Margin(origin) };

    public bool Covers(Box box)
    {
        var worstCorner = new Pair(
            Normal.First > 0 ? box.Low.First : box.High.First,
            Normal.Second > 0 ? box.Low.Second : box.High.Second
        );
        return Normal.Dot(worstCorner) >= Offset;
    }

    /// <summary>The part of a convex polygon that lies inside (Sutherland and Hodgman, 1974).</summary>
    private Pair[] Clip(Pair[] corners)
    {
        List<Pair> kept = new(corners.Length + 1);
        for (int i = 0; i < corners.Length; i++)
        {
            Pair from = corners[i];
            Pair to = corners[(i + 1) % corners.Length];
            double marginFrom = Margin(from);
            double marginTo = Margin(to);
            bool startsInside = marginFrom >= 0;
            bool endsInside = marginTo >= 0;
            if (startsInside)
            {
                kept.Add(from);
            }

            if (startsInside != endsInside)
            {
                kept.Add(from + (marginFrom / (marginFrom - marginTo) * (to - from)));
            }
        }

        return [.. kept];
    }
}
