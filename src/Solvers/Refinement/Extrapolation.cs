using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.Refinement;

/// <summary>One grid's result, in a ladder of ever finer grids.</summary>
/// <param name="Density">The grid's nodes to some fixed length: the inverse of its spacing.</param>
/// <param name="Value">Its result.</param>
internal readonly record struct Rung(double Density, double Value);

/// <summary>Which rungs of a ladder to extrapolate from, and which orders of error that cancels.</summary>
/// <param name="RungsDown">How far below the top each of the other rungs lies, coarsest first.</param>
/// <param name="Orders">An order for each of them.</param>
internal sealed record Extrapolation(int[] RungsDown, double[] Orders)
{
    /// <summary>The top rung as it is.</summary>
    public static Extrapolation None { get; } = new([], []);

    /// <summary>The rungs that it spans.</summary>
    public int Height => RungsDown is [int lowest, ..] ? lowest + 1 : 1;

    public static Extrapolation SecondOrder(int rungsDown) => new([rungsDown], [2]);

    /// <summary>The extrapolated value at the top of a ladder; the top rung's own if the ladder is too short.</summary>
    public double Of(ReadOnlySpan<Rung> ladder)
    {
        Rung top = ladder[^1];
        if (ladder.Length < Height)
        {
            return top.Value;
        }

        Span<double> spacings = stackalloc double[Orders.Length + 1];
        Span<double> values = stackalloc double[Orders.Length + 1];
        for (int i = 0; i < Orders.Length; i++)
        {
            Rung lower = ladder[^(RungsDown[i] + 1)];
            spacings[i] = top.Density / lower.Density;
            values[i] = lower.Value;
        }

        spacings[^1] = 1;
        values[^1] = top.Value;
        return Richardson.Extrapolate(spacings, values, Orders);
    }
}
