namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Steps the whole claim back on one grid: explicitly by default, or by a named implicit scheme.</summary>
internal sealed class SteppingSolver : IGridSolver
{
    /// <summary>No affordable grid follows a numeraire further than so many standard deviations; <see cref="Unresolved"/> owns up to it.</summary>
    private const double FurthestTilt = 40;

    private readonly TwoAssetClaim claim;
    private readonly Coordinates frame;
    private readonly Pair[] shifts;
    private readonly Pair[] points;
    private readonly Method method;
    private readonly double[] dates;
    private readonly Domain domain;
    private readonly double? ridge;

    /// <param name="claim">It must have a date after today.</param>
    /// <param name="frame">From <see cref="Method.FrameFor"/>.</param>
    /// <param name="shifts">The moves of the log spots at which values are wanted.</param>
    /// <param name="method">The scheme and the reach.</param>
    public SteppingSolver(TwoAssetClaim claim, Coordinates frame, Pair[] shifts, Method method)
    {
        (this.claim, this.frame, this.shifts, this.method, dates) = (claim, frame, shifts, method, claim.Dates());
        points = Array.ConvertAll(shifts, frame.Locate);
        var drift = new Pair(frame.AxisDrift, 0);
        Box speeds = Box.Around([default, drift, .. claim.Legs.Select(leg => drift + (claim.FixingDate / Life * frame.Tilt(leg.Powers)))]);
        domain = new(Box.Around(points), speeds.Within(default(Box).Widen(FurthestTilt / Math.Sqrt(Life))), method.Reach);
        ridge = Method.Pins(claim, frame) ? -Coordinates.Ratio.Dot(frame.LogSpots) / frame.Loading(Coordinates.Ratio).First : null;
    }

    public double Span => Math.Max(domain.By(Life).Size.First, domain.By(Life).Size.Second) / Math.Sqrt(Life);

    private double Life => dates[^1];

    public Cost Cost(GridDensity resolution)
    {
        (Axis first, Axis second) = Grid(resolution);
        double nodes = (double)first.Count * second.Count, steps = 0, factors = 0, previous = 0;
        for (int stage = 0; stage < dates.Length; stage++)
        {
            int count = Steps(stage, resolution);
            factors += FactoredSystem.NeedsNewFactor(Duration(stage) / count, previous) ? 1 : 0;
            (steps, previous) = (steps + count, Duration(stage) / count);
        }

        double solves = method.Scheme == Scheme.TrBdf2 ? 2 * steps : steps + (2 * dates.Length);
        (double work, double bytes) = method.Scheme == Scheme.Auto ? (0.3 * steps, 32)
            : method.Relaxes ? (solves * 60 * Math.Sqrt(1 + (4 * resolution.Density * resolution.Density / steps)), 56)
            : ((factors * 60 * Math.Sqrt(nodes)) + (solves * 80), FactoredSystem.BytesPerNode);
        return new(Math.Max(first.Count, second.Count), (int)steps, nodes * (work + (5 * dates.Length)), nodes * bytes);
    }

    public Reading[] Solve(GridDensity resolution)
    {
        (Axis first, Axis second) = Grid(resolution);
        Memory.MakeRoom(Cost(resolution).Bytes);
        var grid = new SteppedGrid(claim, frame, first, second);
        var stencil = new Stencil(first, second, frame.Correlation, frame.AxisDrift);
        IStepper stepper = method.Scheme == Scheme.Auto
            ? new ExplicitStepper(first, second, frame.AxisDrift, domain, grid.Obstacle!)
            : new ImplicitStepper(method.Scheme, stencil, method.Relaxes ? new RelaxedSystem(stencil, frame.Bound(claim)) : new FactoredSystem(stencil), grid.Obstacle);
        ILookup<double, Condition> survival = claim.Survival.ToLookup(condition => condition.Date);
        for (int stage = dates.Length - 1; stage >= 0; stage--)
        {
            grid.Cross(dates[stage], survival[dates[stage]]);
            stepper.Roll(grid.Values, dates[stage], stage > 0 ? dates[stage - 1] : 0, Steps(stage, resolution));
        }

        double unseen = Unresolved.Share(claim, frame, points, first.Spacing, Duration(0) / Steps(0, resolution));
        return [.. points.Select((point, i) => Today(grid, point, frame with { LogSpots = frame.LogSpots + shifts[i] }, unseen, first.Spacing))];
    }

    /// <summary>Reads the value of waiting at a point, and applies what happens today in the frame of that point's spots.</summary>
    private Reading Today(SteppedGrid grid, Pair point, Coordinates here, double unseen, double spacing)
    {
        if (!TwoAssetClaim.HoldToday(claim.Survival, here.LogSpots))
        {
            return default;
        }

        (double value, double doubt) = (grid.Read(point, ridge), unseen * here.Bound(claim));
        IEnumerable<Leg> paying = claim.Legs.Where(leg => Array.TrueForAll(leg.Conditions, condition => condition.HoldsAt(here.LogSpots)));
        if (claim.Exercise is not { } exercise)
        {
            return new(claim.FixingDate > 0 ? value : value * paying.Sum(leg => here.Numeraire(leg, 0, claim.PaymentDate)), doubt);
        }

        // Interpolating where every node is exercised would only blur the payoff's kinks.
        double amount = exercise.At(Math.Exp(here.LogSpots.First), Math.Exp(here.LogSpots.Second));
        if (grid.IsExercised(point, ridge))
        {
            return new(amount, doubt);
        }

        // A grid places the exercise boundary only to half a cell, and the premium grows as the carry times the distance squared.
        double hidden = Math.Abs(paying.Sum(leg => here.Carry(leg.Powers) * here.Numeraire(leg, 0, 0))) * spacing * spacing / 4;
        return new(Math.Max(value, amount), doubt + (value - amount < hidden ? hidden : 0));
    }

    private double Duration(int stage) => dates[stage] - (stage > 0 ? dates[stage - 1] : 0);

    private (Axis First, Axis Second) Grid(GridDensity resolution)
    {
        double spacing = Math.Sqrt(Life) / resolution.Density;
        Box box = domain.By(Life);
        double anchor = ridge is { } at && at > box.Low.First && at < box.High.First ? at : 0;
        return (Axis.Covering(box.Low.First, box.High.First, spacing, anchor), Axis.Covering(box.Low.Second, box.High.Second, spacing));
    }

    private int Steps(int stage, GridDensity resolution)
    {
        static int Whole(double count) => (int)Math.Max(1, Math.Ceiling(count - 1e-9));
        double share = Duration(stage) / Life;
        int asked = Whole((resolution.Steps ?? 0) * share);

        // An implicit stage's steps are a whole multiple of the density, so that extrapolation removes their error too.
        return method.Scheme == Scheme.Auto ? Math.Max(asked, Whole(Duration(stage) / ExplicitStepper.LongestStep(Math.Sqrt(Life) / resolution.Density, frame.AxisDrift)))
            : resolution.Steps is null ? Whole(resolution.Density) * Whole(method.StepsPerDensity * share) : asked;
    }
}
