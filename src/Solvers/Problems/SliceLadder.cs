using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Problems;

/// <summary>
/// A user's problem at one time, on the levels of a <see cref="Ladder"/>. Each level is solved when a reading first
/// needs it, and kept. A reading takes the fewest levels that meet its aim, so it never depends on earlier readings.
/// </summary>
internal sealed class SliceLadder
{
    /// <summary>A slope aims at this many tolerances over the diffusion length, as it is harder to get.</summary>
    private const double SlopeTolerances = 10;

    // A reading's error is also judged this many cells to the side: between two nodes, and a little further off.
    private const double NearNeighbour = 0.5;
    private const double FarNeighbour = 2;

    private static readonly LadderErrorModel Model = ErrorConstants.OwnProblemLadder;

    private readonly ProblemSolver solver;
    private readonly double diffusionLength;
    private readonly IEnumerator<TimeSlice> climb;
    private readonly List<TimeSlice> slices = [];

    public SliceLadder(ProblemSolver solver, double time)
    {
        this.solver = solver;
        diffusionLength = solver.DiffusionLength(time);
        var meter = new WorkMeter(WorkMeter.UsualLimit);
        StagePlan[] plans = solver.Plan(time, Resolution.OfLadder(1));
        climb = Ladder.Climb(level => solver.Solve(plans, Resolution.OfLadder(level), meter), meter).GetEnumerator();
    }

    /// <summary>Solves the levels that every reading needs.</summary>
    /// <exception cref="InvalidInputException">They are beyond the work limit, or a function fails.</exception>
    public void Start() => Refine(count => new Attempt<int>(count, Error: 0), aim: 0);

    public SolvedValue Value(double x) => Read(count => JudgeValue(count, x), solver.Allowed);

    public SolvedValue Slope(double x, int side)
    {
        double aim = SlopeTolerances * solver.Allowed / diffusionLength;
        return Read(count => JudgeSlope(count, x, side), aim);
    }

    /// <summary>
    /// An error d in a free boundary moves the values by about (d / diffusion length)^2 of their size.
    /// </summary>
    public SolvedValue[] FreeBoundaries()
    {
        TimeSlice coarsest = slices[0];
        IEnumerable<double> places = coarsest
            .FreeBoundaries.Select(end => end.Position)
            .Concat(solver.Domain.Points)
            .Where(IsReadable);
        double size = places.Select(x => Math.Abs(coarsest.ValueAt(x))).DefaultIfEmpty().Max();
        double aim = diffusionLength * Math.Sqrt(solver.Allowed / Math.Max(size, solver.Allowed));
        return Refine(count => JudgeBoundaries(count, aim), aim).Result;
    }

    private bool IsReadable(double x) => solver.Domain.IsReadable(x);

    private SolvedValue Read(Func<int, Attempt<double>> judge, double aim)
    {
        Attempt<double> best = Refine(judge, aim);
        return new(best.Result, best.Error, best.Error <= aim);
    }

    private Attempt<T> Refine<T>(Func<int, Attempt<T>> judge, double aim) =>
        Refiner.Refine(Counts().Select(judge), aim, Fallback.Latest)
        ?? throw new InvalidInputException("dates", "the coarsest grids of this problem are beyond the work limit");

    /// <summary>Each number of levels from which an error can be judged, solving those that are new.</summary>
    private IEnumerable<int> Counts()
    {
        for (int count = 1; count <= slices.Count || SolveNext(); count++)
        {
            if (count >= Model.FewestRungs)
            {
                yield return count;
            }
        }
    }

    private bool SolveNext()
    {
        try
        {
            bool isSolved = climb.MoveNext();
            if (isSolved)
            {
                slices.Add(climb.Current);
            }

            return isSolved;
        }
        catch (SolutionOverflowException)
        {
            throw new InvalidInputException("scheme", "the solution overflows; it may be unstable on such long steps");
        }
    }

    private Rung[] Rungs(int count, Func<TimeSlice, double> read) =>
        [.. slices.Take(count).Select(slice => new Rung(slice.Level, read(slice)))];

    /// <summary>Grids can agree by luck at one point, so its error is the largest within a cell or so.</summary>
    private Attempt<double> JudgeAround(
        int count,
        double x,
        ReadOnlySpan<double> offsets,
        Func<TimeSlice, double, double> read
    )
    {
        (double best, double error) = Model.BestWithError(Rungs(count, slice => read(slice, x)));
        double cell = slices[count - 1].CellAt(x);
        foreach (double offset in offsets)
        {
            double near = x + (offset * cell);
            if (IsReadable(near))
            {
                error = Math.Max(error, Model.BestWithError(Rungs(count, slice => read(slice, near))).Error);
            }
        }

        return new(best, solver.SafetyFactor * error);
    }

    private Attempt<double> JudgeValue(int count, double x)
    {
        Attempt<double> judged = JudgeAround(
            count,
            x,
            [-FarNeighbour, -NearNeighbour, NearNeighbour, FarNeighbour],
            (slice, at) => slice.ValueAt(at)
        );
        double neglected = ErrorConstants.NegligibleShare * solver.Allowed;
        double rounding = ErrorConstants.Rounding * Math.Abs(judged.Result);
        return judged with
        {
            Error = judged.Error + BesideBoundary(count, x) + slices[count - 1].HiddenError + neglected + rounding,
        };
    }

    private Attempt<double> JudgeSlope(int count, double x, int side)
    {
        Attempt<double> judged = JudgeAround(count, x, [NearNeighbour * side, FarNeighbour * side], (slice, at) =>
            slice.SlopeAt(at, side)
        );
        double besideBoundary = ErrorConstants.SlopeOfRise * BesideBoundary(count, x) / slices[count - 1].CellAt(x);
        double ofValues = (ErrorConstants.NegligibleShare * solver.Allowed) + slices[count - 1].HiddenError;
        return judged with { Error = judged.Error + besideBoundary + (ofValues / diffusionLength) };
    }

    private double BesideBoundary(int count, double x) =>
        ErrorConstants.ShareOfRiseBetweenNodes * slices[count - 1].RiseBesideBoundary(x);

    /// <summary>A boundary's error is irregular, so it is not extrapolated: the last levels show its scatter.</summary>
    private Attempt<SolvedValue[]> JudgeBoundaries(int count, double aim)
    {
        FreeBoundary[] finest = slices[count - 1].FreeBoundaries;
        FreeBoundary[][] coarser =
        [
            .. slices
                .Take(count - 1)
                .TakeLast(ErrorConstants.LevelsOfBoundaryScatter)
                .Select(slice => slice.FreeBoundaries),
        ];
        if (Array.Exists(coarser, other => other.Length != finest.Length))
        {
            // The levels do not even agree on how many there are. The longest list shows that there is a doubt.
            FreeBoundary[] most = coarser.Prepend(finest).MaxBy(ends => ends.Length)!;
            SolvedValue[] unsure = [.. most.Select(end => new SolvedValue(end.Position, solver.Domain.Width, false))];
            return new(unsure, double.PositiveInfinity);
        }

        double shareOfCell = solver.PlacesBoundaryBetweenNodes ? ErrorConstants.CellShareOfSmoothFit : 1;
        SolvedValue Judge(FreeBoundary end, int index)
        {
            double scatter = coarser.Max(other => Math.Abs(other[index].Position - end.Position));
            double error = (solver.SafetyFactor * scatter) + (shareOfCell * end.Cell);
            return new(end.Position, error, error <= aim);
        }

        SolvedValue[] judged = [.. finest.Select(Judge)];
        return new(judged, judged.Select(end => end.Error).DefaultIfEmpty().Max());
    }
}
