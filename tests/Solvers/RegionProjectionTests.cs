using PdeBinaries.Grids;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Tests.Solvers;

[Trait("Category", "Kernel")]
public class RegionProjectionTests
{
    private static readonly Axis Nodes = Axis.Covering(-6, 6, 0.25, 0.03);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 3)]
    [InlineData(14, 6)]
    public void Projection_keeps_the_moments_of_a_triangle(int order, int power)
    {
        LagrangeKernel[] kernels = [LagrangeKernel.Linear, LagrangeKernel.Cubic, LagrangeKernel.High];
        var projection = new RegionProjection(kernels.Single(kernel => kernel.Order == order));
        projection.Lay(Nodes, Nodes, [new(new(1, 0), 0), new(new(0, 1), 0), new(new(-1 / 2.0, -1 / 3.0), -1)]);
        double moment = 0;
        for (int i = 0; i < Nodes.Count; i++)
        {
            for (int j = 0; j < Nodes.Count; j++)
            {
                moment += projection.Row(i)[j] * Math.Pow(Nodes[i], power) * Nodes[j] * Nodes.Spacing * Nodes.Spacing;
            }
        }

        // The integral of x^n y over the triangle with sides a and b is a^(n+1) b^2 n! / (n+3)!.
        Assert.Equal(Math.Pow(2, power + 1) * 9 / ((power + 1) * (power + 2) * (power + 3)), moment, 1e-9);
    }

    [Fact]
    public void A_region_and_its_complement_share_out_every_node()
    {
        var region = new RegionProjection(LagrangeKernel.Cubic);
        var complement = new RegionProjection(LagrangeKernel.Cubic);
        region.Lay(Nodes, Nodes, [new(new(0.01, 1), 0.4)]);
        complement.Lay(Nodes, Nodes, [new(new(-0.01, -1), -0.4)]);
        for (int i = 0; i < Nodes.Count; i++)
        {
            for (int j = 0; j < Nodes.Count; j++)
            {
                Assert.Equal(1, region.Row(i)[j] + complement.Row(i)[j], 1e-12);
            }
        }
    }
}
