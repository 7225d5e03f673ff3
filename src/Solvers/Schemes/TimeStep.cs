namespace PdeBinaries.Solvers;

/// <summary>
/// One step back in time. Its times are the years elapsed since the later of the two dates around it.
/// </summary>
public readonly struct TimeStep
{
    internal TimeStep(int index, double start, double length)
    {
        Index = index;
        Start = start;
        Length = length;
    }

    /// <summary>The steps taken since that date. At 0 the values are new, and may have jumps or kinks.</summary>
    public int Index { get; }

    /// <summary>The time elapsed when the step starts.</summary>
    public double Start { get; }

    /// <summary>The step's length.</summary>
    public double Length { get; }

    /// <summary>The time elapsed when it ends.</summary>
    public double End => Start + Length;
}
