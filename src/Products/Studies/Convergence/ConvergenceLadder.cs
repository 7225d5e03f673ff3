using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>One grid of a ladder.</summary>
/// <param name="Nodes">The most nodes of any stage; with two assets, in the longer direction.</param>
/// <param name="Steps">The time steps, or contour steps, over the whole life.</param>
/// <param name="Price">The grid's own price.</param>
/// <param name="Error">Its distance from the study's reference.</param>
/// <param name="Order">The observed order; null on the first grids, and once rounding or the reference's own error hides it.</param>
/// <param name="Seconds">The time of one solve.</param>
public readonly record struct ConvergenceRung(int Nodes, int Steps, double Price, double Error, double? Order, double Seconds);

/// <summary>One method on ever finer grids.</summary>
public sealed class ConvergenceLadder
{
    internal ConvergenceLadder(Scheme scheme, ObstacleSolver obstacle, bool isUnaligned, bool isExtrapolated, ConvergenceRung[] rungs) =>
        (Scheme, Obstacle, IsUnaligned, IsExtrapolated, Rungs) = (scheme, obstacle, isUnaligned, isExtrapolated, Array.AsReadOnly(rungs));

    /// <summary>The time stepper.</summary>
    public Scheme Scheme { get; }

    /// <summary>The complementarity solver.</summary>
    public ObstacleSolver Obstacle { get; }

    /// <summary>Whether the grids ignore the strike and the spot.</summary>
    public bool IsUnaligned { get; }

    /// <summary>Whether each price is extrapolated from its grid and the one before.</summary>
    public bool IsExtrapolated { get; }

    /// <summary>The grids, coarsest first.</summary>
    public IReadOnlyList<ConvergenceRung> Rungs { get; }

    /// <summary>The method in words, such as <c>crank-nicolson psor extrapolated</c>.</summary>
    public string Name =>
        Scheme switch { Scheme.CrankNicolson => "crank-nicolson", Scheme.TrBdf2 => "tr-bdf2", Scheme.UndampedCrankNicolson => "undamped-crank-nicolson", _ => "auto" }
        + Obstacle switch { ObstacleSolver.Psor => " psor", ObstacleSolver.Direct => " direct", _ => "" }
        + (IsUnaligned ? " unaligned" : "") + (IsExtrapolated ? " extrapolated" : "");
}
