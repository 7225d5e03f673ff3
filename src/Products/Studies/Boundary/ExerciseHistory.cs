using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>The grid on which an <see cref="ExerciseHistory"/> is found.</summary>
/// <param name="Cells">The coarse cells in space.</param>
/// <param name="Steps">The coarse time steps over the whole life.</param>
/// <param name="Allowed">The error allowed in a price.</param>
internal sealed record HistoryGrid(int Cells, int Steps, double Allowed)
{
    /// <summary>The parts into which each coarse cell and step is divided.</summary>
    public int Level { get; init; } = 1;

    /// <summary>The log-prices that the grid must cover; by default the spot alone.</summary>
    public LogRange Covers { get; init; }

    public SolverChoice Choice { get; init; }
}

/// <summary>The exercise region after every time step of one grid, and between them by interpolation.</summary>
internal sealed class ExerciseHistory
{
    private readonly Dynamics dynamics;

    /// <summary>The region at each of <see cref="Times"/>.</summary>
    private readonly LogRange[][] regions;

    private ExerciseHistory(ExerciseRules rules, ILookup<double, LogRange> contacts)
    {
        LogRange[] Region(double time) => LogRange.Union(contacts[time].Select(range => rules.Plausible(time, range)));

        dynamics = rules.Dynamics;
        Times = [.. contacts.Select(step => step.Key).Order()];
        regions = [.. Times.Select(Region)];
    }

    /// <summary>The times of the grid, in rising order.</summary>
    public double[] Times { get; }

    /// <summary>The implicit solves on which PSOR stalled.</summary>
    public int StalledSteps { get; private init; }

    /// <summary>Null if the grid is beyond the work limit.</summary>
    public static ExerciseHistory? Of(ExerciseRules rules, HistoryGrid grid)
    {
        var problem = new ClaimProblem(rules.Contract.Claim!, rules.Market);
        var solver = new OneFactorSolver(problem, new(grid.Allowed, grid.Choice, grid.Covers.Low, grid.Covers.High));
        List<ExerciseInterval> log = [];
        if (FixedGridSolution.On(solver, Resolution.Fixed(grid.Cells, grid.Steps, grid.Level), log) is not { } solved)
        {
            return null;
        }

        ILookup<double, LogRange> contacts = log.ToLookup(
            found => found.Time,
            found => new LogRange(found.Low, found.High)
        );
        return new(rules, contacts) { StalledSteps = solved.Effort.StalledSolves };
    }

    /// <summary>The ranges in which the holder exercises, in rising order.</summary>
    public LogRange[] At(double time)
    {
        if (Times.Length == 0)
        {
            return [];
        }

        int found = Array.BinarySearch(Times, time);
        if (found >= 0)
        {
            return regions[found];
        }

        int early = Math.Max(~found - 1, 0);
        int late = Math.Min(~found, Times.Length - 1);

        // An ex-date's region says nothing of the times around it.
        if (early == late || dynamics.JumpsOn(Times[late]))
        {
            return regions[early];
        }

        return dynamics.JumpsOn(Times[early]) ? regions[late] : Interpolate(early, late, time);
    }

    /// <summary>
    /// Linear in the square root of the remaining life, which is how a boundary leaves expiry. Where the two regions
    /// differ in their number of ranges, or an end is open, the nearer one stands.
    /// </summary>
    private LogRange[] Interpolate(int early, int late, double time)
    {
        double earlyRoot = RootOfLife(Times[early]);
        double weight = (earlyRoot - RootOfLife(time)) / (earlyRoot - RootOfLife(Times[late]));
        bool earlyIsNearer = weight < 0.5;
        if (regions[early].Length != regions[late].Length)
        {
            return regions[earlyIsNearer ? early : late];
        }

        double EndBetween(double first, double second)
        {
            double nearer = earlyIsNearer ? first : second;
            return double.IsFinite(first + second) ? first + (weight * (second - first)) : nearer;
        }

        LogRange RangeBetween(LogRange first, LogRange second) =>
            new(EndBetween(first.Low, second.Low), EndBetween(first.High, second.High));

        return [.. regions[early].Zip(regions[late], RangeBetween)];
    }

    private double RootOfLife(double time) => Math.Sqrt(Math.Max(dynamics.Horizon - time, 0));
}
