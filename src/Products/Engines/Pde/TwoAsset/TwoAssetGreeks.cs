using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>
/// Says how to read each Greek from one grid: delta and gamma from its values around the spots, theta from the PDE
/// itself, and vega and the rhos by bumps on grids of the same spacing. The solution refines each and judges its error.
/// </summary>
internal sealed class TwoAssetGreeks
{
    /// <summary>A difference spans this share of the distance over which the value bends.</summary>
    private const double ShareOfBend = 0.01;

    /// <summary>On a stepped grid it keeps within half a cell, so that all its points share one polynomial.</summary>
    private const double SteppedShareOfBend = 0.001;

    // That distance, in log-price or in volatility: where nothing sets it, and its limits.
    private const double UsualBend = 0.02;
    private const double ShortestBend = 1e-4;
    private const double LongestBend = 0.5;

    /// <summary>A condition this many standard deviations away leaves no trace.</summary>
    private const double UnseenDeviations = 8;

    /// <summary>
    /// Each derivative of a grid's error is taken to be up to this many times the last, over its scale.
    /// </summary>
    private const double Sharpness = 3;

    /// <summary>Differences magnify errors, and the semigroup gives two more digits for little.</summary>
    public const double SemigroupTightening = 100;

    private const double Rounding = 1e-12;

    /// <summary>The bumps of each direction, in steps. The directions are each asset, and both together.</summary>
    private static readonly int[] Stencil = [-2, -1, 1, 2];

    private readonly MultiAssetMarket market;
    private readonly TwoAssetClaim claim;
    private readonly GreekAim aim;
    private readonly Bump bump;
    private readonly double[] bends;
    private readonly double step;

    public TwoAssetGreeks(TwoAssetProblem problem, GreekAim aim)
    {
        this.aim = aim;
        market = problem.Market;
        claim = problem.Claim;
        double size = Math.Max(problem.ValueBounds()[0], double.Epsilon);
        bump = new(ErrorConstants.TwoAssetRounding * size, size);
        bool takesSteps = problem.Method().TakesSteps;
        step = takesSteps ? SteppedShareOfBend : ShareOfBend;
        Pair centre = problem.LogSpots[0];
        var coordinates = Coordinates.Of(market, claim.Life, centre);
        bends = [Bend(coordinates, asset: 0), Bend(coordinates, asset: 1)];
        Pair first = bends[0] * Pair.Unit(0);
        Pair second = bends[1] * Pair.Unit(1);
        IEnumerable<Pair> around =
            from direction in (Pair[])[first, second, first + second]
            from steps in Stencil
            select centre + (steps * step * direction);
        Problem = problem with
        {
            LogSpots = [centre, .. around],
            JudgedSpots = 1,
            Allowed = takesSteps ? problem.Allowed : problem.Allowed / SemigroupTightening,
        };
    }

    /// <summary>What must be solved: the spots, then the stencil of each direction.</summary>
    public TwoAssetProblem Problem { get; }

    public Greeks From(TwoAssetSolution solution)
    {
        Greek Measure(Func<GridValues, Greek> read, Func<double, double> gain, bool needsSolves = false)
        {
            (double, double) Read(GridValues grid)
            {
                Greek greek = read(grid);
                return (greek.Value, greek.Error);
            }

            (double value, double error) = solution.Measure(new(Read, aim.Allowed, gain) { NeedsSolves = needsSolves });
            return new(value, error);
        }

        Greek OfInput(Func<double, MultiAssetMarket> shift, double scale) =>
            Measure(
                grid => bump.Slope(amount => grid.Change(shift(amount)), scale, aim),
                share => Sharpness / (share * scale),
                needsSolves: true
            );

        AssetGreeks OfAsset(int asset)
        {
            double spot = market.Spots[asset];
            double Gain(double share) => Sharpness / (share * bends[asset]);
            Greek cashGamma = Measure(grid => CashGamma(grid, asset), share => Gain(share) * Gain(share));
            Greek cashDelta = Measure(grid => InLogSpot(grid, asset).Slope, Gain);
            double volatilityScale = Math.Clamp(market.Volatilities[asset], ShortestBend, LongestBend);
            return new(
                1 / spot * cashDelta,
                1 / spot / spot * cashGamma,
                OfInput(amount => market.ShiftVolatility(asset, amount), volatilityScale),
                OfInput(amount => market.ShiftYield(asset, amount), RateScale)
            );
        }

        double life = Math.Max(claim.PaymentDate, ShortestBend);
        bool hasExpired = claim.PaymentDate == 0;
        Greek theta = hasExpired ? default : Measure(Theta, share => Sharpness * Sharpness / (share * life));
        return new([OfAsset(0), OfAsset(1)], theta, OfInput(market.ShiftRate, RateScale));
    }

