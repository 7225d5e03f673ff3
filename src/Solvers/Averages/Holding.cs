namespace PdeBinaries.Solvers.Averages;

/// <summary>
/// The function q(t) of Večeř's equation: what the fixings after a time are worth at today's forwards, which is the
/// amount of the asset that a hedge of the average holds then.
/// </summary>
/// <param name="Dates">Rising from 0 to the last fixing. Between them it is smooth, and so is the market.</param>
/// <param name="At">Its value at a time within the piece that starts at the date of an index.</param>
internal sealed record Holding(double[] Dates, Func<int, double, double> At)
{
    public int Pieces => Dates.Length - 1;

    public double First => At(0, 0);

    public double Last => At(Pieces - 1, Dates[^1]);

    /// <summary>How much it falls on the date that ends a piece, which is not the last.</summary>
    public double DropAfter(int piece) => At(piece, Dates[piece + 1]) - At(piece + 1, Dates[piece + 1]);

    /// <summary>The piece that holds the instant after a time.</summary>
    public int PieceAfter(double time)
    {
        int found = Array.BinarySearch(Dates, time);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Pieces - 1);
    }
}
