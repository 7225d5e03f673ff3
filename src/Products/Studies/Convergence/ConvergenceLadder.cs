using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>One grid of a ladder.</summary>
/// <param name="Nodes">The most nodes of any stage; with two assets, in the longer direction.</param>
/// <param name="Steps">The time steps, or contour steps, over the whole life.</param>
/// <param name="Price">The grid's own price.</param>
/// <param name="Error">Its distance from the study's reference.</param>
/// <param name="Order">The observed order; null at first, and once rounding or the reference's error hides it.</param>
/// <param name="Seconds">The time of one solve.</param>
public readonly record struct ConvergenceRung(
    int Nodes,
    int Steps,
    double Price,
    double Error,
    double? Order,
    double Seconds
)
{
    /// <summary>The sweeps that PSOR made, over all the steps; 0 without PSOR.</summary>
    public long PsorSweeps { get; internal init; }

    /// <summary>The implicit solves on which PSOR stalled, and which a direct solver finished.</summary>
    public int StalledSteps { get; internal init; }
}

/// <summary>One method on ever finer grids.</summary>
public sealed class ConvergenceLadder
{
    private readonly StudiedMethod method;

    internal ConvergenceLadder(StudiedMethod method, bool isUnaligned, bool isExtrapolated, ConvergenceRung[] rungs)
    {
        this.method = method;
        IsUnaligned = isUnaligned;
        IsExtrapolated = isExtrapolated;
        Rungs = Array.AsReadOnly(rungs);
    }

    /// <summary>The time stepper; <see cref="Scheme.Auto"/> if it is an <see cref="OwnScheme"/>.</summary>
    public Scheme Scheme => method.Scheme;

    /// <summary>The scheme, if it is one of <see cref="ConvergenceOptions.OwnSchemes"/>.</summary>
    public TimeScheme? OwnScheme => method.OwnScheme;

    /// <summary>The complementarity solver.</summary>
    public ObstacleSolver Obstacle => method.Obstacle;

    /// <summary>Whether the grids ignore the strike and the spot.</summary>
    public bool IsUnaligned { get; }

    /// <summary>Whether each price is extrapolated from its grid and the one before.</summary>
    public bool IsExtrapolated { get; }

    /// <summary>The grids, coarsest first.</summary>
    public IReadOnlyList<ConvergenceRung> Rungs { get; }

    /// <summary>The method in words, such as <c>crank-nicolson psor extrapolated</c>.</summary>
    public string Name => method.Name + (IsUnaligned ? " unaligned" : "") + (IsExtrapolated ? " extrapolated" : "");
}

/// <summary>A scheme with a complementarity solver.</summary>
internal sealed record StudiedMethod(Scheme Scheme, ObstacleSolver Obstacle, TimeScheme? OwnScheme)
{
    public SolverChoice Choice
    {
        get
        {
            var named = SolverChoice.Of(Scheme, Obstacle);
            return named with { Scheme = OwnScheme ?? named.Scheme };
        }
    }

    public string Name =>
        (Choice.Scheme?.Name ?? "auto")
        + Obstacle switch
        {
            ObstacleSolver.Psor => " psor",
            ObstacleSolver.Direct => " direct",
            _ => "",
        };
}
