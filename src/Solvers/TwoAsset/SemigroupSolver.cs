using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The default for claims without exercise. Each leg is measured in its own numeraire, so its data lie between 0 and 1
/// however volatile the market. On independent axes a stage is then the product of two one-dimensional semigroups, and
/// every date has its own grid, as wide as the diffusion so far and as fine as the stages on either side need.
/// </summary>
internal sealed class SemigroupSolver : IGridSolver
{
    // The units of work of each operation, from timing the kernels.
    private const double WorkOfTapAcrossRows = 0.08;
    private const double WorkOfTapAlongRows = 0.06;
    private const double WorkOfFindingTap = 10;
    private const double WorkOfNode = 3;
    private const double WorkOfCutCell = 500;
    private const double BytesPerNode = 24;

    /// <summary>The taps reach this many standard deviations further than the grids.</summary>
    private const double TapMargin = 0.5;

    private readonly TwoAssetClaim claim;
    private readonly Coordinates coordinates;
    private readonly Pair[] shifts;
    private readonly Pair[] points;
    private readonly double reach;
    private readonly MonitoringDate[][] datesOfLegs;

    /// <param name="claim">Its exercise right is ignored.</param>
    /// <param name="coordinates">Independent axes that follow the drift.</param>
    /// <param name="shifts">The moves of the log spots at which values are wanted.</param>
    /// <param name="reach">The standard deviations that a grid covers on each side.</param>
    public SemigroupSolver(TwoAssetClaim claim, Coordinates coordinates, Pair[] shifts, double reach)
    {
        this.claim = claim;
        this.coordinates = coordinates;
        this.shifts = shifts;
        this.reach = reach;
        points = Array.ConvertAll(shifts, coordinates.Locate);
        datesOfLegs = Array.ConvertAll(claim.Legs, DatesOf);
    }

    public double Span => 2 * reach;

    public GridCost Cost(GridDensity density)
    {
        GridCost total = default;
        foreach (MonitoringDate[] dates in datesOfLegs)
        {
            // Each stage fills the grid of the date before it, and the first only the points.
            (double Rows, double Columns) filled = (points.Length, 1);
            for (int k = 0; k < dates.Length; k++)
            {
                (Axis first, Axis second) = Grid(dates, k, density);
                double nodes = (double)first.Count * second.Count;
                double taps = Span * Math.Sqrt(Duration(dates, k)) / first.Spacing;
                double ofRow =
                    (WorkOfTapAcrossRows * Math.Min(taps, first.Count) * second.Count)
                    + (WorkOfTapAlongRows * Math.Min(taps, second.Count) * filled.Columns)
                    + (WorkOfFindingTap * taps);
                double work =
                    (filled.Rows * ofRow) + (WorkOfNode * nodes) + (WorkOfCutCell * (first.Count + second.Count));
                total += new GridCost(Math.Max(first.Count, second.Count), Steps: 0, work, BytesPerNode * nodes);
                filled = (first.Count, second.Count);
            }
        }

        return total;
    }

    public SpotReading[] Solve(GridDensity density, WorkMeter meter)
    {
        double tailShare = Math.Pow(
            ErrorConstants.SemigroupTailDensity / density.Density,
            ErrorConstants.SemigroupTailOrder
        );
        var readings = new SpotReading[points.Length];
        var projection = new RegionProjection(LagrangeKernel.High);
        var buffers = new Buffers(datesOfLegs, density);
        foreach ((Leg leg, MonitoringDate[] dates) in claim.Legs.Zip(datesOfLegs))
        {
            double[] inNumeraires = RollBack(dates, density, projection, buffers);
            double numeraire = coordinates.Numeraire(leg, claim.FixingDate, claim.PaymentDate);
            for (int i = 0; i < readings.Length; i++)
            {
                Pair logSpots = coordinates.LogSpots + shifts[i];
                bool isAlive =
                    Condition.HoldToday(leg.Conditions, logSpots) && Condition.HoldToday(claim.Survival, logSpots);
                double unit = isAlive ? numeraire * Math.Exp(leg.Powers.Dot(shifts[i])) : 0;
                double hidden = dates.Length > 0 ? Math.Abs(unit) * tailShare : 0;
                readings[i] = new(readings[i].Value + (unit * inNumeraires[i]), readings[i].HiddenError + hidden);
            }
        }

        return readings;
    }

    /// <summary>The length of the stage that ends on a date.</summary>
    private static double Duration(MonitoringDate[] dates, int k) => dates[k].Date - (k > 0 ? dates[k - 1].Date : 0);

