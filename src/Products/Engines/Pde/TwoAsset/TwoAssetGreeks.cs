using PdeBinaries.Markets;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>
/// Delta and gamma from the solution around the spots, theta from the PDE itself, and vega and rho by bumps on grids of
/// the same spacing.
/// </summary>
internal sealed class TwoAssetGreeks
{
    /// <summary>A difference spans this share of the distance over which the value bends.</summary>
    private const double ShareOfBend = 0.005;

    // That distance, in log-price or in volatility: where nothing sets it, and its limits.
    private const double UsualBend = 0.02;
    private const double ShortestBend = 1e-4;
    private const double LongestBend = 0.5;
    private const double LeastVolatilityBump = 1e-6;

    /// <summary>A condition this many standard deviations away leaves no trace.</summary>
    private const double UnseenDeviations = 8;

    /// <summary>Differences magnify errors, and the semigroup gives two more digits for little.</summary>
    private const double SemigroupTightening = 100;

    private const double Rounding = 1e-12;

    private readonly MultiAssetMarket market;
    private readonly TwoAssetClaim claim;
    private readonly double[] steps;

    public TwoAssetGreeks(TwoAssetProblem problem)
    {
        market = problem.Market;
        claim = problem.Claim;
        Pair centre = problem.LogSpots[0];
        var coordinates = Coordinates.Of(market, centre);
        steps = [SpotStep(coordinates, asset: 0), SpotStep(coordinates, asset: 1)];
        Pair first = steps[0] * Pair.Unit(0);
        Pair second = steps[1] * Pair.Unit(1);
        Pair both = first + second;
        Problem = problem with
        {
            LogSpots =
            [
                centre,
                centre + first,
                centre - first,
                centre + second,
                centre - second,
                centre + both,
                centre - both,
            ],
            JudgedSpots = 1,
            Allowed = problem.Method().TakesSteps ? problem.Allowed : problem.Allowed / SemigroupTightening,
        };
    }

    /// <summary>What must be solved: the spots, a step each way for each asset, then for both together.</summary>
    public TwoAssetProblem Problem { get; }

    public Greeks From(TwoAssetSolution solution)
    {
        double value = solution.Values[0];
        (double Up, double Down) Changes(int pair) =>
            (solution.Values[(2 * pair) + 1] - value, solution.Values[(2 * pair) + 2] - value);
        double SecondDifference(int pair) => Changes(pair).Up + Changes(pair).Down;

        double cross = (SecondDifference(2) - SecondDifference(0) - SecondDifference(1)) / (2 * steps[0] * steps[1]);
        double covariance = market.Correlation(0, 1) * market.Volatilities[0] * market.Volatilities[1];
        double theta = (market.Rate * value) - (covariance * cross);
        double[] deltas = new double[2];
        double[] gammas = new double[2];
        for (int asset = 0; asset < 2; asset++)
        {
            // These differences in the log spot are exact for a value that is linear in the spot.
            double step = steps[asset];
            double cashDelta = (Changes(asset).Up - Changes(asset).Down) / (2 * Math.Sinh(step));
            double cashGamma = (SecondDifference(asset) / Math.Pow(2 * Math.Sinh(step / 2), 2)) - cashDelta;
            double spot = market.Spots[asset];
            double variance = market.Volatilities[asset] * market.Volatilities[asset];
            deltas[asset] = cashDelta / spot;
            gammas[asset] = cashGamma / spot / spot;
            theta -= ((market.Rate - market.Yields[asset]) * cashDelta) + (variance * cashGamma / 2);
        }

        // Where the holder exercises, the value stands still and the PDE does not hold.
        double[] vegas = [Vega(solution, asset: 0), Vega(solution, asset: 1)];
        return new(deltas, gammas, IsExercised(value) ? 0 : theta, vegas, Rho(solution));
    }

    private bool IsExercised(double value)
    {
        double amount = claim.Exercise?.At(market.Spots[0], market.Spots[1]) ?? 0;
        return amount > 0 && Math.Abs(value - amount) <= Rounding * (amount + market.Spots.Max());
    }

    private double Vega(TwoAssetSolution solution, int asset)
    {
        double volatility = market.Volatilities[asset];
        double up = Math.Max(LeastVolatilityBump, ShareOfBend * Math.Min(volatility, LongestBend));
        return Bump.Central(
            size => solution.Revalue(market.ShiftVolatility(asset, size)),
            up,
            Math.Min(up, volatility)
        );
    }

    private double Rho(TwoAssetSolution solution)
    {
        double bump = steps.Min() / Math.Max(claim.PaymentDate, 1);
        return Bump.Central(size => solution.Revalue(market.ShiftRate(size)), bump, bump);
    }

    /// <summary>A step in one asset's log spot that is small beside the bend of every condition on it.</summary>
    private double SpotStep(Coordinates coordinates, int asset)
    {
        List<double> bends = [];
        foreach (Condition condition in claim.Conditions)
        {
            double power = Math.Abs(condition.Powers.Dot(Pair.Unit(asset)));
            double deviation = coordinates.Volatility(condition.Powers) * Math.Sqrt(condition.Date);
            if (power > 0 && deviation > 0)
            {
                double distance = Math.Abs(coordinates.Region(condition).Offset);
                bends.Add(Math.Max(deviation, distance / UnseenDeviations) / power);
            }
        }

        return ShareOfBend * Math.Clamp(bends.DefaultIfEmpty(UsualBend).Min(), ShortestBend, LongestBend);
    }
}
