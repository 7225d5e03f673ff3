using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// A claim's values on one grid, discounted to today and stored by rows, and what its dates do to them.
/// </summary>
internal sealed class SteppedGrid
{
    private const double Rounding = 1e-13;

    private readonly TwoAssetClaim claim;
    private readonly Coordinates coordinates;
    private readonly RegionProjection projection;

    public SteppedGrid(TwoAssetClaim claim, Coordinates coordinates, Axis first, Axis second)
    {
        this.claim = claim;
        this.coordinates = coordinates;
        First = first;
        Second = second;
        Values = new double[first.Count * second.Count];
        Array.Fill(Values, 1);
        Exercise = claim.Exercise is null ? null : new(claim.Exercise, coordinates, first, second);

        // The obstacle would cut off the undershoot of a higher-order kernel.
        projection = new(Exercise is null ? LagrangeKernel.Cubic : LagrangeKernel.Linear);
    }

    /// <summary>The axis across the rows.</summary>
    public Axis First { get; }

    /// <summary>The axis along a row.</summary>
    public Axis Second { get; }

    public double[] Values { get; }

    public ExerciseGrid? Exercise { get; }

    /// <summary>The nodes in each direction from which a value is read.</summary>
    private static ReadOnlySpan<double> ReadNodes => [0, 1, 2, 3, 4];

    /// <summary>Goes from just after a date to just before it, given that date's survival conditions.</summary>
    public void Cross(double date, IEnumerable<Condition> survival)
    {
        if (date == claim.FixingDate)
        {
            // A holder who may exercise does so an instant before the last look.
            MultiplyByPayoff(Exercise is null ? survival : []);
            return;
        }

        projection.Lay(First, Second, survival.Select(coordinates.Region));
        Exercise?.MoveTo(date);
        double[] ifKnockedOut = new double[Second.Count];
        for (int row = 0; row < First.Count; row++)
        {
            Array.Clear(ifKnockedOut);
            Exercise?.Raise(row, 0, ifKnockedOut);
            Span<double> line = Row(row);
            ReadOnlySpan<double> shares = projection.Row(row);
            for (int column = 0; column < line.Length; column++)
            {
                line[column] = ifKnockedOut[column] + (shares[column] * (line[column] - ifKnockedOut[column]));
            }
        }
    }

    /// <summary>
    /// Whether the holder exercises today at and all around a point's node; on a ridge, all along it.
    /// </summary>
    public bool IsExercised(Pair point, double? ridge)
    {
        Exercise!.MoveTo(0);
        int middle = Math.Clamp(First.Nearest(point.First), 1, First.Count - 2);
        int left = Math.Clamp(Second.Nearest(point.Second), 1, Second.Count - 2) - 1;
        bool isOnRidge = ridge is { } position && Math.Abs(point.First - position) < Rounding;
        int rowsEachSide = isOnRidge ? 0 : 1;
        Span<double> amounts = stackalloc double[3];
        for (int row = middle - rowsEachSide; row <= middle + rowsEachSide; row++)
        {
            amounts.Clear();
            Exercise.Raise(row, left, amounts);
            for (int i = 0; i < amounts.Length; i++)
            {
                if (Row(row)[left + i] > amounts[i] * (1 + Rounding))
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
        int count = ReadNodes.Length;
        int top = First.Nearest(point.First) - (count / 2);
        if (ridge is { } position)
        {
            int ridgeRow = First.Nearest(position);
            top = point.First >= position ? Math.Max(top, ridgeRow) : Math.Min(top, ridgeRow + 1 - count);
        }

        top = Math.Clamp(top, 0, First.Count - count);
        int left = Math.Clamp(Second.Nearest(point.Second) - (count / 2), 0, Second.Count - count);
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            double ofRow = Lagrange.Weight(ReadNodes, i, First.Locate(point.First) - top);
            for (int j = 0; j < count; j++)
            {
                double ofColumn = Lagrange.Weight(ReadNodes, j, Second.Locate(point.Second) - left);
                sum += ofRow * ofColumn * Row(top + i)[left + j];
            }
        }

        return sum;
    }

    private Span<double> Row(int row) => Values.AsSpan(row * Second.Count, Second.Count);

    private void MultiplyByPayoff(IEnumerable<Condition> survival)
    {
        double[] payoff = new double[Values.Length];
        var cubic = new RegionProjection(LagrangeKernel.Cubic);
        foreach (Leg leg in claim.Legs)
        {
            cubic.Lay(First, Second, leg.Conditions.Concat(survival).Select(coordinates.Region));
            Pair loading = coordinates.Loading(leg.Powers);
            double[] byColumn = Second.Exponentials(loading.Second);
            double logAtOrigin =
                leg.Powers.Dot(coordinates.Origin(claim.FixingDate)) - coordinates.Interest(claim.PaymentDate);
            for (int row = 0; row < First.Count; row++)
            {
                double byRow = leg.Amount * Math.Exp(logAtOrigin + (loading.First * First[row]));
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
