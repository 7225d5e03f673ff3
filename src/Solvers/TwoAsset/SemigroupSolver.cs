namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The default for claims without exercise. Each leg is measured in its own numeraire, so its data lie between 0 and 1
/// however volatile the market. On independent axes a stage is then the product of two one-dimensional semigroups, and
/// every date has its own grid, as wide as the diffusion so far and as fine as the stages on either side need.
/// </summary>
internal sealed class SemigroupSolver : IGridSolver
{
    private readonly TwoAssetClaim claim;
    private readonly Coordinates frame;
    private readonly Pair[] shifts;
    private readonly Pair[] points;
    private readonly double reach;
    private readonly MonitoringDate[][] gates;

    /// <param name="claim">Its exercise right is ignored.</param>
    /// <param name="frame">Independent axes that follow the drift.</param>
    /// <param name="shifts">The moves of the log spots at which values are wanted.</param>
    /// <param name="reach">The standard deviations that a grid covers on each side.</param>
    public SemigroupSolver(TwoAssetClaim claim, Coordinates frame, Pair[] shifts, double reach)
    {
        (this.claim, this.frame, this.shifts, this.reach) = (claim, frame, shifts, reach);
        points = Array.ConvertAll(shifts, frame.Locate);
        gates = Array.ConvertAll(claim.Legs, Gates);
    }

    public double Span => 2 * reach;

    public Cost Cost(GridDensity resolution)
    {
        Cost total = default;
        foreach (MonitoringDate[] chain in gates)
        {
            (double rows, double columns) = (points.Length, 1);
            for (int k = 0; k < chain.Length; k++)
            {
                (Axis first, Axis second) = Grid(chain, k, resolution);
                double nodes = (double)first.Count * second.Count, taps = Span * Math.Sqrt(Duration(chain, k)) / first.Spacing;
                double stage = rows * ((0.08 * Math.Min(taps, first.Count) * second.Count) + (0.06 * Math.Min(taps, second.Count) * columns) + (10 * taps));
                total += new Cost(Math.Max(first.Count, second.Count), 0, stage + (3 * nodes) + (500.0 * (first.Count + second.Count)), 24 * nodes);
                (rows, columns) = (first.Count, second.Count);
            }
        }

        return total;
    }

    public Reading[] Solve(GridDensity resolution)
    {
        // Far in a tail the first few grids err alike, by less than this share of a leg, rather than less and less.
        double tail = Math.Pow(0.6 / resolution.Density, 12);
        var readings = new Reading[points.Length];
        var projection = new Projection(LagrangeKernel.High);
        double bytes = Cost(resolution).Bytes;
        for (int l = 0; l < gates.Length; l++)
        {
            Leg leg = claim.Legs[l];
            Memory.MakeRoom(bytes);
            double[] scaled = RollBack(gates[l], resolution, projection);
            double numeraire = frame.Numeraire(leg, claim.FixingDate, claim.PaymentDate);
            for (int i = 0; i < readings.Length; i++)
            {
                Pair logSpots = frame.LogSpots + shifts[i];
                bool alive = TwoAssetClaim.HoldToday(leg.Conditions, logSpots) && TwoAssetClaim.HoldToday(claim.Survival, logSpots);
                double unit = alive ? numeraire * Math.Exp(leg.Powers.Dot(shifts[i])) : 0;
                readings[i] = new(readings[i].Value + (unit * scaled[i]), readings[i].Doubt + (gates[l].Length > 0 ? Math.Abs(unit) * tail : 0));
            }
        }

        return readings;
    }

    private static double Duration(MonitoringDate[] chain, int k) => chain[k].Date - (k > 0 ? chain[k - 1].Date : 0);

    private static (Axis First, Axis Second) Grid(MonitoringDate[] chain, int k, GridDensity resolution)
    {
        double spacing = Math.Sqrt(Math.Min(Duration(chain, k), Duration(chain, Math.Min(k + 1, chain.Length - 1)))) / resolution.Density;
        Box box = chain[k].Open.Widen(spacing * LagrangeKernel.High.Order / 2).Within(chain[k].Reached);

        // The spots lie mid-cell, where the interpolant is smooth enough to difference.
        return (Axis.Covering(box.Low.First, box.High.First, spacing, spacing / 2), Axis.Covering(box.Low.Second, box.High.Second, spacing, spacing / 2));
    }

    /// <summary>A leg's conditions by date, without those that hold wherever the grid reaches.</summary>
    private MonitoringDate[] Gates(Leg leg)
    {
        (Box today, Pair tilt) = (Box.Around(points), frame.Tilt(leg.Powers));
        List<MonitoringDate> chain = [];
        foreach (IGrouping<double, Condition> date in claim.Survival.Concat(leg.Conditions).Where(c => c.Date > 0).GroupBy(c => c.Date).OrderBy(g => g.Key))
        {
            Box reached = today.Widen(reach * Math.Sqrt(date.Key));
            Pair moved = Math.Min(date.Key, claim.FixingDate) * tilt;
            HalfPlane[] region = [.. date.Select(frame.Region).Select(plane => plane with { Offset = -plane.Margin(moved) }).Where(plane => !plane.Covers(reached))];
            Pair[] corners = HalfPlane.Intersect(reached, region);
            if (corners.Length == 0)
            {
                return [new(date.Key, [new(default, 1)], today, today)];
            }

            if (region.Length > 0)
            {
                chain.Add(new(date.Key, region, reached, Box.Around(corners)));
            }
        }

        return [.. chain];
    }

    /// <summary>A leg's value at each point, in units of its numeraire.</summary>
    private double[] RollBack(MonitoringDate[] chain, GridDensity resolution, Projection projection)
    {
        if (chain.Length == 0)
        {
            return Array.ConvertAll(points, _ => 1.0);
        }

        (Axis first, Axis second) = Grid(chain, chain.Length - 1, resolution);
        int most = chain.Select((_, k) => Grid(chain, k, resolution)).Max(grid => grid.First.Count * grid.Second.Count);
        double[] values = new double[most], spare = chain.Length > 1 ? new double[most] : [];
        projection.Lay(first, second, chain[^1].Region);
        for (int row = 0; row < first.Count; row++)
        {
            projection.Row(row).CopyTo(values.AsSpan(row * second.Count));
        }

        for (int k = chain.Length - 1; ; k--)
        {
            // The spots are differenced for the Greeks, so the last stage drops no taps.
            var semigroup = new Semigroup(Duration(chain, k) / (first.Spacing * first.Spacing), k > 0 ? reach + 0.5 : double.PositiveInfinity);
            var stage = new SemigroupStage(semigroup, first, second, values);
            if (k == 0)
            {
                return Array.ConvertAll(points, stage.At);
            }

            (Axis rows, Axis columns) = Grid(chain, k - 1, resolution);
            projection.Lay(rows, columns, chain[k - 1].Region);
            stage.Fill(rows, columns, projection, spare);
            (values, spare, first, second) = (spare, values, rows, columns);
        }
    }

    /// <summary>The region in which a leg survives a date, the box that diffusion has reached by then, and the box around what is left.</summary>
    private sealed record MonitoringDate(double Date, HalfPlane[] Region, Box Reached, Box Open);
}
