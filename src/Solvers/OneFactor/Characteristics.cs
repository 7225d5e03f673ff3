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

    /// <summary>The two sides' slopes differ by less than this share of the size where there is no kink.</summary>
    private const double SmoothSlopeGap = 1e-5;

    private readonly double deviation = solver.Problem.Dynamics.Deviation();

    public static bool Suits(ClaimProblem problem) =>
        !problem.HasOwnEquation
        && problem.Claim.Horizon > 0
        && problem.Dynamics.Deviation() <= ErrorConstants.SmallDeviation;

    public override LocalValue At(double x) => Derivatives(x) with { Error = Error(x, Value(x)) };

    /// <summary>On a kink any added noise matters, so no path can give the change that a bump makes.</summary>
    public override (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
    {
        LocalValue local = Derivatives(0);
        double largest = solver.Domain.Largest;
        bool isSmooth = local.SlopeError <= SmoothSlopeGap * largest && deviation <= ErrorConstants.SmallDeviation;
        double Change(ClaimProblem bumped) => isSmooth ? new ForwardPath(bumped, 0).Value() - local.Value : double.NaN;

        var reading = new GridAtSpot(local, Change, largest, ErrorConstants.RoundingOfChange * largest);
        (double value, double error) = quantity.Read(reading);

        // The noise that the path leaves out changes a smooth value by its variance times the cash gamma.
        double ofNoise = deviation * deviation * (Math.Abs(local.Curvature - local.Slope) + local.CurvatureError);
        double ofNearbyKinks = deviation > ErrorConstants.SmallDeviation ? Error(0, local.Value) : 0;
        return (value, error + ((ofNoise + ofNearbyKinks) * quantity.Gain(1)));
    }

    /// <summary>The derivatives and their errors, from the two sides of a point.</summary>
    private LocalValue Derivatives(double x)
    {
        var path = new ForwardPath(solver.Problem, x);
        double value = path.Value();
        double step = Math.Max(
            DifferenceStep,
            ErrorConstants.PathDeviations * Math.Min(deviation, ErrorConstants.SmallDeviation)
        );
        Parabola above = OneSided(x, value, step);
        Parabola below = OneSided(x, value, -step);
        double slopeGap = Math.Abs(above.Slope - below.Slope);
        double curvatureGap = Math.Abs(above.Curvature - below.Curvature);

        // A side that bends sharply has a jump or a kink within it, so the other stands. On a kink both count.
        Parabola quiet = Math.Abs(above.Curvature) <= Math.Abs(below.Curvature) ? above : below;
        bool isOnKink = curvatureGap * step < slopeGap / 2 && slopeGap > SmoothSlopeGap * solver.Domain.Largest;
        double slope = isOnKink ? (above.Slope + below.Slope) / 2 : quiet.Slope;
        double curvature = isOnKink ? (above.Curvature + below.Curvature) / 2 : quiet.Curvature;

        // A one-sided parabola errs by about its step times the next derivative.
        double rounding = 4 * ErrorConstants.RoundingOfChange * solver.Domain.Largest;
        double slopeError = slopeGap + (rounding / step) + (step * step * Math.Abs(curvature));
        double curvatureError = curvatureGap + (slopeGap / step) + (rounding / (step * step));
        double theta = path.Waits() ? solver.Problem.Dynamics.Today(x).Theta(value, slope, curvature) : 0;
        return new(value, slope, curvature, theta, SlopeError: slopeError, CurvatureError: curvatureError);
    }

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

        // A wall hides the noise from paths that the drift holds against it.
        double ofWall = solver.Problem.Dynamics.Wall is null ? 0 : deviation * largest;
        return rounding + ofWall + Math.Abs(above - (2 * value) + below) + Math.Abs(above - below - (2 * innerRise));
    }
}