    private double RateScale => Math.Min(bends.Min() / Math.Max(claim.PaymentDate, ShortestBend), 1);

    /// <summary>The derivatives along one direction, per unit of its bend.</summary>
    private (Greek Slope, Greek Curvature) Along(GridValues grid, int direction)
    {
        double Change(double size)
        {
            int steps = (int)Math.Round(size / step);
            return grid.Values[1 + (direction * Stencil.Length) + Array.IndexOf(Stencil, steps)] - grid.Values[0];
        }

        return CentralDifferences.Of(Change, step, bump.Noise);
    }

    private (Greek Slope, Greek Curvature) InLogSpot(GridValues grid, int asset)
    {
        (Greek slope, Greek curvature) = Along(grid, asset);
        return (1 / bends[asset] * slope, 1 / bends[asset] / bends[asset] * curvature);
    }

    private Greek CashGamma(GridValues grid, int asset)
    {
        (Greek slope, Greek curvature) = InLogSpot(grid, asset);
        return curvature - slope;
    }

    /// <summary>Where the holder exercises, the value stands still and the PDE does not hold.</summary>
    private Greek Theta(GridValues grid)
    {
        if (IsExercised(grid.Values[0]))
        {
            return default;
        }

        Greek mixed = Along(grid, direction: 2).Curvature - Along(grid, 0).Curvature - Along(grid, 1).Curvature;
        double covariance = market.Correlation(0, 1) * market.Volatilities[0] * market.Volatilities[1];
        Greek theta = new Greek(market.Rate * grid.Values[0]) - (covariance / (2 * bends[0] * bends[1]) * mixed);
        for (int asset = 0; asset < 2; asset++)
        {
            double variance = market.Volatilities[asset] * market.Volatilities[asset];
            theta -= (market.Rate - market.Yields[asset]) * InLogSpot(grid, asset).Slope;
            theta -= variance / 2 * CashGamma(grid, asset);
        }

        return theta;
    }

    private bool IsExercised(double value)
    {
        double amount = claim.Exercise?.At(market.Spots[0], market.Spots[1]) ?? 0;
        return amount > 0 && Math.Abs(value - amount) <= Rounding * (amount + market.Spots.Max());
    }

    /// <summary>The shortest distance in one asset's log spot over which any condition on it bends the value.</summary>
    private double Bend(Coordinates coordinates, int asset)
    {
        List<double> each = [];
        foreach (Condition condition in claim.Conditions)
        {
            double power = Math.Abs(condition.Powers.Dot(Pair.Unit(asset)));
            double deviation = coordinates.Volatility(condition.Powers) * Math.Sqrt(condition.Date);
            double distance = Math.Abs(coordinates.Region(condition).Offset);
            double bend = Math.Max(deviation, distance / UnseenDeviations);
            if (power > 0 && bend > 0)
            {
                each.Add(bend / power);
            }
        }

        return Math.Clamp(each.DefaultIfEmpty(UsualBend).Min(), ShortestBend, LongestBend);
    }
}
