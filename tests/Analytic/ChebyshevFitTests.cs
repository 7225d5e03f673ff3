using System.Numerics;
using PdeBinaries.Analytic;

namespace PdeBinaries.Tests.Analytic;

public class ChebyshevFitTests
{
    private static readonly Interval Range = new(1, 3);

    [Theory]
    [InlineData(10, false)]
    [InlineData(32, false)]
    [InlineData(11, true)]
    [InlineData(21, true)]
    public void The_series_passes_through_its_samples(int count, bool withEnds)
    {
        ChebyshevFit fit = withEnds ? ChebyshevFit.AtNodesWithEnds(count) : ChebyshevFit.AtInteriorNodes(count);
        var random = new Random(count);
        double[] samples = [.. fit.Nodes.Select(_ => random.NextDouble())];
        ChebyshevSeries series = fit.Interpolate(Range, samples);
        for (int i = 0; i < count; i++)
        {
            Assert.Equal(samples[i], series.At(fit.Point(Range, i)), 1e-13);
        }
    }

    [Theory]
    [InlineData(20, false)]
    [InlineData(21, true)]
    public void An_exponential_keeps_its_slope_and_its_integral(int count, bool withEnds)
    {
        ChebyshevFit fit = withEnds ? ChebyshevFit.AtNodesWithEnds(count) : ChebyshevFit.AtInteriorNodes(count);
        ChebyshevSeries series = Exponential(fit);
        Assert.Equal(Math.Exp(1.7), series.Derivative().At(1.7), 1e-12);
        Assert.Equal(Math.Exp(3) - Math.Exp(1), series.Integral(), 1e-13);
        Assert.InRange(series.Tail(terms: 2), 0, 1e-13);
    }

    [Fact]
    public void The_vector_recurrences_agree_with_the_plain_one()
    {
        var fit = ChebyshevFit.AtInteriorNodes(ChebyshevSeries.SampleCount);
        ChebyshevSeries series = Exponential(fit);
        double[] values = new double[ChebyshevSeries.SampleCount];
        series.Sample(offset: 0.25, scale: 0.5, fit.Nodes, values);
        for (int i = 0; i < values.Length; i++)
        {
            double x = series.Middle + 0.25 + (0.5 * fit.Nodes[i]);
            Assert.Equal(series.At(x), values[i], 1e-13);
            Assert.Equal(series.At(x), series.At(Vector.Create(x))[0], 1e-13);
        }
    }

    private static ChebyshevSeries Exponential(ChebyshevFit fit) =>
        fit.Interpolate(Range, [.. fit.Nodes.Select(node => Math.Exp(Range.AtNode(node)))]);
}
