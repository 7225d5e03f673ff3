using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>A range of log-prices relative to the spot; an open end is infinite.</summary>
internal readonly record struct LogRange(double Low, double High)
{
    public static LogRange All => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsEmpty => !(Low <= High) || double.IsPositiveInfinity(Low) || double.IsNegativeInfinity(High);

    /// <summary>At or above a log-price if the sign is positive, else at or below it.</summary>
    public static LogRange Beyond(double sign, double x) => sign > 0 ? All with { Low = x } : All with { High = x };

    public LogRange Within(LogRange other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));
}

/// <summary>The exercise region after every time step of one grid, and between them by interpolation.</summary>
internal sealed class ExerciseHistory
{
    private readonly LogRange[][] regions;
    private readonly Dynamics dynamics;

    private ExerciseHistory(Contract contract, Dynamics dynamics, List<ExerciseInterval> log)
    {
        this.dynamics = dynamics;
        IGrouping<double, ExerciseInterval>[] frames = [.. log.GroupBy(interval => interval.Time).OrderBy(frame => frame.Key)];
        Times = [.. frames.Select(frame => frame.Key)];
        regions = [.. frames.Select(frame => Merged(frame.Select(found => ExerciseRules.Plausible(contract, dynamics, frame.Key, new(found.Low, found.High)))))];
    }

    /// <summary>The times of the grid, in rising order.</summary>
    public double[] Times { get; }

    /// <summary>Null if the grid is beyond the work limit.</summary>
    public static ExerciseHistory? Of(Contract contract, Market market, SolverSettings settings, Resolution resolution)
    {
        (var problem, List<ExerciseInterval> log) = (new ClaimProblem(contract.Claim!, market), []);
        return FixedGridSolution.On(new OneFactorSolver(problem, settings), resolution, log) is null ? null : new(contract, problem.Dynamics, log);
    }

    /// <summary>The ranges in which the holder exercises, in rising order.</summary>
    public LogRange[] At(double time)
    {
        int found = Array.BinarySearch(Times, time), next = ~found;
        if (found >= 0 || Times.Length == 0)
        {
            return found >= 0 ? regions[found] : [];
        }

        // An ex-date's region says nothing of the times around it.
        int early = Math.Max(next - 1, 0), late = Math.Min(next, Times.Length - 1);
        (early, late) = dynamics.JumpsOn(Times[late]) ? (early, early) : dynamics.JumpsOn(Times[early]) ? (late, late) : (early, late);

        // A boundary leaves expiry like the root of the remaining life.
        double Root(double at) => Math.Sqrt(Math.Max(dynamics.Horizon - at, 0));
        double along = early == late ? 0 : (Root(Times[early]) - Root(time)) / (Root(Times[early]) - Root(Times[late]));
        double Between(double first, double second) => double.IsFinite(first + second) ? first + (along * (second - first)) : along < 0.5 ? first : second;
        return regions[early].Length == regions[late].Length
            ? [.. regions[early].Zip(regions[late], (first, second) => new LogRange(Between(first.Low, second.Low), Between(first.High, second.High)))]
            : regions[along < 0.5 ? early : late];
    }

    private static LogRange[] Merged(IEnumerable<LogRange> ranges)
    {
        List<LogRange> merged = [];
        foreach (LogRange range in ranges.Where(range => !range.IsEmpty).OrderBy(range => range.Low))
        {
            if (merged.Count > 0 && range.Low < merged[^1].High)
            {
                merged[^1] = merged[^1] with { High = Math.Max(merged[^1].High, range.High) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return [.. merged];
    }
}
