using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers;

/// <summary>
/// A way to take one time step of <c>du/dτ = A u</c>, where τ runs backwards from a later date. Take
/// <see cref="CrankNicolson"/> or <see cref="TrBdf2"/>, or derive your own. One scheme serves one factor or two, with
/// any complementarity solver.
/// </summary>
/// <remarks>
/// A scheme is shared between solves and threads, so it must keep no state of its own; use
/// <see cref="DiscreteSystem.Scratch"/>. One that you derive gets equal steps between each two dates.
/// </remarks>
public abstract class TimeScheme
{
    /// <summary>Its name in a study's results. By default that of its class.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>The implicit solves of one step, for counting work beforehand.</summary>
    internal virtual int SolvesPerStep => 1;

    /// <summary>Whether it is known to keep its order after a jump in the values.</summary>
    internal virtual bool DampsJumps => false;

    /// <summary>Advances the system's values by one step, which must end with an implicit solve at its end.</summary>
    public abstract void Step(DiscreteSystem system, TimeStep step);

    /// <summary>Whether steps should start tiny and grow, where the choice is free.</summary>
    internal virtual bool PrefersGradedSteps(bool hasFreeBoundary) => false;

    /// <summary>How many of the first steps <see cref="Rannacher"/> takes in its place.</summary>
    internal virtual int DampedSteps(int steps, bool isGraded, Roughness roughness) => 0;

    /// <summary>The steps for a stage's coarsest level, given those that TR-BDF2 would take.</summary>
    internal virtual double CoarseSteps(double usual, Roughness roughness) => usual;
}
