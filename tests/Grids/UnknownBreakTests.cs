using PdeBinaries.Grids;

namespace PdeBinaries.Tests.Grids;

/// <summary>Functions that jump or bend at places that nobody named.</summary>
public class UnknownBreakTests
{
    [Fact]
    public void Jumps_and_kinks_are_found_and_smooth_bends_are_not()
    {
        static double Rough(double x) => Math.Sin(9 * x) + (x > 0.3 ? 0.5 : 0) + Math.Max(Math.Exp(x) - 2, 0);

        List<double> found = BreakFinder.Find(Rough, -1, 2);
        Assert.Equal([0.3, Math.Log(2)], found, (expected, at) => Math.Abs(expected - at) < 1e-12);
    }

    [Fact]
    public void Projection_keeps_the_area_and_the_centre_of_a_box_that_misses_the_nodes()
    {
        double[] nodes = [-1, -0.4, 0, 0.25, 0.7, 1.1, 2];
        double[] values = new double[nodes.Length];
        new HatProjection(x => x is > 0.1 and < 0.9 ? 3 : 0, tolerance: 1e-12).Sample(nodes, values);
        double Moment(int power) =>
            Enumerable.Range(1, 5).Sum(i => values[i] * Math.Pow(nodes[i], power) * (nodes[i + 1] - nodes[i - 1]) / 2);

        Assert.Equal(3 * 0.8, Moment(0), 1e-10);
        Assert.Equal(3 * 0.8 * 0.5, Moment(1), 1e-10);
    }
}
