using PdeBinaries.Grids;

namespace PdeBinaries.Tests.Grids;

[Trait("Category", "Kernel")]
public class GridTests
{
    [Fact]
    public void Every_level_is_a_node_at_every_refinement()
    {
        double[] levels = [-0.3, 0.1, 0.1 + 1e-9, 0.77];
        Grid coarse = Grid.Through(-1, 1, 20, [.. levels, 5]);
        Grid fine = coarse.Refine(3);
        Assert.Equal((21, 61), (coarse.Nodes.Length, fine.Nodes.Length));
        Assert.All(levels, level => Assert.True(coarse.Nodes.Contains(level) && fine.Nodes.Contains(level)));
        Assert.All(Enumerable.Range(0, 21), i => Assert.Equal(coarse.Nodes[i], fine.Nodes[3 * i], 1e-15));
    }

    [Fact]
    public void A_graded_mesh_resolves_a_sharp_feature_with_few_cells()
    {
        var mesh = Mesh.Through([new(0.2, 1e-6, IsBreak: true)], -1, 1, widestAtJoint: 1e-6, widest: 1);
        mesh.Divide(0.5);
        double[] nodes = new double[mesh.Nodes(1)];
        mesh.Fill(1, nodes);
        int feature = Array.IndexOf(nodes, 0.2);
        double[] widths = [.. nodes.Zip(nodes[1..], (left, right) => right - left)];
        IEnumerable<double> growth = widths.Zip(widths[1..], (width, next) => next / width);

        Assert.InRange(nodes[feature + 1] - nodes[feature - 1], 0.9e-6, 1.1e-6);
        Assert.InRange(mesh.Cells, 100, 300);
        Assert.All(growth, ratio => Assert.InRange(ratio, 0.85, 1.15));
    }

    [Fact]
    public void Interpolation_and_one_sided_slopes_follow_a_smooth_function()
    {
        var grid = Grid.Through(0, 2, 200, 0.7);
        double[] smooth = [.. grid.Nodes.ToArray().Select(Math.Sin)];
        double[] kinked = [.. grid.Nodes.ToArray().Select(x => Math.Exp(Math.Abs(x - 0.7)))];
        Assert.Equal(Math.Sin(1.2345), grid.Interpolate(smooth, 1.2345), 1e-7);
        Assert.Equal(1, grid.OneSidedSlope(kinked, 0.7, fromAbove: true), 1e-6);
        Assert.Equal(-1, grid.OneSidedSlope(kinked, 0.7, fromAbove: false), 1e-6);
        Assert.Throws<ArgumentOutOfRangeException>(() => grid.Interpolate(smooth, 2.1));
    }

    [Fact]
    public void The_spline_estimates_its_own_error()
    {
        var spline = new QuinticSpline([0, 0.5, 1]);
        static Parabola Exp(double x) => new(Math.Exp(x), Math.Exp(x), Math.Exp(x));
        spline.SetCell(0, Exp(0), Exp(0.5));
        spline.SetCell(1, Exp(0.5), Exp(1));
        double trueError = Math.Abs(spline.At(0.25).Value - Math.Exp(0.25));
        Assert.InRange(trueError / spline.ErrorBeside(1), 0.7, 1.1);
    }
}
