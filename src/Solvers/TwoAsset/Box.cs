namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A rectangle along the axes of a grid.</summary>
internal readonly record struct Box(Pair Low, Pair High)
{
    public Pair Size => High - Low;

    /// <summary>Anticlockwise.</summary>
    public Pair[] Corners => [Low, new(High.First, Low.Second), High, new(Low.First, High.Second)];

    public static Box Around(ReadOnlySpan<Pair> points)
    {
        var box = new Box(points[0], points[0]);
        foreach (Pair point in points)
        {
            box = new(
                new(Math.Min(box.Low.First, point.First), Math.Min(box.Low.Second, point.Second)),
                new(Math.Max(box.High.First, point.First), Math.Max(box.High.Second, point.Second))
            );
        }

        return box;
    }

    public Box Widen(double margin) => new(Low - new Pair(margin, margin), High + new Pair(margin, margin));

    public Box Within(Box other) =>
        new(
            new(Math.Max(Low.First, other.Low.First), Math.Max(Low.Second, other.Low.Second)),
            new(Math.Min(High.First, other.High.First), Math.Min(High.Second, other.High.Second))
        );
}
