namespace PdeBinaries.Solvers.Schemes;

/// <summary>
/// The damped start of a scheme: a step taken as two implicit Euler half steps, <c>(I - k/2 A) u' = u</c>, which
/// smooth a jump or a kink before it can ring (Rannacher, Numer. Math. 43, 1984). They have Crank-Nicolson's matrix.
/// </summary>
internal static class Rannacher
{
    public const int SolvesPerStep = 2;

    /// <summary>Four half steps keep second order for a jump (Giles and Carter, J. Comp. Finance 9, 2006).</summary>
    private const int EqualSteps = 2;

    /// <summary>The first graded steps are so short that it takes more of them.</summary>
    private const int GradedSteps = 6;

    /// <summary>
    /// An obstacle clips the ringing off a jump and keeps the rebound. After this many graded steps each is under an
    /// eighth of the time gone, so whatever it could set ringing has died.
    /// </summary>
    private const int GradedStepsAfterJump = 24;

    /// <summary>At most one step in this many is damped after a jump.</summary>
    private const int StepsPerDampedStep = 3;

    /// <summary>
    /// This many times the usual steps make the damped start a small part of even the coarsest level.
    /// </summary>
    private const int StepMultiple = 4;

    public static void Step(DiscreteSystem system, TimeStep step)
    {
        double halfStep = step.Length / 2;
        system.SolveImplicit(halfStep, system.Values, step.Start + halfStep);
        system.SolveImplicit(halfStep, system.Values, step.End);
    }

    public static int StepsToDamp(int steps, bool isGraded, Roughness roughness)
    {
        if (!isGraded)
        {
            return EqualSteps;
        }

        return roughness.MayJump
            ? Math.Clamp(steps / StepsPerDampedStep, GradedSteps, GradedStepsAfterJump)
            : GradedSteps;
    }

    /// <summary>From level 2 on, every level must damp as many steps, or their errors would not extrapolate.</summary>
    public static double CoarseSteps(double usual, Roughness roughness)
    {
        const double FewestAfterJump = StepsPerDampedStep * GradedStepsAfterJump / 2.0;
        double steps = usual * StepMultiple;
        return roughness.ObstacleMeetsJump ? Math.Max(steps, FewestAfterJump) : steps;
    }
}
