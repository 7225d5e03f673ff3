using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The default where time is stepped: a three-point step along each axis, then any obstacle. At a step of a
/// third of the spacing squared the diffusion is fourth order, and the error of exercising only between steps is second
/// order in the spacing. No system is solved, and only the nodes that the spots can reach by then are touched.
/// </summary>
/// <param name="grid">The values and the exercise.</param>
/// <param name="domain">What the spots can reach.</param>
internal sealed class ExplicitStepper(SteppedGrid grid, TwoAssetDomain domain) : IStepper
{
    /// <summary>Nodes kept beyond the reach, for the stencil that reads the result.</summary>
    private const int Margin = 5;

    /// <summary>A quiet stage still needs steps, for the holder to exercise at.</summary>
    private const double LeastPace = 0.5;

    // Two rows after the step across the rows, before the step along them.
    private double[] thisRow = new double[grid.Second.Count];
    private double[] lastRow = new double[grid.Second.Count];

    // What the axes' covariance adds to the same two rows. Only volatility curves give them any.
    private double[] thisCross = new double[grid.Second.Count];
    private double[] lastCross = new double[grid.Second.Count];

    /// <summary>The step of fourth order, or less if the drift would cross over half a cell.</summary>
    public static double LongestStep(double spacing, SteppedStage stage) =>
        Math.Min(spacing * spacing / 3 / Math.Max(stage.Pace, LeastPace), spacing / (2 * Math.Abs(stage.Motion.Drift)));

    public void RollBack(SteppedStage stage, int steps)
    {
        double step = stage.Duration / steps;
        double spacing = grid.First.Spacing;
        Covariance noise = step * stage.Motion.Noise;
        var weights = new StepWeights(
            MatchMoments(step * stage.Motion.Drift, noise.First, spacing),
            MatchMoments(move: 0, noise.Second, spacing),
            noise.Cross / (4 * spacing * spacing)
        );
        for (int left = steps - 1; left >= 0; left--)
        {
            double date = stage.Start + (left * step);
            Step(date, domain.By(date, stage.VarianceBy(date)), weights);
        }
    }

    /// <summary>The weights that have a step's mean and variance.</summary>
    private static ThreePointWeights MatchMoments(double move, double variance, double spacing)
    {
        double mean = move / spacing;
        double meanSquare = (variance / (spacing * spacing)) + (mean * mean);
        return new(Below: (meanSquare - mean) / 2, Middle: 1 - meanSquare, Above: (meanSquare + mean) / 2);
    }

    /// <summary>The first and last inner nodes that an interval needs.</summary>
    private static (int First, int Last) Window(Axis axis, double low, double high) =>
        (Math.Max(1, (int)axis.Locate(low) - Margin), Math.Min(axis.Count - 2, (int)axis.Locate(high) + 1 + Margin));

    /// <summary>Writes a multiple of the central cross difference, from the rows on either side.</summary>
    private static void CrossDifference(
        double weight,
        ReadOnlySpan<double> above,
        ReadOnlySpan<double> below,
        Span<double> result
    )
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = weight * (below[i + 2] - below[i] - above[i + 2] + above[i]);
        }
    }

    private void Step(double date, Box reached, StepWeights weights)
    {
        (ThreePointWeights acrossRows, ThreePointWeights alongRows, double cross) = weights;
        (int top, int bottom) = Window(grid.First, reached.Low.First, reached.High.First);
        (int left, int right) = Window(grid.Second, reached.Low.Second, reached.High.Second);
        int width = right - left + 1;
        int crossWidth = cross == 0 ? 0 : width;
        int columns = grid.Second.Count;
        ExerciseGrid? exercise = grid.Exercise;
        exercise?.MoveTo(date);

        // A row is written one turn late, when the next has read its old values.
        for (int row = top; row <= bottom + 1; row++)
        {
            Span<double> fromRowAbove = grid.Values.AsSpan(((row - 1) * columns) + left - 1);
            if (row <= bottom)
            {
                Lines.Blend(acrossRows, fromRowAbove, stride: columns, thisRow.AsSpan(0, width + 2));
                CrossDifference(cross, fromRowAbove, fromRowAbove[(2 * columns)..], thisCross.AsSpan(0, crossWidth));
            }

            if (row > top)
            {
                Span<double> written = fromRowAbove.Slice(1, width);
                Lines.Blend(alongRows, lastRow, stride: 1, written);
                if (crossWidth > 0)
                {
                    Lines.AddScaled(1, lastCross.AsSpan(0, width), written);
                }

                exercise?.Raise(row - 1, left, written);
            }

            (thisRow, lastRow) = (lastRow, thisRow);
            (thisCross, lastCross) = (lastCross, thisCross);
        }
    }

    private readonly record struct StepWeights(ThreePointWeights AcrossRows, ThreePointWeights AlongRows, double Cross);
}
