using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Steps the whole claim back on one grid: explicitly by default, or by a named scheme.</summary>
internal sealed class SteppingSolver : IGridSolver
{
    /// <summary>
    /// No affordable grid follows a numeraire further, in deviations; see <see cref="HiddenErrors"/>.
    /// </summary>
    private const double FurthestDrift = 40;

    /// <summary>PSOR stops at this share of the claim's bound, plus the same of each value.</summary>
    private const double PsorResidual = 1e-11;

    // The units of work and the bytes of each operation on one node, from timing the kernels.
    private const double WorkOfDate = 5;
    private const double WorkOfExplicitStep = 0.3;
    private const double WorkOfCrossedStep = 0.8;
    private const double WorkOfPsorSolve = 60;
    private const double WorkOfFactoring = 60;
    private const double WorkOfFactoredSolve = 80;
    private const double ExplicitBytes = 32;
    private const double PsorBytes = 56;

    private readonly TwoAssetClaim claim;
    private readonly Coordinates coordinates;
    private readonly Pair[] shifts;
    private readonly Pair[] points;
    private readonly TwoAssetMethod method;
    private readonly SteppedStage[] stages;
    private readonly TwoAssetDomain domain;

    /// <summary>The position on the first axis at which the prices are equal, if that is a grid line.</summary>
    private readonly double? ridge;

    /// <param name="claim">It must have a date after today.</param>
    /// <param name="coordinates">From <see cref="TwoAssetMethod.CoordinatesFor"/>.</param>
    /// <param name="shifts">The moves of the log spots at which values are wanted.</param>
    /// <param name="method">The scheme and the reach.</param>
    public SteppingSolver(TwoAssetClaim claim, Coordinates coordinates, Pair[] shifts, TwoAssetMethod method)
    {
        this.claim = claim;
        this.coordinates = coordinates;
        this.shifts = shifts;
        this.method = method;
        stages = Stages(claim, coordinates);
        points = Array.ConvertAll(shifts, coordinates.Locate);
        domain = new(Box.Around(points), Speeds(), method.Reach);
        if (TwoAssetMethod.PinsRidge(claim, coordinates))
        {
            ridge = -Coordinates.Ratio.Dot(coordinates.LogSpots) / coordinates.Loading(Coordinates.Ratio).First;
        }
    }

    public double Span => Math.Max(Reached.Size.First, Reached.Size.Second) / Math.Sqrt(Life);

    private double Life => stages[^1].End;

    /// <summary>On average over the life, each axis has unit variance.</summary>
    private Box Reached => domain.By(Life, variance: Life);

    public GridCost Cost(GridDensity density)
    {
        (Axis first, Axis second) = Grid(density);
        double nodes = (double)first.Count * second.Count;
        double steps = stages.Sum(stage => (double)Steps(stage, density));
        (double work, double bytes) = CostOfNode(density, nodes, steps);
        work += WorkOfDate * stages.Length;
        return new(Math.Max(first.Count, second.Count), (int)steps, nodes * work, nodes * bytes);
    }

    public SpotReading[] Solve(GridDensity density, WorkMeter meter)
    {
        (Axis first, Axis second) = Grid(density);
        var grid = new SteppedGrid(claim, coordinates, first, second);
        using var workspace = Workspace.Rent();
        try
        {
            RollBack(grid, StepperFor(grid, workspace, meter), density);
        }
        catch (WorkLimitException)
        {
            throw new InvalidInputException("obstacle", "psor did not converge; take more steps, or obstacle auto");
        }

        double hiddenShare = HiddenErrors.Share(
            claim,
            coordinates,
            points,
            first.Spacing,
            stages[0].Duration / Steps(stages[0], density)
        );
        return [.. points.Select((point, i) => Today(grid, point, shifts[i], hiddenShare))];
    }

    /// <summary>A count rounded up, but not for its rounding error.</summary>
    private static int Whole(double count) => (int)Math.Max(1, Math.Ceiling(count - 1e-9));

    private static SteppedStage[] Stages(TwoAssetClaim claim, Coordinates coordinates)
    {
        IEnumerable<double> knots = coordinates.Curves?.KnotsBefore(claim.Life) ?? [];
        List<SteppedStage> stages = [];
        SteppedStage last = default;
        foreach (double end in claim.Dates().Union(knots).Order())
        {
            last = new(last.End, end, coordinates.Over(last.End, end), last.VarianceBy(last.End));
            stages.Add(last);
        }

        return [.. stages];
    }

    private Box Speeds()
    {
        Pair[] drifts = [.. stages.Select(stage => new Pair(stage.Motion.Drift, 0)).Distinct()];
        IEnumerable<Pair> underNumeraires =
            from drift in drifts
            from leg in claim.Legs
            select drift + (claim.FixingDate / Life * coordinates.NumeraireDrift(leg.Powers));
        Box all = Box.Around([default, .. drifts, .. underNumeraires]);
        return all.Within(default(Box).Widen(FurthestDrift / Math.Sqrt(Life)));
    }

