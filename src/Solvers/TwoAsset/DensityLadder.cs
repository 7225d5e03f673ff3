using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Solves a problem on ever denser grids, which its <see cref="LadderErrorModel"/> then judges.</summary>
internal sealed class DensityLadder
{
    // The limits of one grid, in the units of GridCost.
    public const double MostWork = 4e9;
    private const double MostBytes = 1.1e8;

    /// <summary>
    /// Bumps need less accuracy than the price, so they keep to grids of this share of the work limit.
    /// </summary>
    private const double WorkShareOfBump = 1.0 / 16;

    /// <summary>But they take at least this many rungs.</summary>
    private const int FewestRungsOfBump = 3;

    private readonly TwoAssetProblem problem;
    private readonly double mostWork;
    private readonly TwoAssetMethod method;
    private readonly double[] bounds;
    private readonly List<(double Density, double Work, SpotReading[] Readings)> rungs = [];

    private DensityLadder(TwoAssetProblem problem, double mostWork)
    {
        this.problem = problem;
        this.mostWork = mostWork;
        method = problem.Method();
        bounds = problem.ValueBounds();
    }

    public static bool Affords(GridCost cost, double mostWork = MostWork) =>
        cost.Work <= mostWork && cost.Bytes <= MostBytes;

    public static TwoAssetSolution Refine(TwoAssetProblem problem, double mostWork = MostWork)
    {
        var ladder = new DensityLadder(problem, mostWork);

        // The coarsest grid is solved whatever it costs, so there is always an attempt.
        Attempt<(double Value, double Error)[]> last = Refiner
            .Refine(ladder.Climb(), problem.Allowed, Fallback.Latest)!
            .Value;

        // A grid far too coarse can give anything, but no value is beyond its bound.
        double[] values = new double[ladder.bounds.Length];
        double[] errors = new double[values.Length];
        for (int spot = 0; spot < values.Length; spot++)
        {
            (double value, double error) = last.Result[spot];
            double bound = ladder.bounds[spot];
            values[spot] = double.IsFinite(value) ? Math.Clamp(value, -bound, bound) : 0;
            errors[spot] = double.MinNumber(error, Math.Abs(values[spot]) + bound);
        }

        return new(values, errors, ladder.Revalue, last.Shortfall);
    }

    private IEnumerable<Attempt<(double Value, double Error)[]>> Climb()
    {
        var solver = new TiledSolver(problem.Claim, problem.Market, problem.LogSpots, method);
        foreach (double density in method.Densities)
        {
            GridCost cost = solver.Cost(new(density));
            if (rungs.Count > 0 && !Affords(cost, mostWork))
            {
                yield break;
            }

            rungs.Add((density, cost.Work, solver.Solve(new(density), WorkMeter.Unlimited())));
            (double Value, double Error)[] judged = [.. Enumerable.Range(0, bounds.Length).Select(Judge)];
            yield return new(judged, judged.Take(problem.JudgedSpots).Select(spot => spot.Error).Aggregate(Math.Max));
        }
    }

    private (double Value, double Error) Judge(int spot)
    {
        Span<Rung> values = stackalloc Rung[rungs.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = new(rungs[i].Density, rungs[i].Readings[spot].Value);
        }

        (double best, double ofLadder) = method.ErrorModel.BestWithError(values);
        double ofTruncationAndRounding = bounds[spot] * (method.Truncation + ErrorConstants.TwoAssetRounding);
        return (best, ofLadder + rungs[^1].Readings[spot].HiddenError + ofTruncationAndRounding);
    }

    private double Revalue(MultiAssetMarket market)
    {
        int cheapRungs = rungs.FindLastIndex(rung => rung.Work <= WorkShareOfBump * mostWork) + 1;
        int used = Math.Max(Math.Min(FewestRungsOfBump, rungs.Count), cheapRungs);
        Extrapolation extrapolation = method.ErrorModel.Best;
        Rung[] values =
        [
            .. rungs
                .Take(used)
                .TakeLast(extrapolation.Height)
                .Select(rung => new Rung(rung.Density, problem.FirstSpotIn(market, method, new(rung.Density)))),
        ];
        return extrapolation.Of(values);
    }
}
