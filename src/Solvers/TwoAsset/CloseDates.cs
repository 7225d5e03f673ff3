namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Prices a claim whose dates are too close for any affordable grid to see between them. Its value is smooth in the square
/// root of the gaps, so it is interpolated between the claim with those gaps closed and claims with them widened. Where
/// there is no room to widen them they are only closed, and the chance that this changes an outcome joins the error.
/// </summary>
internal static class CloseDates
{
    /// <summary>The shortest gaps, as fractions of their dates, that the semigroup and a stepped grid resolve with ease.</summary>
    private const double Resolved = 1.0 / 500, ResolvedBySteps = 1.0 / 2500;

    /// <summary>The densities of the semigroup that meet a usual tolerance, and that give an error estimate at all.</summary>
    private const double Ample = 5, Least = 3.2;

    /// <summary>The square roots of the widened gaps, in units of the first that is resolved.</summary>
    private static readonly double[] Widenings = [0, 1, 1.25, 1.5, 1.8, 2.1, 2.5];

    public static TwoAssetSolution Solve(TwoAssetProblem problem)
    {
        double[] dates = [.. problem.Claim.Conditions.Select(condition => condition.Date).Where(date => date > 0).Distinct().Order()];
        if (dates.Length < 2)
        {
            return TwoAssetRefinement.Run(problem);
        }

        if (problem.Method().Steps)
        {
            return Closed(problem, Merged(problem.Claim, dates, ResolvedBySteps));
        }

        if (Affords(problem, Ample))
        {
            return TwoAssetRefinement.Run(problem);
        }

        if (Interpolated(problem, dates) is { } interpolated)
        {
            return interpolated;
        }

        Dictionary<double, double> moves = [];
        for (double gap = 1e-12; gap < 4 && !Affords(Moved(problem, moves), Least); gap *= 4)
        {
            moves = Merged(problem.Claim, dates, gap);
        }

        return Closed(problem, moves);
    }

    private static bool Affords(TwoAssetProblem problem, double density) =>
        TwoAssetRefinement.Affords(new TiledSolver(problem.Claim, problem.Market, problem.LogSpots, problem.Method()).Cost(new(density)));

    private static TwoAssetProblem Moved(TwoAssetProblem problem, Dictionary<double, double> moves) => problem with
    {
        Claim = problem.Claim with { Survival = Array.ConvertAll(problem.Claim.Survival, condition => condition with { Date = moves.GetValueOrDefault(condition.Date, condition.Date) }) },
    };

    /// <summary>Moves each date onto a later one that is within a fraction of it.</summary>
    private static Dictionary<double, double> Merged(TwoAssetClaim claim, double[] dates, double fraction)
    {
        Dictionary<double, double> moves = [];

        // Under early exercise a look at expiry has no effect, so nothing may move there.
        double anchor = double.PositiveInfinity;
        foreach (double date in dates.Where(date => claim.Exercise is null || date < claim.FixingDate).Reverse())
        {
            if (date > anchor * (1 - Math.Min(fraction, 0.99)))
            {
                moves[date] = anchor;
            }
            else
            {
                anchor = date;
            }
        }

        return moves;
    }

    private static TwoAssetSolution Closed(TwoAssetProblem problem, Dictionary<double, double> moves)
    {
        TwoAssetSolution solution = TwoAssetRefinement.Run(Moved(problem, moves));
        double[] bounds = problem.Bounds();
        double chance = Crossing(problem, moves);
        return solution with { Errors = [.. solution.Errors.Select((error, i) => Math.Min(error + (chance * bounds[i]), Math.Abs(solution.Values[i]) + bounds[i]))] };
    }

