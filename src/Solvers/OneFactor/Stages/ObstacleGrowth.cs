namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// How fast a moving obstacle rises at each node, going back in time. It is the lesser of the last two differences,
/// or 0 if their signs differ, so that an obstacle that jumps in time is not taken to go on jumping.
/// </summary>
internal sealed class ObstacleGrowth(int nodes)
{
    private readonly double[] lastValues = new double[nodes];
    private readonly double[] lastDifferences = new double[nodes];
    private double? lastElapsed;

    public double[] Rates { get; } = new double[nodes];

    public void Observe(ReadOnlySpan<double> obstacle, double elapsed)
    {
        if (lastElapsed is { } before && elapsed != before)
        {
            for (int i = 0; i < obstacle.Length; i++)
            {
                double difference = (obstacle[i] - lastValues[i]) / (elapsed - before);
                bool keepsDirection = difference * lastDifferences[i] > 0;
                Rates[i] = keepsDirection ? Math.MinMagnitude(difference, lastDifferences[i]) : 0;
                lastDifferences[i] = difference;
            }
        }

        obstacle.CopyTo(lastValues);
        lastElapsed = elapsed;
    }
}
