namespace PdeBinaries.Solvers.Schemes;

/// <summary>What makes a solution rough in time.</summary>
/// <param name="HasFreeBoundary">Whether there is an obstacle, here or in a claim that is solved alongside.</param>
/// <param name="MayJump">Whether the starting values may jump.</param>
internal readonly record struct Roughness(bool HasFreeBoundary, bool MayJump)
{
    public bool ObstacleMeetsJump => HasFreeBoundary && MayJump;
}

/// <summary>The time steps between two dates, and the scheme that takes them.</summary>
internal readonly struct TimeGrid
{
    private readonly TimeScheme scheme;
    private readonly double length;
    private readonly double shareOfStep;
    private readonly int dampedSteps;

    private TimeGrid(TimeScheme scheme, double length, int steps, bool isGraded, Roughness roughness)
    {
        this.scheme = scheme;
        this.length = length;
        shareOfStep = 1.0 / steps;
        dampedSteps = Math.Min(steps, scheme.DampedSteps(steps, isGraded, roughness));
        Steps = steps;
        IsGraded = isGraded;
    }

    public int Steps { get; }

    /// <summary>Whether steps start tiny and grow, to follow a boundary that starts off infinitely fast.</summary>
    public bool IsGraded { get; }

    /// <summary>The implicit solves of all the steps.</summary>
    public int Solves => (Rannacher.SolvesPerStep * dampedSteps) + (scheme.SolvesPerStep * (Steps - dampedSteps));

    /// <summary>Steps that are graded or equal, as suits the scheme.</summary>
    public static TimeGrid For(TimeScheme scheme, double length, int steps, Roughness roughness) =>
        new(scheme, length, steps, scheme.PrefersGradedSteps(roughness.HasFreeBoundary), roughness);

    /// <summary>Equal steps, which all share one factorisation.</summary>
    public static TimeGrid Equal(TimeScheme scheme, double length, int steps) =>
        new(scheme, length, steps, isGraded: false, roughness: default);

    public double LengthOf(int step) => IsGraded ? Elapsed(step + 1) - Elapsed(step) : length * shareOfStep;

    /// <summary>Carries a system through all the steps.</summary>
    public void March(DiscreteSystem system)
    {
        for (int index = 0; index < Steps; index++)
        {
            Take(index, system);
        }
    }

    /// <summary>Carries a system through one step.</summary>
    public void Take(int index, DiscreteSystem system)
    {
        var step = new TimeStep(index, Elapsed(index), LengthOf(index));
        system.BeginStep(step);
        if (index < dampedSteps)
        {
            Rannacher.Step(system, step);
        }
        else
        {
            scheme.Step(system, step);
        }

        system.EndStep(step);
    }

    /// <summary>The time before a step. Graded, it is s^3 (2 - s) of the length after a share s of the steps.</summary>
    private double Elapsed(int step)
    {
        double share = step < Steps ? step * shareOfStep : 1;
        return length * (IsGraded ? share * share * share * (2 - share) : share);
    }
}
