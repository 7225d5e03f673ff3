using MathNet.Numerics.LinearAlgebra;
using PdeBinaries.Grids;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Tests.Solvers;

/// <summary>Each tuned kernel against a plain twin.</summary>
[Trait("Category", "Kernel")]
public class OperatorTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_tridiagonal_solve_equals_a_dense_one_at_every_length(bool startsLow)
    {
        const double Weight = 0.3;
        var random = new Random(1);
        using var workspace = Workspace.Rent();
        for (int nodes = 2; nodes < 30; nodes++)
        {
            double[] x = [.. Enumerable.Range(0, nodes).Select(i => i + (random.NextDouble() / 2))];
            var matrix = new TridiagonalOperator(nodes, workspace) { StartsLow = startsLow };
            matrix.Rows.SetRows(x, new(Diffusion: 2, Drift: 0.5, Rate: 0.1));
            matrix.Rows.SetEnds(new(Coupling: 0.7, Decay: 0.1), new(Coupling: 0.2, Decay: 0));
            double[] f = [.. x.Select(Math.Sin)];
            double[] u = new double[nodes];
            matrix.Solve(Weight, f, u);

            double Entry(int row, int column) => matrix.Apply([.. x.Select((_, i) => i == column ? 1.0 : 0)], row);
            Matrix<double> dense =
                Matrix<double>.Build.DenseIdentity(nodes) - (Weight * Matrix<double>.Build.Dense(nodes, nodes, Entry));
            Assert.Equal(dense.Solve(Vector<double>.Build.Dense(f)), u, (expected, found) =>
                Math.Abs(expected - found) < 1e-13
            );
        }
    }

    [Fact]
    public void The_rows_differentiate_a_parabola_exactly_on_uneven_cells()
    {
        var random = new Random(2);
        using var workspace = Workspace.Rent();
        for (int nodes = 3; nodes < 30; nodes++)
        {
            double[] x = [.. Enumerable.Range(0, nodes).Select(i => i + (random.NextDouble() / 2))];
            double[] square = [.. x.Select(at => at * at)];
            var rows = new Tridiagonal(workspace, nodes);
            rows.SetRows(x, new(Diffusion: 2, Drift: 0.5, Rate: 0.1));
            for (int i = 1; i < nodes - 1; i++)
            {
                Assert.Equal(4 + x[i] - (0.1 * square[i]), rows.Apply(square, i), 1e-11);
            }
        }
    }

    [Theory]
    [InlineData(-0.7)]
    [InlineData(0.4)]
    public void The_seven_point_operator_has_the_cross_term(double correlation)
    {
        var nodes = Axis.Covering(-6, 6, 0.25, 0.03);
        int count = nodes.Count;
        double[] product =
        [
            .. Enumerable.Range(0, count * count).Select(node => nodes[node / count] * nodes[node % count]),
        ];
        double[] advanced = new double[product.Length];
        new SevenPointOperator(nodes, nodes, correlation, drift: 0).ExplicitStep(1, product, advanced);
        int inner = (7 * count) + 11;
        Assert.Equal(correlation, advanced[inner] - product[inner], 1e-11);
    }

    [Fact]
    public void Lines_of_every_length_are_combined()
    {
        var random = new Random(1);
        for (int length = 1; length < 80; length++)
        {
            double[] rows = [.. Enumerable.Range(0, 3 * length).Select(_ => random.NextDouble())];
            double[] combined = new double[length];
            double[] blended = new double[length];
            double[] between = new double[length];
            Lines.Combine([2, -3, 5], rows, length, combined);
            Lines.Blend(new(2, -3, 5), rows, length, blended);
            Lines.Lerp(rows, rows.AsSpan(length), 1.2, between);
            for (int i = 0; i < length; i++)
            {
                double expected = (2 * rows[i]) - (3 * rows[length + i]) + (5 * rows[(2 * length) + i]);
                Assert.Equal(expected, combined[i], 1e-14);
                Assert.Equal(expected, blended[i], 1e-14);
                Assert.Equal((1.2 * rows[length + i]) - (0.2 * rows[i]), between[i], 1e-14);
            }
        }
    }
}
