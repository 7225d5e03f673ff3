namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>New dates for some of a claim's survival conditions.</summary>
internal sealed class DateMoves
{
    /// <summary>No date moves later by more than this share of its new date.</summary>
    private const double MostMerged = 0.99;

    /// <summary>The price moves further than this many standard deviations with no chance that matters.</summary>
    private const double FarthestMove = 6;

    private readonly Dictionary<double, double> moves = [];

    /// <summary>Moves each date onto a later one that is within a fraction of it.</summary>
    public static DateMoves Merging(TwoAssetClaim claim, double[] dates, double fraction)
    {
        var merging = new DateMoves();

        // Under early exercise a look at expiry has no effect, so nothing may move there.
        IEnumerable<double> movable = dates.Where(date => claim.Exercise is null || date < claim.FixingDate);
        double lastKept = double.PositiveInfinity;
        foreach (double date in movable.Reverse())
        {
            if (date > lastKept * (1 - Math.Min(fraction, MostMerged)))
            {
                merging.moves[date] = lastKept;
            }
            else
            {
                lastKept = date;
            }
        }

        return merging;
    }

    /// <summary>
    /// Multiplies every gap that is shorter than a fraction of its date by a factor, by moving its earlier date. Null
    /// if that would take more than half of the gap before.
    /// </summary>
    public static DateMoves? Stretching(double[] dates, double fraction, double factor)
    {
        var stretching = new DateMoves();
        for (int k = dates.Length - 1; k > 0; k--)
        {
            double gap = dates[k] - dates[k - 1];
            double moved = stretching.Of(dates[k]);
            if (gap < fraction * dates[k])
            {
                stretching.moves[dates[k - 1]] = moved - (factor * gap);
            }
            else if (dates[k] - moved > gap / 2)
            {
                return null;
            }
        }

        return stretching.Of(dates[0]) > dates[0] / 2 ? stretching : null;
    }

    public TwoAssetProblem AppliedTo(TwoAssetProblem problem)
    {
        Condition[] survival = Array.ConvertAll(problem.Claim.Survival, test => test with { Date = Of(test.Date) });
        return problem with { Claim = problem.Claim with { Survival = survival } };
    }

    /// <summary>
    /// A bound on the chance, from any spot, that some condition reads differently on its later date.
    /// </summary>
    public double ChanceOfChange(TwoAssetProblem problem)
    {
        var market = Coordinates.Of(problem.Market, problem.Claim.Life, default);
        Condition[] moved = [.. problem.Claim.Survival.Where(condition => moves.ContainsKey(condition.Date))];
        return problem.LogSpots.Max(logSpots =>
            moved.Sum(condition => ChanceOfChange(problem.Claim, market with { LogSpots = logSpots }, condition))
        );
    }

    private double Of(double date) => moves.GetValueOrDefault(date, date);

    private double ChanceOfChange(TwoAssetClaim claim, Coordinates coordinates, Condition condition)
    {
        double later = Of(condition.Date);
        double volatility = coordinates.Volatility(condition.Powers);
        if (volatility == 0)
        {
            return coordinates.Region(condition) == coordinates.Region(condition with { Date = later }) ? 0 : 1;
        }

        // The mean move, in standard deviations of a year, is at most the drift's plus the diffusion's.
        double gap = later - condition.Date;
        double ownSpeed = Math.Abs(coordinates.Drift(condition.Powers)) / volatility;
        double drift = gap * (ownSpeed + claim.Legs.Max(leg => coordinates.Volatility(leg.Powers)));
        var strip = new Strip(drift + Math.Sqrt(2 * gap / Math.PI), drift + (FarthestMove * Math.Sqrt(gap)));
        return HiddenErrors.ChanceNear(claim, coordinates, [default], condition, strip);
    }
}
