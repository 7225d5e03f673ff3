using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Solvers;

/// <summary>A user's scheme of first order.</summary>
internal sealed class ImplicitEuler : TimeScheme
{
    public override void Step(DiscreteSystem system, TimeStep step) =>
        system.SolveImplicit(step.Length, system.Values, step.End);
}

/// <summary>A user's scheme that is unstable unless its steps are very short.</summary>
internal sealed class ExplicitEuler : TimeScheme
{
    public override void Step(DiscreteSystem system, TimeStep step)
    {
        Span<double> stepped = system.Scratch(0);
        system.ExplicitStep(step.Length, stepped);
        system.SolveImplicit(weight: 0, stepped, step.End);
    }
}
