using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A range of log-prices in which the holder exercises at a time. An end at a far edge is infinite.</summary>
internal readonly record struct ExerciseInterval(double Time, double Low, double High)
{
    /// <summary>Logs the ranges of a time. If there are none, an empty interval shows that it was looked at.</summary>
    public static void Record(List<ExerciseInterval> log, double time, List<(double From, double To)> ranges)
    {
        log.AddRange(ranges.Select(range => new ExerciseInterval(time, range.From, range.To)));
        if (ranges.Count == 0)
        {
            log.Add(new(time, double.PositiveInfinity, double.NegativeInfinity));
        }
    }

    /// <summary>
    /// The runs of nodes in contact with the obstacle, with each smooth-fit end placed between nodes.
    /// </summary>
    public static List<(double From, double To)> Find(StageGrid grid)
    {
        SmoothFitObstacle obstacle = grid.Obstacle!;
        ReadOnlySpan<double> u = grid.Values;
        bool lowIsFar = !grid.Stage.Low.IsBarrier;
        bool highIsFar = !grid.Stage.High.IsBarrier;
        int top = u.Length - 1;
        List<(double From, double To)> ranges = [];
        foreach ((int first, int last) in obstacle.ContactRuns(u))
        {
            // A far edge is in contact for want of a better value, which says nothing about the holder.
            bool isOnlyFarEdge = (last == 0 && lowIsFar) || (first == top && highIsFar);
            if (isOnlyFarEdge)
            {
                continue;
            }

            bool isOpenBelow = lowIsFar && first <= 1;
            bool isOpenAbove = highIsFar && last >= top - 1;
            double low = isOpenBelow ? double.NegativeInfinity : obstacle.BoundaryBetween(u, first, first - 1);
            double high = isOpenAbove ? double.PositiveInfinity : obstacle.BoundaryBetween(u, last, last + 1);
            ranges.Add((Math.Min(low, high), Math.Max(low, high)));
        }

        return ranges;
    }
}
