namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A claim's values on one grid, discounted to today, and what its dates do to them.</summary>
internal sealed class SteppedGrid
{
    /// <summary>Nodes in each direction from which a value is read.</summary>
    private const int ReadNodes = 5;

    private const double Rounding = 1e-13;

    private readonly TwoAssetClaim claim;
    private readonly Coordinates frame;
    private readonly Axis first;
    private readonly Axis second;
    private readonly Projection projection;

    public SteppedGrid(TwoAssetClaim claim, Coordinates frame, Axis first, Axis second)
    {
        (this.claim, this.frame, this.first, this.second) = (claim, frame, first, second);
        Values = new double[first.Count * second.Count];
        Array.Fill(Values, 1);
        Obstacle = claim.Exercise is null ? null : new(claim.Exercise, frame, first, second);

        // The obstacle would cut off the undershoot of a higher-order kernel.
        projection = new(Obstacle is null ? LagrangeKernel.Cubic : LagrangeKernel.Linear);
    }

    public double[] Values { get; }

    public ExerciseGrid? Obstacle { get; }

    /// <summary>Goes from just after a date to just before it, given that date's survival conditions.</summary>
    public void Cross(double date, IEnumerable<Condition> survival)
    {
        if (date == claim.FixingDate)
        {
            // A holder who may exercise does so an instant before the last look.
            Pay(Obstacle is null ? survival : []);
            return;
        }

        projection.Lay(first, second, survival.Select(frame.Region));
        Obstacle?.MoveTo(date);
        double[] fallback = new double[second.Count];
        for (int row = 0; row < first.Count; row++)
        {
            Array.Clear(fallback);
            Obstacle?.Raise(row, 0, fallback);
            Span<double> line = Values.AsSpan(row * second.Count, second.Count), shares = projection.Row(row);
            for (int column = 0; column < line.Length; column++)
            {
                line[column] = fallback[column] + (shares[column] * (line[column] - fallback[column]));
            }
        }
    }

    /// <summary>Whether the holder exercises today at the node nearest a point and all around it; on a ridge, all along it.</summary>
    public bool IsExercised(Pair point, double? ridge)
    {
        Obstacle!.MoveTo(0);
        int middle = Math.Clamp((int)Math.Round(first.Locate(point.First)), 1, first.Count - 2), rows = ridge is { } at && Math.Abs(point.First - at) < Rounding ? 0 : 1;
        int left = Math.Clamp((int)Math.Round(second.Locate(point.Second)), 1, second.Count - 2) - 1;
        Span<double> amounts = stackalloc double[3];
        for (int row = middle - rows; row <= middle + rows; row++)
        {
            amounts.Clear();
            Obstacle.Raise(row, left, amounts);
            for (int i = 0; i < amounts.Length; i++)
            {
                if (Values[(row * second.Count) + left + i] > amounts[i] * (1 + Rounding))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Interpolates today's value, without reaching across a ridge at a position on the first axis.</summary>
    public double Read(Pair point, double? ridge)
    {
        int Start(Axis axis, double position) => (int)Math.Round(axis.Locate(position)) - (ReadNodes / 2);
        (int top, int left) = (Start(first, point.First), Math.Clamp(Start(second, point.Second), 0, second.Count - ReadNodes));
        if (ridge is { } at)
        {
            int row = (int)Math.Round(first.Locate(at));
            top = point.First >= at ? Math.Max(top, row) : Math.Min(top, row + 1 - ReadNodes);
        }

        top = Math.Clamp(top, 0, first.Count - ReadNodes);
        double sum = 0;
        for (int i = 0; i < ReadNodes; i++)
        {
            for (int j = 0; j < ReadNodes; j++)
            {
                sum += Lagrange(i, first.Locate(point.First) - top) * Lagrange(j, second.Locate(point.Second) - left) * Values[((top + i) * second.Count) + left + j];
            }
        }

        return sum;
    }

    private static double Lagrange(int node, double position)
    {
        double weight = 1;
        for (int other = 0; other < ReadNodes; other++)
        {
            weight *= other == node ? 1 : (position - other) / (node - other);
        }

        return weight;
    }

    private void Pay(IEnumerable<Condition> survival)
    {
        double[] payoff = new double[Values.Length];
        var cubic = new Projection(LagrangeKernel.Cubic);
        foreach (Leg leg in claim.Legs)
        {
            cubic.Lay(first, second, leg.Conditions.Concat(survival).Select(frame.Region));
            Pair loading = frame.Loading(leg.Powers);
            double[] byColumn = ExerciseGrid.Growth(second, loading.Second);
            double exponent = leg.Powers.Dot(frame.Centre(claim.FixingDate)) - (frame.Rate * claim.PaymentDate);
            for (int row = 0; row < first.Count; row++)
            {
                double byRow = leg.Amount * Math.Exp(exponent + (loading.First * first[row]));
                ReadOnlySpan<double> shares = cubic.Row(row);
                for (int column = 0; column < shares.Length; column++)
                {
                    payoff[(row * shares.Length) + column] += shares[column] * byRow * byColumn[column];
                }
            }
        }

        for (int node = 0; node < payoff.Length; node++)
        {
            Values[node] *= payoff[node];
        }
    }
}
