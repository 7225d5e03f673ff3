using PdeBinaries.Markets;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>Delta and gamma from the solution around the spots, theta from the PDE itself, and vega and rho by bumps on the same grids.</summary>
internal sealed class TwoAssetGreeks
{
    /// <summary>A difference spans this fraction of the distance over which the value bends.</summary>
    private const double Fraction = 0.005;

    private readonly TwoAssetProblem problem;
    private readonly Pair step;

    public TwoAssetGreeks(TwoAssetProblem problem)
    {
        this.problem = problem;
        Pair centre = problem.LogSpots[0];
        step = new(SpotStep(powers => powers.First), SpotStep(powers => powers.Second));
        (Pair first, Pair second) = (new(step.First, 0), new(0, step.Second));

        // Differences magnify errors, and the semigroup gives two more digits for little.
        Problem = problem with
        {
            LogSpots = [centre, centre + first, centre - first, centre + second, centre - second, centre + step, centre - step],
            Judged = 1,
            Allowed = problem.Method().Steps ? problem.Allowed : problem.Allowed / 100,
        };
    }

    /// <summary>What must be solved: the spots, a step each way for each asset, then for both together.</summary>
    public TwoAssetProblem Problem { get; }

    public Greeks From(TwoAssetSolution solution)
    {
        (double[] v, MultiAssetMarket market) = (solution.Values, problem.Market);
        double[] steps = [step.First, step.Second], deltas = new double[2], gammas = new double[2], vegas = new double[2];
        double cross = (v[5] + v[6] + (2 * v[0]) - v[1] - v[2] - v[3] - v[4]) / (2 * step.First * step.Second);
        double theta = (market.Rate * v[0]) - (market.Correlation(0, 1) * market.Volatilities[0] * market.Volatilities[1] * cross);
        for (int asset = 0; asset < 2; asset++)
        {
            (double up, double down, double spot, double volatility) = (v[1 + (2 * asset)], v[2 + (2 * asset)], market.Spots[asset], market.Volatilities[asset]);

            // These differences in the log spot are exact for a value that is linear in the spot.
            double slope = (up - down) / (2 * Math.Sinh(steps[asset])), bend = ((up + down - (2 * v[0])) / Math.Pow(2 * Math.Sinh(steps[asset] / 2), 2)) - slope;
            (deltas[asset], gammas[asset]) = (slope / spot, bend / spot / spot);
            theta -= ((market.Rate - market.Yields[asset]) * slope) + (volatility * volatility * bend / 2);
            double bump = Math.Max(1e-6, Fraction * Math.Min(volatility, 0.5)), fall = Math.Min(bump, volatility);
            vegas[asset] = (solution.Revalue(market.ShiftVolatility(asset, bump)) - solution.Revalue(market.ShiftVolatility(asset, -fall))) / (bump + fall);
        }

        double shift = Math.Min(step.First, step.Second) / Math.Max(problem.Claim.PaymentDate, 1);
        double rho = (solution.Revalue(market.ShiftRate(shift)) - solution.Revalue(market.ShiftRate(-shift))) / (2 * shift);

        // Where the holder exercises, the value stands still and the PDE does not hold.
        bool exercised = problem.Claim.Exercise?.At(market.Spots[0], market.Spots[1]) is > 0 and double amount && Math.Abs(v[0] - amount) <= 1e-12 * (amount + market.Spots.Max());
        return new(deltas, gammas, exercised ? 0 : theta, vegas, rho);
    }

    private double SpotStep(Func<Pair, double> power)
    {
        Coordinates frame = Coordinates.Of(problem.Market, problem.LogSpots[0]);
        double Bend(Condition condition) =>
            Math.Max(frame.Volatility(condition.Powers) * Math.Sqrt(condition.Date), Math.Abs(frame.Region(condition).Offset) / 8) / Math.Abs(power(condition.Powers));
        double shortest = problem.Claim.Conditions.Where(condition => power(condition.Powers) != 0 && frame.Volatility(condition.Powers) * condition.Date > 0).Select(Bend).DefaultIfEmpty(0.02).Min();
        return Fraction * Math.Clamp(shortest, 1e-4, 0.5);
    }
}
