using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers;

/// <summary>
/// The Crank-Nicolson scheme, the trapezoidal rule in time: <c>(I - k/2 A) u' = (I + k/2 A) u</c> for a step k.
/// </summary>
/// <remarks>
/// It is second order and stable at any step, but it does not damp: a jump or a kink in the values rings on. So the
/// first steps after each date are each replaced by two implicit half steps (Rannacher, Numer. Math. 43, 1984).
/// <see cref="TimeGrid.March"/> makes that choice, and <see cref="Step"/> is the trapezoid alone.
/// </remarks>
/// <param name="damped">False leaves those out, to show the ringing.</param>
public sealed class CrankNicolson(bool damped = true) : TimeScheme
{
    /// <inheritdoc/>
    public override string Name => damped ? "crank-nicolson" : "undamped-crank-nicolson";

    internal override bool DampsJumps => damped;

    /// <inheritdoc/>
    public override void Step(DiscreteSystem system, TimeStep step)
    {
        double halfStep = step.Length / 2;
        Span<double> rightSide = system.Scratch(0);
        system.ExplicitStep(halfStep, rightSide);
        system.SolveImplicit(halfStep, rightSide, step.End);
    }

    internal override bool PrefersGradedSteps(bool hasFreeBoundary) => damped && hasFreeBoundary;

    internal override int DampedSteps(int steps, bool isGraded, Roughness roughness) =>
        damped ? Rannacher.StepsToDamp(steps, isGraded, roughness) : 0;

    internal override double CoarseSteps(double usual, Roughness roughness) =>
        damped ? Rannacher.CoarseSteps(usual, roughness) : usual;
}
