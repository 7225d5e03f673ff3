namespace PdeBinaries.Grids;

/// <summary>A place that a mesh must resolve.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Scale">The distance over which the function changes there.</param>
/// <param name="IsBreak">Whether the function or its slope may jump there, so that it must be a node.</param>
internal readonly record struct Feature(double Position, double Scale, bool IsBreak = false)
{
    /// <summary>How fast cells may widen with their distance from a feature.</summary>
    public const double Grading = 0.2;

    /// <summary>Beyond this many scales a smoothed jump is flat to rounding.</summary>
    public const double Reach = 8;

    public static Feature Break(double position) => new(position, double.PositiveInfinity, IsBreak: true);

    /// <summary>The scale that a mesh graded from this feature has at another position.</summary>
    public double ScaleAt(double position) => Scale + (Grading * Math.Abs(position - Position));

    /// <summary>Whether a mesh graded from this feature is too coarse for another by at most a factor.</summary>
    public bool Covers(Feature other, double slack) => ScaleAt(other.Position) <= slack * other.Scale;
}
