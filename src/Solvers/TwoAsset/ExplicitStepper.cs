namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Carries values, discounted to today, back through one stage in equal steps. The outermost nodes keep their values.</summary>
internal interface IStepper
{
    /// <summary>Rolls back from one date to an earlier one, in place.</summary>
    void Roll(double[] values, double from, double to, int steps);
}

/// <summary>
/// The default under early exercise: a three-point step along each independent axis, then the obstacle. At a step of a
/// third of the spacing squared the diffusion is fourth order, and the error of exercising only between steps is second
/// order in the spacing. No system is solved, and only the nodes that the spots can reach by then are touched.
/// </summary>
internal sealed class ExplicitStepper(Axis first, Axis second, double drift, Domain domain, ExerciseGrid obstacle) : IStepper
{
    /// <summary>Nodes kept beyond the reach, for the stencil that reads the result.</summary>
    private const int Margin = 5;

    public static double LongestStep(double spacing, double drift) => Math.Min(spacing * spacing / 3, spacing / (2 * Math.Abs(drift)));

    public void Roll(double[] values, double from, double to, int steps)
    {
        double step = (from - to) / steps, side = step / (2 * second.Spacing * second.Spacing), shift = drift * step / first.Spacing;
        double spread = (step / (first.Spacing * first.Spacing)) + (shift * shift);
        double[] blended = new double[second.Count], waiting = new double[second.Count];
        for (int left = steps - 1; left >= 0; left--)
        {
            double date = to + (left * step);
            Box box = domain.By(date);
            (int top, int bottom) = Window(first, box.Low.First, box.High.First);
            (int start, int end) = Window(second, box.Low.Second, box.High.Second);
            int width = end - start + 1;
            obstacle.MoveTo(date);

            // A row is written one turn late, when the next has read its old values.
            for (int row = top; row <= bottom + 1; row++)
            {
                int at = (row * second.Count) + start - 1;
                if (row <= bottom)
                {
                    Lines.Blend(
                        (spread - shift) / 2, values.AsSpan(at - second.Count), 1 - spread, values.AsSpan(at), (spread + shift) / 2, values.AsSpan(at + second.Count), blended.AsSpan(0, width + 2));
                }

                if (row > top)
                {
                    Span<double> line = values.AsSpan(at + 1 - second.Count, width);
                    Lines.Blend(side, waiting, 1 - (2 * side), waiting.AsSpan(1), side, waiting.AsSpan(2), line);
                    obstacle.Raise(row - 1, start, line);
                }

                (blended, waiting) = (waiting, blended);
            }
        }
    }

    private static (int From, int To) Window(Axis axis, double low, double high) =>
        (Math.Max(1, (int)axis.Locate(low) - Margin), Math.Min(axis.Count - 2, (int)axis.Locate(high) + 1 + Margin));
}
