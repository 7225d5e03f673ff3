using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A stage's solution, interpolated between its nodes and continued as a line in the price.</summary>
/// <param name="spline">The values.</param>
/// <param name="errors">The error bar at each node, or null if the error is found some other way.</param>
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

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        if (component == Component.Value)
        {
            AddValues(weight, x, sum);
        }
        else if (errors is not null)
        {
            AddErrors(errors, weight, x, sum);
        }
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

    private void AddValues(double weight, ReadOnlySpan<double> x, Span<double> sum)
    {
        int first = 0;
        while (first < x.Length && x[first] < spline.Nodes[0])
        {
            sum[first] += weight * At(x[first]).Value;
            first++;
        }

        int end = x.Length;
        while (end > first && x[end - 1] > spline.Nodes[^1])
        {
            end--;
            sum[end] += weight * At(x[end]).Value;
        }

        spline.Add(weight, x[first..end], sum[first..end]);
    }

    private void AddErrors(double[] atNodes, double weight, ReadOnlySpan<double> x, Span<double> sum)
    {
        double[] nodes = spline.Nodes;
        int cell = 0;
        for (int i = 0; i < x.Length; i++)
        {
            while (cell < nodes.Length - 2 && x[i] > nodes[cell + 1])
            {
                cell++;
            }

            sum[i] += weight * ErrorIn(atNodes, cell, x[i]);
        }
    }

    private double ErrorIn(double[] atNodes, int cell, double x)
    {
        double along = Math.Clamp((x - spline.Nodes[cell]) / (spline.Nodes[cell + 1] - spline.Nodes[cell]), 0, 1);
        return atNodes[cell] + (along * (atNodes[cell + 1] - atNodes[cell]));
    }
}
