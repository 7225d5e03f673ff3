namespace PdeBinaries.Solvers.Operators;

/// <summary>A value that never changes, such as a rebate.</summary>
internal sealed class SteadyValueBoundary(double value) : Boundary
{
    public static readonly SteadyValueBoundary Zero = new(0);

    internal override double? SteadyValue => value;

    internal override bool GivesValue => true;

    internal override bool KeepsSign => true;
}

/// <summary>A value that is a function of the time, or of the index of the implicit solve.</summary>
internal sealed class MovingValueBoundary(Func<double, int, double> value) : Boundary
{
    internal override bool GivesValue => true;

    internal override double? ValueAt(double time, int solve) => value(time, solve);
}

/// <summary>
/// A given slope s. The equation holds at the end itself, with a ghost node beyond it whose value makes the central
/// difference s. With h the signed cell, that gives V_xx = 2 (neighbour - V - h s) / h^2.
/// </summary>
internal sealed class SlopeBoundary(Func<double, double> slope) : Boundary
{
    internal override EndRow Row(Coefficients at, double inward) => new(2 * at.Diffusion / (inward * inward), at.Rate);

    internal override double Source(Coefficients at, double inward, double time) =>
        slope(time) * (at.Drift - (2 * at.Diffusion / inward));
}

/// <summary>
/// V_xx = c V_x, with c either 0 or 1. The equation at the end then has first order, and its one-sided difference is
/// exact for the functions that meet the condition: lines in x, or in exp(x).
/// </summary>
/// <param name="curvaturePerSlope">The constant c.</param>
/// <param name="isFarAway">Whether the end lies too far out to reach the solution that is wanted.</param>
internal sealed class LinearBoundary(double curvaturePerSlope, bool isFarAway = false) : Boundary
{
    internal override bool KeepsSign => isFarAway;

    internal override EndRow Row(Coefficients at, double inward)
    {
        double speed = at.Drift + (curvaturePerSlope * at.Diffusion);
        double cell = curvaturePerSlope == 0 ? inward : Math.Exp(inward) - 1;
        return new(speed / cell, at.Rate);
    }
}
