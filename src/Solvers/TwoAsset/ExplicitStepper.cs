using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The default under early exercise: a three-point step along each independent axis, then the obstacle. At a step of a
/// third of the spacing squared the diffusion is fourth order, and the error of exercising only between steps is second
/// order in the spacing. No system is solved, and only the nodes that the spots can reach by then are touched.
/// </summary>
/// <param name="grid">The values and the exercise.</param>
/// <param name="drift">The drift along the first axis.</param>
/// <param name="domain">What the spots can reach.</param>
internal sealed class ExplicitStepper(SteppedGrid grid, double drift, TwoAssetDomain domain) : IStepper
{
    /// <summary>Nodes kept beyond the reach, for the stencil that reads the result.</summary>
    private const int Margin = 5;

    // Two rows after the step across the rows, before the step along them.
    private double[] thisRow = new double[grid.Second.Count];
    private double[] lastRow = new double[grid.Second.Count];

    /// <summary>The step of fourth order, or less if the drift would cross over half a cell.</summary>
    public static double LongestStep(double spacing, double drift) =>
        Math.Min(spacing * spacing / 3, spacing / (2 * Math.Abs(drift)));

    public void RollBack(double from, double to, int steps)
    {
        double step = (from - to) / steps;
        ThreePointWeights acrossRows = MatchMoments(step, drift, grid.First.Spacing);
        ThreePointWeights alongRows = MatchMoments(step, drift: 0, grid.Second.Spacing);
        for (int left = steps - 1; left >= 0; left--)
        {
            Step(to + (left * step), acrossRows, alongRows);
        }
    }

    /// <summary>The weights that have a step's mean and variance.</summary>
    private static ThreePointWeights MatchMoments(double step, double drift, double spacing)
    {
        double mean = drift * step / spacing;
        double meanSquare = (step / (spacing * spacing)) + (mean * mean);
        return new(Below: (meanSquare - mean) / 2, Middle: 1 - meanSquare, Above: (meanSquare + mean) / 2);
    }

    /// <summary>The first and last inner nodes that an interval needs.</summary>
    private static (int First, int Last) Window(Axis axis, double low, double high) =>
        (Math.Max(1, (int)axis.Locate(low) - Margin), Math.Min(axis.Count - 2, (int)axis.Locate(high) + 1 + Margin));

    private void Step(double date, ThreePointWeights acrossRows, ThreePointWeights alongRows)
    {
        Box reached = domain.By(date);
        (int top, int bottom) = Window(grid.First, reached.Low.First, reached.High.First);
        (int left, int right) = Window(grid.Second, reached.Low.Second, reached.High.Second);
        int width = right - left + 1;
        int columns = grid.Second.Count;
        ExerciseGrid exercise = grid.Exercise!;
        exercise.MoveTo(date);

        // A row is written one turn late, when the next has read its old values.
        for (int row = top; row <= bottom + 1; row++)
        {
            Span<double> fromRowAbove = grid.Values.AsSpan(((row - 1) * columns) + left - 1);
            if (row <= bottom)
            {
                Lines.Blend(acrossRows, fromRowAbove, stride: columns, thisRow.AsSpan(0, width + 2));
            }

            if (row > top)
            {
                Span<double> written = fromRowAbove.Slice(1, width);
                Lines.Blend(alongRows, lastRow, stride: 1, written);
                exercise.Raise(row - 1, left, written);
            }

            (thisRow, lastRow) = (lastRow, thisRow);
        }
    }
}
