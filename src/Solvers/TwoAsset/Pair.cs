namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>One number for each asset, or for each axis of a grid.</summary>
internal readonly record struct Pair(double First, double Second)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Pair operator +(Pair left, Pair right) => new(left.First + right.First, left.Second + right.Second);

    public static Pair operator -(Pair left, Pair right) => new(left.First - right.First, left.Second - right.Second);

    public static Pair operator *(double factor, Pair pair) => new(factor * pair.First, factor * pair.Second);

    public double Dot(Pair other) => (First * other.First) + (Second * other.Second);
}
