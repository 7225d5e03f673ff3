using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A stage's solution, interpolated between its nodes and continued beyond them as a straight line in the price.</summary>
/// <param name="spline">The values.</param>
/// <param name="errors">A bound on the error at each node, or null if the error is found some other way.</param>
/// <param name="known">Where it changes fast.</param>
internal sealed class InterpolatedFunction(QuinticSpline spline, double[]? errors, Feature[] known) : SpotFunction
{
    public override bool IsExact => errors is null;

    public override LocalValue At(double x, double inside)
    {
        double within = Math.Clamp(x, spline.Nodes[0], spline.Nodes[^1]);
        (double value, double slope, double curvature) = spline.At(within);
        double error = errors is null ? 0 : ErrorIn(errors, spline.CellAt(within), within);
        if (within == x)
        {
            return new(value, slope, curvature, Error: error);
        }

        double ratio = Math.Exp(x - within);
        return new(value + (slope * (ratio - 1)), slope * ratio, slope * ratio, Error: error);
    }

    public override void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum)
    {
        double[] nodes = spline.Nodes;
        if (face == Component.Error)
        {
            for (int i = 0, cell = 0; errors is not null && i < x.Length; i++)
            {
                while (cell < nodes.Length - 2 && x[i] > nodes[cell + 1])
                {
                    cell++;
                }

                sum[i] += weight * ErrorIn(errors, cell, x[i]);
            }

            return;
        }

        int first = 0, end = x.Length;
        for (; first < end && x[first] < nodes[0]; first++)
        {
            sum[first] += weight * At(x[first]).Value;
        }

        for (; end > first && x[end - 1] > nodes[^1]; end--)
        {
            sum[end - 1] += weight * At(x[end - 1]).Value;
        }

        spline.Add(weight, x[first..end], sum[first..end]);
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        foreach (Feature feature in known)
        {
            double reach = feature.IsBreak ? 0 : Feature.Reach * feature.Scale;
            if (feature.Position > low - reach && feature.Position < high + reach)
            {
                features.Add(feature);
            }
        }
    }

    private double ErrorIn(double[] atNodes, int cell, double x)
    {
        double along = Math.Clamp((x - spline.Nodes[cell]) / (spline.Nodes[cell + 1] - spline.Nodes[cell]), 0, 1);
        return atNodes[cell] + (along * (atNodes[cell + 1] - atNodes[cell]));
    }
}
