using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A range of log-prices in which the holder exercises at a time. An end that reaches the edge of the grid is infinite.</summary>
internal readonly record struct ExerciseInterval(double Time, double Low, double High)
{
    /// <summary>Marks a time at which the holder exercises nowhere.</summary>
    public static ExerciseInterval Nowhere(double time) => new(time, double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Lists the runs of nodes that rest on the floor, with each smooth-fit end placed between nodes.</summary>
    public static void Find(Stage stage, double time, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Obstacle obstacle, List<ExerciseInterval> log)
    {
        int before = log.Count, last = x.Length - 1;
        for (int first = 0; first <= last; first++)
        {
            int end = first;
            while (end <= last && u[end] <= obstacle.Floor[end])
            {
                end++;
            }

            // A far edge rests on the floor for want of a better value, which says nothing about the holder.
            bool onlyFarEdge = (end == 1 && !stage.Low.IsBarrier) || (first == last && !stage.High.IsBarrier);
            if (end > first && !onlyFarEdge)
            {
                double low = first <= 1 && !stage.Low.IsBarrier ? double.NegativeInfinity : Place(x, u, obstacle, first, first - 1);
                double high = end >= last && !stage.High.IsBarrier ? double.PositiveInfinity : Place(x, u, obstacle, end - 1, end);
                log.Add(new(time, Math.Min(low, high), Math.Max(low, high)));
            }

            first = end;
        }

        if (log.Count == before)
        {
            log.Add(Nowhere(time));
        }
    }

    private static double Place(ReadOnlySpan<double> x, ReadOnlySpan<double> u, Obstacle obstacle, int resting, int free)
    {
        double rise = free < 0 || free == x.Length ? 0 : obstacle.Rise(resting < free)[free];
        return rise == 0 ? x[resting] : x[free] + ((x[resting] - x[free]) * Math.Min(1, Math.Sqrt((u[free] - obstacle.Floor[free]) / rise)));
    }
}
