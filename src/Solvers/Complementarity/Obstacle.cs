namespace PdeBinaries.Solvers.Complementarity;

/// <summary>The values below which a solution may not fall, and what the solvers carry from step to step.</summary>
internal class Obstacle(ArraySegment<double> values)
{
    /// <summary>Stands for no obstacle at a node. It is finite, so that differences of it are too.</summary>
    public const double None = -1e300;

    public Span<double> Values => values;

    /// <summary>The rate at which the obstacle held each node up in the last solve: its Lagrange multiplier.</summary>
    public double[] Reaction => field ??= new double[values.Count];
}
