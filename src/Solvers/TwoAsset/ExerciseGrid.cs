using System.Numerics;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>The exercise value on a grid, discounted to today. A price is a row's factor times a column's, so no node needs an exponential.</summary>
internal sealed class ExerciseGrid(Exercise exercise, Coordinates frame, Axis first, Axis second)
{
    private readonly double[] firstByRow = Growth(first, frame.First.First);
    private readonly double[] secondByRow = Growth(first, frame.Second.First);
    private readonly double[] firstByColumn = Growth(second, frame.First.Second);
    private readonly double[] secondByColumn = Growth(second, frame.Second.Second);
    private Pair centre;
    private double discount;

    public static double[] Growth(Axis axis, double loading) => [.. Enumerable.Range(0, axis.Count).Select(node => Math.Exp(loading * axis[node]))];

    public void MoveTo(double date)
    {
        Pair logs = frame.Centre(date);
        (centre, discount) = (new(Math.Exp(logs.First), Math.Exp(logs.Second)), Math.Exp(-frame.Rate * date));
    }

    /// <summary>Writes the exercise value of every node.</summary>
    public void Fill(Span<double> values)
    {
        values.Fill(double.NegativeInfinity);
        for (int row = 0; row < first.Count; row++)
        {
            Raise(row, 0, values.Slice(row * second.Count, second.Count));
        }
    }

    /// <summary>Raises part of a row, from a column on, to the exercise value.</summary>
    public void Raise(int row, int column, Span<double> values)
    {
        (double a, double b) = (centre.First * firstByRow[row], centre.Second * secondByRow[row]);
        (Vector<double> slope, Vector<double> cash) = (new(discount * exercise.Sign), new(discount * exercise.Cash));
        (Vector<double> floor, Vector<double> cap) = (new(discount * exercise.Floor), new(discount * exercise.Cap));
        ref double x = ref Lines.Start(firstByColumn.AsSpan(column), values.Length), y = ref Lines.Start(secondByColumn.AsSpan(column), values.Length);
        ref double target = ref Lines.Start(values, values.Length);
        bool onLarger = exercise.OnLarger;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector<double> one, Vector<double> other) = (a * Lines.Load(ref x, i), b * Lines.Load(ref y, i));
            Vector<double> amount = Vector.MultiplyAddEstimate(slope, onLarger ? Vector.MaxNative(one, other) : Vector.MinNative(one, other), cash);
            Vector.MaxNative(Vector.ClampNative(amount, floor, cap), Lines.Load(ref target, i)).StoreUnsafe(ref target, (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            values[i] = Math.Max(values[i], discount * exercise.At(a * firstByColumn[column + i], b * secondByColumn[column + i]));
        }
    }
}
