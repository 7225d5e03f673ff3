namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>One number for each asset, or for each axis of a grid.</summary>
internal readonly record struct Pair(double First, double Second)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Pair operator +(Pair left, Pair right) => new(left.First + right.First, left.Second + right.Second);

    public static Pair operator -(Pair left, Pair right) => new(left.First - right.First, left.Second - right.Second);

    public static Pair operator *(double factor, Pair pair) => new(factor * pair.First, factor * pair.Second);

    /// <summary>1 for the asset of an index, 0 or 1, and 0 for the other.</summary>
    public static Pair Unit(int asset) => asset == 0 ? new(1, 0) : new(0, 1);

    public double Dot(Pair other) => (First * other.First) + (Second * other.Second);

    /// <summary>The pair as a vector, turned anticlockwise.</summary>
    public Pair Turned(double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new((cos * First) - (sin * Second), (sin * First) + (cos * Second));
    }
}
