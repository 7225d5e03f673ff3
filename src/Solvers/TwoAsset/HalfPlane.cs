namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The points whose product with a normal is at least an offset. A zero normal gives all points or none.</summary>
internal readonly record struct HalfPlane(Pair Normal, double Offset)
{
    public double Margin(Pair point) => Normal.Dot(point) - Offset;

    public bool Covers(Box box) => Normal.Dot(new(Normal.First > 0 ? box.Low.First : box.High.First, Normal.Second > 0 ? box.Low.Second : box.High.Second)) >= Offset;

    /// <summary>The anticlockwise corners of the part of a box that lies in every half-plane; none if it is empty.</summary>
    public static Pair[] Intersect(Box box, IEnumerable<HalfPlane> planes)
    {
        Pair[] corners = box.Corners;
        List<Pair> kept = [];
        foreach (HalfPlane plane in planes)
        {
            kept.Clear();
            for (int i = 0; i < corners.Length; i++)
            {
                (Pair from, Pair to) = (corners[i], corners[(i + 1) % corners.Length]);
                (double here, double there) = (plane.Margin(from), plane.Margin(to));
                if (here >= 0)
                {
                    kept.Add(from);
                }

                if (here >= 0 != there >= 0)
                {
                    kept.Add(from + (here / (here - there) * (to - from)));
                }
            }

            corners = [.. kept];
        }

        return corners;
    }
}