    /// <summary>A bound on the chance, from any of the spots, that some condition reads differently on its new date.</summary>
    private static double Crossing(TwoAssetProblem problem, Dictionary<double, double> moves)
    {
        Coordinates market = Coordinates.Of(problem.Market, default);
        double Chance(Coordinates frame, Condition condition, double later)
        {
            double volatility = frame.Volatility(condition.Powers), gap = later - condition.Date;
            if (volatility == 0)
            {
                return frame.Region(condition) == frame.Region(condition with { Date = later }) ? 0 : 1;
            }

            // The mean move, in standard deviations of a year, is at most the drift's plus the diffusion's.
            double drift = gap * ((Math.Abs(frame.Drift(condition.Powers)) / volatility) + problem.Claim.Legs.Max(leg => frame.Volatility(leg.Powers)));
            return Unresolved.Near(problem.Claim, frame, [default], condition, drift + Math.Sqrt(2 * gap / Math.PI), drift + (6 * Math.Sqrt(gap)));
        }

        Condition[] moved = [.. problem.Claim.Survival.Where(condition => moves.ContainsKey(condition.Date))];
        return problem.LogSpots.Max(logSpots => moved.Sum(condition => Chance(market with { LogSpots = logSpots }, condition, moves[condition.Date])));
    }

    /// <summary>Multiplies every gap that is too short by a factor; null if that would crowd the date before them.</summary>
    private static Dictionary<double, double>? Stretched(double[] dates, double factor)
    {
        Dictionary<double, double> moves = [];
        for (int k = dates.Length - 1; k > 0; k--)
        {
            double gap = dates[k] - dates[k - 1], moved = moves.GetValueOrDefault(dates[k], dates[k]);
            if (gap < Resolved * dates[k])
            {
                moves[dates[k - 1]] = moved - (factor * gap);
            }
            else if (dates[k] - moved > gap / 2)
            {
                return null;
            }
        }

        return moves.GetValueOrDefault(dates[0], dates[0]) > dates[0] / 2 ? moves : null;
    }

    private static TwoAssetSolution? Interpolated(TwoAssetProblem problem, double[] dates)
    {
        // The true gaps, in the units of the widenings.
        double wanted = Math.Sqrt(dates.Skip(1).Zip(dates, (date, before) => (date - before) / (Resolved * date)).Min());
        Dictionary<double, double>?[] moves = Array.ConvertAll(Widenings, root => Stretched(dates, Math.Pow(root / wanted, 2)));
        if (wanted >= 1 || moves[^1] is null || !Affords(Moved(problem, moves[1]!), Least))
        {
            return null;
        }

        double[] weights = Lagrange(wanted, 0, Widenings.Length), withoutClosed = Lagrange(wanted, 1, Widenings.Length), withoutWidest = Lagrange(wanted, 0, Widenings.Length - 1);
        double allowed = problem.Allowed / (4 * withoutClosed.Sum(Math.Abs));
        TwoAssetSolution[] solutions = Array.ConvertAll(moves, move => TwoAssetRefinement.Run(Moved(problem, move!) with { Allowed = allowed }, TwoAssetRefinement.MostWork / 4));
        double Mix(double[] mix, Func<TwoAssetSolution, double> part) => solutions.Select((solution, k) => mix[k] * part(solution)).Sum();
        double[] bounds = problem.Bounds(), values = new double[bounds.Length], errors = new double[bounds.Length];
        double chance = Crossing(problem, moves[0]!);
        for (int i = 0; i < values.Length; i++)
        {
            // Nearly parallel edges that nearly meet spoil the smoothness, and then the widened claims miss the closed one.
            double value = values[i] = Mix(weights, solution => solution.Values[i]);
            double spread = Math.Max(Math.Abs(value - Mix(withoutClosed, solution => solution.Values[i])), Math.Abs(value - Mix(withoutWidest, solution => solution.Values[i])));
            errors[i] = Math.Min(
                (2 * spread) + Mix(Array.ConvertAll(weights, Math.Abs), solution => solution.Errors[i]),
                Math.Abs(value - solutions[0].Values[i]) + solutions[0].Errors[i] + (chance * bounds[i]));
        }

        return new(values, errors, market => Mix(weights, solution => solution.Revalue(market)));
    }

    /// <summary>The weights of a range of the widenings in the polynomial through them.</summary>
    private static double[] Lagrange(double at, int from, int to) =>
    [
        .. Widenings.Select((node, k) => k < from || k >= to ? 0
            : Widenings[from..to].Where(other => other != node).Aggregate(1.0, (weight, other) => weight * (at - other) / (node - other))),
    ];
}