    private static (Axis First, Axis Second) Grid(MonitoringDate[] dates, int k, GridDensity density)
    {
        double shorterStage = Math.Min(Duration(dates, k), Duration(dates, Math.Min(k + 1, dates.Length - 1)));
        double spacing = Math.Sqrt(shorterStage) / density.Density;
        Box box = dates[k].Surviving.Widen(spacing * LagrangeKernel.High.Order / 2).Within(dates[k].Reached);

        // The spots lie mid-cell, where the interpolant is smooth enough to difference.
        double anchor = spacing / 2;
        Axis first = Axis.Covering(box.Low.First, box.High.First, spacing, anchor);
        return (first, Axis.Covering(box.Low.Second, box.High.Second, spacing, anchor));
    }

    /// <summary>A leg's conditions by date, without those that hold wherever the grid reaches.</summary>
    private MonitoringDate[] DatesOf(Leg leg)
    {
        Box today = Box.Around(points);
        Pair drift = coordinates.NumeraireDrift(leg.Powers);
        List<MonitoringDate> dates = [];
        foreach (
            IGrouping<double, Condition> conditions in Condition.ByLaterDate(claim.Survival.Concat(leg.Conditions))
        )
        {
            double date = conditions.Key;
            Box reached = today.Widen(reach * Math.Sqrt(date));
            Pair moved = Math.Min(date, claim.FixingDate) * drift;
            HalfPlane[] region =
            [
                .. conditions
                    .Select(condition => coordinates.Region(condition).From(moved))
                    .Where(plane => !plane.Covers(reached)),
            ];
            Pair[] corners = HalfPlane.Intersect(reached, region);
            if (corners.Length == 0)
            {
                return [new(date, [HalfPlane.Nowhere], today, today)];
            }

            if (region.Length > 0)
            {
                dates.Add(new(date, region, reached, Box.Around(corners)));
            }
        }

        return [.. dates];
    }

    /// <summary>A leg's value at each point, in units of its numeraire.</summary>
    private double[] RollBack(MonitoringDate[] dates, GridDensity density, RegionProjection projection, Buffers buffers)
    {
        if (dates.Length == 0)
        {
            return Array.ConvertAll(points, _ => 1.0);
        }

        double[] values = buffers.Values;
        double[] spare = buffers.Spare;
        (Axis first, Axis second) = Grid(dates, dates.Length - 1, density);
        projection.Lay(first, second, dates[^1].Region);
        for (int row = 0; row < first.Count; row++)
        {
            projection.Row(row).CopyTo(values.AsSpan(row * second.Count));
        }

        for (int k = dates.Length - 1; k > 0; k--)
        {
            var stage = new SemigroupStage(Semigroup(dates, k, first, reach + TapMargin), first, second, values);
            (first, second) = Grid(dates, k - 1, density);
            projection.Lay(first, second, dates[k - 1].Region);
            stage.Fill(first, second, projection, spare);
            (values, spare) = (spare, values);
        }

        // The spots are differenced for the Greeks, so the last stage drops no taps.
        var toToday = new SemigroupStage(Semigroup(dates, 0, first, double.PositiveInfinity), first, second, values);
        return Array.ConvertAll(points, toToday.At);
    }

    private static HeatSemigroup Semigroup(MonitoringDate[] dates, int k, Axis axis, double tapReach) =>
        new(Duration(dates, k) / (axis.Spacing * axis.Spacing), tapReach);

    /// <summary>A date on which a leg's conditions are read.</summary>
    /// <param name="Date">The date.</param>
    /// <param name="Region">Where the leg survives it.</param>
    /// <param name="Reached">The box that diffusion has reached by then.</param>
    /// <param name="Surviving">The box around the part of that in the region.</param>
    private sealed record MonitoringDate(double Date, HalfPlane[] Region, Box Reached, Box Surviving);

    /// <summary>Room for the largest grid of any leg, and for a second if any leg has several dates.</summary>
    private sealed class Buffers
    {
        public Buffers(MonitoringDate[][] datesOfLegs, GridDensity density)
        {
            int most = 0;
            foreach (MonitoringDate[] dates in datesOfLegs)
            {
                for (int k = 0; k < dates.Length; k++)
                {
                    (Axis first, Axis second) = Grid(dates, k, density);
                    most = Math.Max(most, first.Count * second.Count);
                }
            }

            Values = new double[most];
            Spare = Array.Exists(datesOfLegs, dates => dates.Length > 1) ? new double[most] : [];
        }

        public double[] Values { get; }

        public double[] Spare { get; }
    }
}
