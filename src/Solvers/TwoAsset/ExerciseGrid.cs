using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The exercise value on a grid, discounted to today. A price is a row's factor times a column's, so no node needs an
/// exponential.
/// </summary>
internal sealed class ExerciseGrid(ITwoAssetExercise exercise, Coordinates coordinates, Axis first, Axis second)
{
    private readonly double[] firstByRow = first.Exponentials(coordinates.First.First);
    private readonly double[] secondByRow = first.Exponentials(coordinates.Second.First);
    private readonly double[] firstByColumn = second.Exponentials(coordinates.First.Second);
    private readonly double[] secondByColumn = second.Exponentials(coordinates.Second.Second);
    private Pair pricesAtOrigin;
    private double discount;

    public void MoveTo(double date)
    {
        Pair logPrices = coordinates.Origin(date);
        pricesAtOrigin = new(Math.Exp(logPrices.First), Math.Exp(logPrices.Second));
        discount = Math.Exp(-coordinates.Interest(date));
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
        var firstPrices = new PriceLine(pricesAtOrigin.First * firstByRow[row], firstByColumn.AsSpan(column));
        var secondPrices = new PriceLine(pricesAtOrigin.Second * secondByRow[row], secondByColumn.AsSpan(column));
        exercise.Raise(firstPrices, secondPrices, discount, values);
    }
}
