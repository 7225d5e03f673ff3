using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers;

/// <summary>
/// TR-BDF2 (Bank and others, IEEE Trans. Electron Devices 32, 1985): a trapezoidal step to a point within the step,
/// then a second-order backward difference through all three. It is second order and L-stable, so nothing rings.
/// </summary>
public sealed class TrBdf2 : TimeScheme
{
    /// <summary>The trapezoid's share of the step, 2 - sqrt(2), at which both parts have one matrix.</summary>
    private const double Gamma = 0.5857864376269049;

    /// <summary>The weight of the inner point's values in the backward difference.</summary>
    private const double InnerWeight = 1 / (Gamma * (2 - Gamma));

    /// <inheritdoc/>
    public override string Name => "tr-bdf2";

    internal override int SolvesPerStep => 2;

    internal override bool DampsJumps => true;

    /// <inheritdoc/>
    public override void Step(DiscreteSystem system, TimeStep step)
    {
        double weight = Gamma * step.Length / 2;
        Span<double> rightSide = system.Scratch(0);
        Span<double> start = system.Scratch(1);
        system.Values.CopyTo(start);

        system.ExplicitStep(weight, rightSide);
        system.SolveImplicit(weight, rightSide, step.Start + (Gamma * step.Length));

        Lines.Lerp(start, system.Values, InnerWeight, rightSide);
        system.SolveImplicit(weight, rightSide, step.End);
    }

    internal override bool PrefersGradedSteps(bool hasFreeBoundary) => true;

    /// <summary>Even the first trapezoid overshoots a jump, and an obstacle would keep the rebound.</summary>
    internal override int DampedSteps(int steps, bool isGraded, Roughness roughness) =>
        roughness.ObstacleMeetsJump ? 1 : 0;
}
