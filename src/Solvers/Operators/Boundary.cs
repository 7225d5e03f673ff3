using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers;

/// <summary>The condition at one end of a grid. Immutable.</summary>
public abstract class Boundary
{
    private protected Boundary() { }

    /// <summary>The solution is a straight line in x there: <c>V_xx = 0</c>.</summary>
    public static Boundary Linear { get; } = new LinearBoundary(curvaturePerSlope: 0);

    /// <summary>It is a straight line in exp(x), the price on a grid in log spot: <c>V_xx = V_x</c>.</summary>
    public static Boundary LinearInPrice { get; } = new LinearBoundary(curvaturePerSlope: 1);

    /// <summary>The value, if it is given and never changes.</summary>
    internal virtual double? SteadyValue => null;

    /// <summary>Whether the value is given, as at a barrier. The end's row is then zero.</summary>
    internal virtual bool GivesValue => false;

    /// <summary>Whether a solution that starts nowhere negative stays so.</summary>
    internal virtual bool KeepsSign => false;

    /// <summary>The solution has a given value there (Dirichlet).</summary>
    public static Boundary Value(double value) => new SteadyValueBoundary(Require.Finite(value, "value"));

    /// <summary>The solution has a value there that is a function of time.</summary>
    public static Boundary Value(Func<double, double> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new MovingValueBoundary((time, _) => Require.Finite(value(time), "value"));
    }

    /// <summary>The solution has a given slope V_x there (Neumann).</summary>
    public static Boundary Slope(double slope)
    {
        Require.Finite(slope, "slope");
        return new SlopeBoundary(_ => slope);
    }

    /// <summary>The solution has a slope there that is a function of time.</summary>
    public static Boundary Slope(Func<double, double> slope)
    {
        ArgumentNullException.ThrowIfNull(slope);
        return new SlopeBoundary(time => Require.Finite(slope(time), "slope"));
    }

    /// <summary>The given value at a time, for the implicit solve of an index.</summary>
    internal virtual double? ValueAt(double time, int solve) => SteadyValue;

    /// <summary>The end's row of the operator.</summary>
    /// <param name="at">The coefficients at the end.</param>
    /// <param name="inward">The position of the end's neighbour less its own.</param>
    internal virtual EndRow Row(Coefficients at, double inward) => default;

    /// <summary>The part of the end's du/dτ that does not depend on u.</summary>
    internal virtual double Source(Coefficients at, double inward, double time) => 0;
}