    private (double Work, double Bytes) CostOfNode(GridDensity density, double nodes, double steps)
    {
        if (method.Choice.Scheme is not { } scheme)
        {
            bool hasCrossTerm = Array.Exists(stages, stage => stage.Motion.Noise.Cross != 0);
            return ((hasCrossTerm ? WorkOfCrossedStep : WorkOfExplicitStep) * steps, ExplicitBytes);
        }

        double solves = 0;
        double factorings = 0;
        double lastStep = 0;
        AxisMotion lastMotion = default;
        foreach (SteppedStage stage in stages)
        {
            var times = TimeGrid.Equal(scheme, stage.Duration, Steps(stage, density));
            solves += times.Solves;
            if (!SpatialOperator.SharesFactors(times.LengthOf(0), lastStep) || stage.Motion != lastMotion)
            {
                factorings++;
            }

            lastStep = times.LengthOf(0);
            lastMotion = stage.Motion;
        }

        if (claim.Exercise is not null && method.Choice.Complementarity is Psor)
        {
            // The sweeps grow like the root of the matrix's condition number.
            double condition = 1 + (4 * density.Density * density.Density / steps);
            return (solves * WorkOfPsorSolve * Math.Sqrt(condition), PsorBytes);
        }

        double work = (factorings * WorkOfFactoring * Math.Sqrt(nodes)) + (solves * WorkOfFactoredSolve);
        return (work, SevenPointOperator.FactorBytesPerNode);
    }

    private IStepper StepperFor(SteppedGrid grid, Workspace workspace, WorkMeter meter)
    {
        if (method.Choice.Scheme is null)
        {
            return new ExplicitStepper(grid, domain);
        }

        var matrix = new SevenPointOperator(grid.First, grid.Second, coordinates.Correlation, coordinates.AxisDrift);
        var resources = new SolveResources(workspace, meter, PsorResidual * coordinates.Bound(claim), PsorResidual);
        return new TwoAssetSystem(grid, matrix, method.Choice, resources);
    }

    private void RollBack(SteppedGrid grid, IStepper stepper, GridDensity density)
    {
        ILookup<double, Condition> survival = claim.Survival.ToLookup(condition => condition.Date);
        foreach (SteppedStage stage in stages.Reverse())
        {
            if (stage.End == claim.FixingDate || survival.Contains(stage.End))
            {
                grid.Cross(stage.End, survival[stage.End]);
            }

            stepper.RollBack(stage, Steps(stage, density));
        }
    }

    /// <summary>Reads the value of waiting at a point, and applies what happens today at that point's spots.</summary>
    private SpotReading Today(SteppedGrid grid, Pair point, Pair shift, double hiddenShare)
    {
        Coordinates here = coordinates with { LogSpots = coordinates.LogSpots + shift };
        if (!Condition.HoldToday(claim.Survival, here.LogSpots))
        {
            return default;
        }

        double waiting = grid.Read(point, ridge);
        double hidden = hiddenShare * here.Bound(claim);
        IEnumerable<Leg> paying = claim.Legs.Where(leg => leg.Conditions.All(test => test.HoldsAt(here.LogSpots)));
        if (claim.Exercise is not { } exercise)
        {
            // Legs that are fixed today are not on the grid, which then holds the chance of survival.
            double fixedToday = claim.FixingDate > 0 ? 1 : paying.Sum(leg => here.Numeraire(leg, 0, claim.PaymentDate));
            return new(waiting * fixedToday, hidden);
        }

        // Interpolating where every node is exercised would only blur the payoff's kinks.
        double amount = exercise.At(Math.Exp(here.LogSpots.First), Math.Exp(here.LogSpots.Second));
        if (grid.IsExercised(point, ridge))
        {
            return new(amount, hidden) { IsExercised = amount > 0 };
        }

        // A grid places the boundary only to half a cell, and the excess grows as the carry times the distance squared.
        double carry = Math.Abs(paying.Sum(leg => here.Carry(leg.Powers) * here.Numeraire(leg, 0, 0)));
        double excessOfHalfCell = carry * grid.First.Spacing * grid.First.Spacing / 4;
        bool isBesideBoundary = waiting - amount < excessOfHalfCell;
        return new(Math.Max(waiting, amount), isBesideBoundary ? hidden + excessOfHalfCell : hidden)
        {
            IsExercised = isBesideBoundary && amount > 0,
        };
    }

    private double Spacing(GridDensity density) => Math.Sqrt(Life) / density.Density;

    private (Axis First, Axis Second) Grid(GridDensity density)
    {
        Box box = Reached;
        double anchor = ridge > box.Low.First && ridge < box.High.First ? ridge.Value : 0;
        Axis first = Axis.Covering(box.Low.First, box.High.First, Spacing(density), anchor);
        return (first, Axis.Covering(box.Low.Second, box.High.Second, Spacing(density)));
    }

    private int Steps(SteppedStage stage, GridDensity density)
    {
        double shareOfLife = stage.Duration / Life;
        int asked = Whole((density.Steps ?? 0) * shareOfLife);
        if (method.Choice.Scheme is null)
        {
            double longestStep = ExplicitStepper.LongestStep(Spacing(density), stage);
            return Math.Max(asked, Whole(stage.Duration / longestStep));
        }

        // The steps are a whole multiple of the density, so that extrapolation removes their error too.
        return density.Steps is null ? Whole(density.Density) * Whole(method.StepsPerDensity * shareOfLife) : asked;
    }
}
