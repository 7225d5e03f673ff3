using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Solves on finer and finer grids, extrapolates, and judges the error from the last three results, never from two.</summary>
internal static class TwoAssetRefinement
{
    /// <summary>The limits of one grid, in the units of <see cref="Cost"/>.</summary>
    public const double MostWork = 4e9, MostBytes = 1.1e8;

    /// <summary>Rounding, as a fraction of the claim's bound.</summary>
    private const double Rounding = 2e-14;

    public static bool Affords(Cost cost, double mostWork = MostWork) => cost.Work <= mostWork && cost.Bytes <= MostBytes;

    public static TwoAssetSolution Run(TwoAssetProblem problem, double mostWork = MostWork)
    {
        Method method = problem.Method();
        var solver = new TiledSolver(problem.Claim, problem.Market, problem.LogSpots, method);
        double[] bounds = problem.Bounds(), errors = [];
        List<Level> levels = [];
        foreach (double density in method.Densities)
        {
            var resolution = new GridDensity(density);
            Cost cost = solver.Cost(resolution);
            if (levels.Count > 0 && !Affords(cost, mostWork))
            {
                break;
            }

            Reading[] raw = solver.Solve(resolution);
            double[] best = [.. raw.Select((reading, i) => levels is [.., Level last] ? Extrapolate(method, last.Density, last.Raw[i].Value, density, reading.Value) : reading.Value)];
            levels.Add(new(density, cost.Work, raw, best));
            errors = [.. bounds.Select((bound, i) => Error(method, levels, i, bound))];
            if (errors.Take(problem.Judged).All(error => error <= problem.Allowed))
            {
                break;
            }
        }

        // A grid far too coarse can give anything, but the value is never beyond its bound.
        double[] values = [.. levels[^1].Best.Select((value, i) => double.IsFinite(value) ? Math.Clamp(value, -bounds[i], bounds[i]) : 0)];
        errors = [.. errors.Select((error, i) => double.MinNumber(error, Math.Abs(values[i]) + bounds[i]))];

        // Bumps need less accuracy than the price, so they stop short of the dearest grids.
        int fine = Math.Max(Math.Min(2, levels.Count - 1), levels.FindLastIndex(level => level.Work <= mostWork / 16));
        return new(values, errors, market => Revalue(problem, market, method, levels[Math.Max(0, fine - 1)].Density, levels[fine].Density));
    }

    private static double Revalue(TwoAssetProblem problem, MultiAssetMarket market, Method method, double coarse, double fine)
    {
        var solver = new TiledSolver(problem.Claim, market, problem.LogSpots[..1], method);
        double value = solver.Solve(new(fine))[0].Value;
        return method.Steps && coarse < fine ? Extrapolate(method, coarse, solver.Solve(new(coarse))[0].Value, fine, value) : value;
    }

    /// <summary>Removes the second-order error of stepping. The semigroup has none.</summary>
    private static double Extrapolate(Method method, double coarseDensity, double coarse, double fineDensity, double fine) =>
        method.Steps ? fine + ((fine - coarse) / (Math.Pow(fineDensity / coarseDensity, 2) - 1)) : fine;

    private static double Error(Method method, List<Level> levels, int spot, double bound)
    {
        if (levels.Count < (method.Steps ? 4 : 3))
        {
            return double.PositiveInfinity;
        }

        double last = Math.Abs(levels[^1].Best[spot] - levels[^2].Best[spot]), before = Math.Abs(levels[^2].Best[spot] - levels[^3].Best[spot]);
        double correction = Math.Abs(levels[^1].Best[spot] - levels[^1].Raw[spot].Value);

        // The change before the last, shrunk by less than the method's order would shrink it, guards against a lucky
        // agreement. An irregular error may be only first order, which leaves 2.5 times the last change, and part of it
        // is noise that extrapolation cannot remove.
        double change = !method.Steps ? Math.Max(last, before / 4)
            : method.IsRegular ? Math.Max(1.5 * last, before / 2)
            : Math.Max(Math.Max(2.5 * last, before), correction / 4);
        return change + levels[^1].Raw[spot].Doubt + (bound * (method.Truncation + Rounding));
    }

    private sealed record Level(double Density, double Work, Reading[] Raw, double[] Best);
}
