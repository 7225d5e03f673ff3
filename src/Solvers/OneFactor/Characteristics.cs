using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The PDE's limit without diffusion, solved along its characteristic. With a little volatility, paths started well to
/// either side show whether the noise can matter: their differences bound a kink or a jump between them.
/// </summary>
internal sealed class Characteristics(OneFactorSolver solver) : OneFactorSolution
{
    /// <summary>The step in log-price of the differences that give the slope and the curvature.</summary>
    private const double DifferenceStep = 1e-4;

    private readonly double deviation = solver.Problem.Dynamics.Deviation();

    public static bool Suits(ClaimProblem problem) =>
        problem.Claim.Horizon > 0 && problem.Dynamics.Deviation() <= ErrorConstants.SmallDeviation;

    public override LocalValue At(double x)
    {
        var path = new ForwardPath(solver.Problem, x);
        double value = path.Value();

        // The side that bends less gives the derivatives, in case a jump lies on the other.
        Parabola above = OneSided(x, value, DifferenceStep);
        Parabola below = OneSided(x, value, -DifferenceStep);
        Parabola quiet = Math.Abs(above.Curvature) <= Math.Abs(below.Curvature) ? above : below;
        double theta = path.Waits() ? solver.Problem.Dynamics.Today(x).Theta(value, quiet.Slope, curvature: 0) : 0;
        return new(value, quiet.Slope, quiet.Curvature, theta, Error(x, value));
    }

    public override double? Change(ClaimProblem bumped, double x) => new ForwardPath(bumped, x).Value() - Value(x);

    private double Value(double x) => new ForwardPath(solver.Problem, x).Value();

    private Parabola OneSided(double x, double value, double step) =>
        Lagrange.AtFirst([0, step, 2 * step], [value, Value(x + step), Value(x + (2 * step))]);

    private double Error(double x, double value)
    {
        double largest = solver.Domain.Largest;
        if (deviation > ErrorConstants.SmallDeviation)
        {
            // No grid fitted the work limit, and this path says little about the others.
            return Math.Abs(value) + largest;
        }

        double rounding = ErrorConstants.Rounding * largest;
        if (deviation == 0)
        {
            return rounding;
        }

        // The even part shows a kink or a jump to one side, and the odd part a jump at the point itself.
        double spread = ErrorConstants.PathDeviations * deviation;
        double below = Value(x - spread);
        double above = Value(x + spread);
        double innerRise = Value(x + (spread / 2)) - Value(x - (spread / 2));
        return rounding + Math.Abs(above - (2 * value) + below) + Math.Abs(above - below - (2 * innerRise));
    }
}
