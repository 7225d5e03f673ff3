using MathNet.Numerics.Integration;

namespace PdeBinaries.Analytic;

/// <summary>A Gauss-Legendre rule on [-1, 1], with its nodes in rising order.</summary>
internal sealed class GaussRule
{
    public static readonly GaussRule Eight = new(8);
    public static readonly GaussRule Twenty = new(20);
    public static readonly GaussRule ThirtyTwo = new(32);

    private GaussRule(int order)
    {
        var rule = new GaussLegendreRule(-1, 1, order);
        Nodes = rule.Abscissas;
        Weights = rule.Weights;
        Array.Sort(Nodes, Weights);
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The mean of a function between two points.</summary>
    public double Mean(Func<double, double> function, double from, double to)
    {
        double sum = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            sum += Weights[i] * function(from + ((to - from) * (1 + Nodes[i]) / 2));
        }

        return sum / 2;
    }
}
