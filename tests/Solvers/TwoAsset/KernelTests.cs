using PdeBinaries.Markets;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Tests.TwoAsset;

public class KernelTests
{
    private static readonly Axis Nodes = Axis.Covering(-6, 6, 0.25, 0.03);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 3)]
    [InlineData(14, 6)]
    public void Projection_keeps_the_moments_of_a_triangle(int order, int power)
    {
        var projection = new Projection(new[] { LagrangeKernel.Linear, LagrangeKernel.Cubic, LagrangeKernel.High }.Single(kernel => kernel.Order == order));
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
        (Projection one, Projection other) = (new(LagrangeKernel.Cubic), new(LagrangeKernel.Cubic));
        one.Lay(Nodes, Nodes, [new(new(0.01, 1), 0.4)]);
        other.Lay(Nodes, Nodes, [new(new(-0.01, -1), -0.4)]);
        for (int i = 0; i < Nodes.Count; i++)
        {
            Assert.All(one.Row(i).ToArray().Zip(other.Row(i).ToArray()), shares => Assert.Equal(1, shares.First + shares.Second, 1e-12));
        }
    }

    [Fact]
    public void The_semigroup_damps_a_wave_as_the_heat_equation_does()
    {
        const double Duration = 0.4, Position = 0.31;
        (int start, double[] weights) = new Semigroup(Duration / (Nodes.Spacing * Nodes.Spacing), 9).At(Nodes, Position);
        double value = weights.Select((weight, k) => weight * Math.Cos(1.5 * Nodes[start + k])).Sum();
        Assert.Equal(Math.Exp(-1.5 * 1.5 * Duration / 2) * Math.Cos(1.5 * Position), value, 1e-10);
    }

    [Theory]
    [InlineData(-0.7)]
    [InlineData(0.4)]
    public void The_stencil_has_the_cross_term(double correlation)
    {
        double[] product = [.. Enumerable.Range(0, Nodes.Count * Nodes.Count).Select(node => Nodes[node / Nodes.Count] * Nodes[node % Nodes.Count])];
        double[] advanced = new double[product.Length];
        new Stencil(Nodes, Nodes, correlation, 0).Advance(1, product, advanced);
        int node = (7 * Nodes.Count) + 11;
        Assert.Equal(correlation, advanced[node] - product[node], 1e-11);
    }

    [Fact]
    public void Psor_meets_the_complementarity_conditions_or_says_that_it_did_not()
    {
        var stencil = new Stencil(Nodes, Nodes, 0.5, 0);
        double[] floor = [.. Enumerable.Range(0, Nodes.Count * Nodes.Count).Select(node => Math.Max(0, 1 - Math.Abs(Nodes[node / Nodes.Count]) - Math.Abs(Nodes[node % Nodes.Count])))];
        double[] values = [.. floor], applied = new double[floor.Length];
        Assert.Equal("obstacle", Assert.Throws<InvalidInputException>(() => new RelaxedSystem(stencil, 1, mostSweeps: 2).Solve(0.2, floor, floor, [.. floor])).Field);

        new RelaxedSystem(stencil, 1).Solve(0.2, floor, floor, values);
        stencil.Advance(-0.2, values, applied);
        Assert.All(Enumerable.Range(0, floor.Length), node => Assert.Equal(0, Math.Min(applied[node], values[node]) - floor[node], 1e-9));
        Assert.Contains(Enumerable.Range(0, floor.Length), node => floor[node] > 0 && values[node] == floor[node]);
    }

    [Fact]
    public void Rows_of_every_length_are_combined()
    {
        var random = new Random(1);
        for (int length = 1; length < 80; length++)
        {
            double[] rows = [.. Enumerable.Range(0, 3 * length).Select(_ => random.NextDouble())], combined = new double[length], blended = new double[length];
            Lines.Combine([2, -3, 5], rows, length, combined);
            Lines.Blend(2, rows, -3, rows.AsSpan(length), 5, rows.AsSpan(2 * length), blended);
            for (int i = 0; i < length; i++)
            {
                double expected = (2 * rows[i]) - (3 * rows[length + i]) + (5 * rows[(2 * length) + i]);
                Assert.Equal(expected, combined[i], 1e-14);
                Assert.Equal(expected, blended[i], 1e-14);
            }
        }
    }
}
