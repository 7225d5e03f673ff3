namespace PdeBinaries.Grids;

/// <summary>
/// Finds where a function, known only by its values, jumps or has a kink. When the step is halved, a second difference
/// falls to a quarter where the function is smooth, to about a half at a kink, and not at all at a jump.
/// </summary>
internal static class BreakFinder
{
    private const int Samples = 16384;

    /// <summary>A break is told from a smooth bend after this many halvings.</summary>
    private const int HalvingsToDecide = 12;

    /// <summary>
    /// By then a kink's second difference is still above this share of the first, and a bend's is not.
    /// </summary>
    private const double LeastShareOfKink = 1.0 / (16 << HalvingsToDecide);

    private const int MostHalvings = 60;
    private const double Rounding = 1e-14;

    /// <summary>The breaks strictly within a range. Of several within 1e-4 of it, some may be missed.</summary>
    public static List<double> Find(Func<double, double> function, double low, double high)
    {
        double step = (high - low) / (Samples + 1);
        double[] values = [.. Enumerable.Range(0, Samples + 1).Select(i => function(low + ((i + 0.5) * step)))];
        double BendAt(int i) => i > 0 && i < Samples ? Bend(values[i - 1], values[i], values[i + 1]) : 0;

        List<double> breaks = [];
        for (int i = 1; i < Samples; i++)
        {
            bool isSharpest = BendAt(i) > BendAt(i - 1) && BendAt(i) >= BendAt(i + 1);
            if (isSharpest && CloseIn(function, low + ((i + 0.5) * step), step) is { } found)
            {
                breaks.Add(found);
            }
        }

        return breaks;
    }

    /// <summary>The size of a second difference; 0 if it is only rounding.</summary>
    private static double Bend(double below, double value, double above)
    {
        double bend = Math.Abs(below - (2 * value) + above);
        return bend > Rounding * (Math.Abs(below) + Math.Abs(above)) ? bend : 0;
    }

    /// <summary>
    /// Halves the step around the sharpest bend, until that fades as a smooth one does or is a point.
    /// </summary>
    private static double? CloseIn(Func<double, double> function, double centre, double step)
    {
        double BendAt(double x) => Bend(function(x - step), function(x), function(x + step));

        double first = BendAt(centre);
        for (int halving = 1; halving <= MostHalvings && centre + (step / 2) > centre; halving++)
        {
            step /= 2;
            double sharpest = new[] { centre, centre - step, centre + step }.MaxBy(BendAt);
            double bend = BendAt(sharpest);
            if (halving <= HalvingsToDecide && bend < LeastShareOfKink * first)
            {
                return null;
            }

            if (bend == 0)
            {
                break;
            }

            centre = sharpest;
        }

        return centre;
    }
}
