using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Solves a problem on ever denser grids, which its <see cref="LadderErrorModel"/> then judges.</summary>
internal sealed class DensityLadder
{
    // The limits of one grid, in the units of GridCost.
    public const double MostWork = 4e9;
    private const double MostBytes = 1.1e8;

    // Greeks keep to grids of these shares of the work limit, once they have enough for an error bar.
    private const double WorkShareOfGreek = 1.0 / 2;
    private const double WorkShareOfBump = 1.0 / 16;

    private readonly TwoAssetProblem problem;
    private readonly double mostWork;
    private readonly TwoAssetMethod method;
    private readonly double[] bounds;
    private readonly TiledSolver solver;
    private readonly List<(double Density, SpotReading[] Readings, GridValues Grid)> rungs = [];

    private DensityLadder(TwoAssetProblem problem, double mostWork)
    {
        this.problem = problem;
        this.mostWork = mostWork;
        method = problem.Method();
        bounds = problem.ValueBounds();
        solver = new(problem.Claim, problem.Market, problem.LogSpots, method);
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

        return new(values, errors, ladder.Measure, last.Shortfall);
    }

    private IEnumerable<Attempt<(double Value, double Error)[]>> Climb()
    {
        while (TryAddRung(mostWork))
        {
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

    /// <summary>Solves the next grid, if there is one within a limit of work. The first is always solved.</summary>
    private bool TryAddRung(double limit)
    {
        if (rungs.Count == method.Densities.Length || (rungs.Count > 0 && !IsWithin(rungs.Count, limit)))
        {
            return false;
        }

        double density = method.Densities[rungs.Count];
        SpotReading[] readings = solver.Solve(new(density), WorkMeter.Unlimited());
        double[] values = Array.ConvertAll(readings, reading => reading.Value);
        rungs.Add((density, readings, problem.GridOf(values, method, new(density))));
        return true;
    }

    private bool IsWithin(int rung, double limit) => Affords(solver.Cost(new(method.Densities[rung])), limit);

    private (double Value, double Error) Measure(Quantity<GridValues> quantity) => quantity.Refine(Estimates(quantity));

    /// <summary>A quantity's own ladder. With too few rungs to judge it, its error is as large as it can be.</summary>
    private IEnumerable<(double Value, double Error)> Estimates(Quantity<GridValues> quantity)
    {
        LadderErrorModel model = method.ErrorModel;
        double limit = mostWork * (quantity.NeedsSolves ? WorkShareOfBump : WorkShareOfGreek);
        int fewest = quantity.NeedsSolves ? Math.Min(model.FewestRungs, rungs.Count) : rungs.Count;
        List<Rung> readings = [];
        bool HasNext() =>
            readings.Count < fewest
            || (readings.Count < rungs.Count ? IsWithin(readings.Count, limit) : TryAddRung(limit));

        while (HasNext())
        {
            (double density, SpotReading[] atSpots, GridValues grid) = rungs[readings.Count];
            (double value, double ofReading) = quantity.Read(grid);
            readings.Add(new(density, value));
            if (readings.Count < fewest)
            {
                continue;
            }

            (double best, double ofLadder) = model.BestWithError([.. readings]);
            double gain = quantity.Gain(1);
            double ofTruncation = ErrorConstants.ShareOfNeglected * bounds[0] * method.Truncation * gain;
            double ofHidden = atSpots[0].HiddenError * quantity.Gain(method.TakesSteps ? 1 / density : 1);
            double error = ofLadder + ofReading + ofTruncation + ofHidden;
            yield return (best, double.MinNumber(error, Math.Abs(best) + ofReading + (bounds[0] * gain)));
        }
    }
}
