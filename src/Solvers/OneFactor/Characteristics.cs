namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The PDE's limit without diffusion, solved along its characteristic. With a little volatility, paths started well to
/// either side show whether the noise can matter: their second difference bounds a kink or a jump between them.
/// </summary>
internal sealed class Characteristics(OneFactorSolver solver) : OneFactorSolution
{
    private const double Deviations = 7;
    private const double SmallDeviation = 2e-4;

    private readonly double deviation = Deviation(solver.Problem.Dynamics);

    public static bool Suits(OneFactorSolver solver) => solver.Problem.Claim.Horizon > 0 && Deviation(solver.Problem.Dynamics) <= SmallDeviation;

    public override LocalValue At(double x)
    {
        const double Step = 1e-4;
        double Value(double at) => new ForwardPath(solver.Problem, at).Value();
        double value = Value(x), spread = Deviations * deviation, error = 1e-13 * solver.Domain.Largest;
        if (deviation > SmallDeviation)
        {
            // No grid fitted the work limit, and this path says little about the others.
            error = Math.Abs(value) + solver.Domain.Largest;
        }
        else if (deviation > 0)
        {
            double below = Value(x - spread), above = Value(x + spread);
            error += Math.Abs(above - (2 * value) + below) + Math.Abs(above - below - (2 * (Value(x + (spread / 2)) - Value(x - (spread / 2)))));
        }

        // The quieter side gives the derivatives, in case a jump lies on the other.
        (double Slope, double Curvature) Side(double step)
        {
            double near = Value(x + step), far = Value(x + (2 * step));
            return (((4 * near) - (3 * value) - far) / (2 * step), (value - (2 * near) + far) / (step * step));
        }

        (double Slope, double Curvature) up = Side(Step), down = Side(-Step), quiet = Math.Abs(up.Curvature) <= Math.Abs(down.Curvature) ? up : down;
        Coefficients now = solver.Problem.Dynamics.At(x, 0, solver.Problem.Dynamics.Escrow(0));
        bool waits = new ForwardPath(solver.Problem, x).Waits();
        return new(value, quiet.Slope, quiet.Curvature, waits ? (now.Rate * value) - (now.Drift * quiet.Slope) : 0, error);
    }

    public override double? Sensitivity(ClaimProblem bumped, double x) => new ForwardPath(bumped, x).Value() - new ForwardPath(solver.Problem, x).Value();

    private static double Deviation(Dynamics dynamics) => dynamics.Market.LocalVolatility is null
        ? Math.Sqrt(dynamics.Market.Variance.Integral(0, dynamics.Horizon))
        : Math.Sqrt(Enumerable.Range(0, 64).Average(i => Largest(dynamics, (i + 0.5) / 64 * dynamics.Horizon)) * dynamics.Horizon);

    private static double Largest(Dynamics dynamics, double time) =>
        2 * Math.Max(dynamics.At(0, time, 0).Diffusion, dynamics.At(dynamics.Market.Rate.Integral(0, time) - dynamics.Market.Yield.Integral(0, time), time, 0).Diffusion);
}
