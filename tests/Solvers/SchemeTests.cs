using System.Numerics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Tests.Solvers;

/// <summary>The tests of this category run again with AVX-512 off, and with all intrinsics off.</summary>
[Trait("Category", "Kernel")]
public class SchemeTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(0.7, 0)]
    [InlineData(1, 0.5)]
    [InlineData(1.5, 0)]
    [InlineData(2, 0.5)]
    [InlineData(2.5, 1)]
    public void The_contour_step_is_exp_to_within_its_stated_bound(double peclet, double growth)
    {
        using var workspace = Workspace.Rent();
        for (double k = 0; k < 300; k += 0.02 + (k / 50))
        {
            // This pair of rows has eigenvalues re +- i im, and turns (1, 0) into exp(re) (cos im, -sin im).
            double re = growth - (k * k / 2);
            double im = peclet * k;
            var rows = new Tridiagonal(new[] { 0, -im }, new[] { im, 0 }, new[] { -re - im, im - re });
            double[] values = [1, 0];
            ContourExponential.Apply(rows, tau: 1, steps: 1, values, split: 0, workspace);
            double error = (new Complex(values[0], -values[1]) - Complex.Exp(new(re, im))).Magnitude;
            Assert.InRange(error, 0, ContourExponential.ErrorBound(peclet, growth));
        }
    }

    [Theory]
    [InlineData(Scheme.CrankNicolson)]
    [InlineData(Scheme.TrBdf2)]
    public void A_scheme_is_of_second_order_on_a_jump(Scheme scheme)
    {
        const double NormalCdfAtOne = 0.8413447460685429;
        var heat = new ParabolicEquation
        {
            Diffusion = (_, _) => 0.5,
            Terminal = x => x > 0 ? 1 : 0,
            LowValue = _ => 0,
            HighValue = _ => 1,
        };
        double Error(int parts)
        {
            Grid grid = Grid.Through(-8, 8, 64, 0, 1).Refine(parts);
            return Math.Abs(grid.Interpolate(heat.Solve(grid, 1, 8 * parts, scheme), 1) - NormalCdfAtOne);
        }

        Assert.InRange(Math.Log2(Error(4) / Error(8)), 1.9, 2.1);
    }

    /// <summary>On an even grid a sine is an eigenvector, so each step multiplies it by a known number.</summary>
    [Fact]
    public void Crank_Nicolson_multiplies_a_mode_by_its_amplification_factor()
    {
        const int Cells = 20;
        const int Steps = 7;
        const double Life = 0.1;
        double eigenvalue = -4 * Cells * Cells * Math.Pow(Math.Sin(Math.PI / Cells / 2), 2);
        double half = eigenvalue * Life / Steps / 2;
        var heat = new ParabolicEquation
        {
            Diffusion = (_, _) => 1,
            Terminal = x => Math.Sin(Math.PI * x),
            LowValue = _ => 0,
            HighValue = _ => 0,
        };
        double Middle(Scheme scheme) => heat.Solve(Grid.Through(0, 1, Cells), Life, Steps, scheme)[Cells / 2];

        double trapezoid = (1 + half) / (1 - half);
        Assert.Equal(Math.Pow(trapezoid, Steps), Middle(Scheme.UndampedCrankNicolson), 1e-13);
        Assert.Equal(Math.Pow(trapezoid, Steps - 2) / Math.Pow(1 - half, 4), Middle(Scheme.CrankNicolson), 1e-13);
    }

    [Fact]
    public void The_semigroup_damps_a_wave_as_the_heat_equation_does()
    {
        const double Duration = 0.4;
        const double Position = 0.31;
        const double Frequency = 1.5;
        var nodes = Axis.Covering(-6, 6, 0.25, 0.03);
        var semigroup = new HeatSemigroup(Duration / (nodes.Spacing * nodes.Spacing), reach: 9);
        (int start, double[] weights) = semigroup.At(nodes, Position);
        double value = weights.Select((weight, k) => weight * Math.Cos(Frequency * nodes[start + k])).Sum();
        Assert.Equal(Math.Exp(-Frequency * Frequency * Duration / 2) * Math.Cos(Frequency * Position), value, 1e-10);
    }

    [Fact]
    public void A_bad_function_is_reported()
    {
        var equation = new ParabolicEquation
        {
            Diffusion = (_, _) => 1,
            Terminal = Math.Log,
            LowValue = _ => 0,
            HighValue = _ => 0,
        };
        Assert.Throws<InvalidOperationException>(() => equation.Solve(Grid.Through(-1, 1, 10), 1, 5));
    }
}
