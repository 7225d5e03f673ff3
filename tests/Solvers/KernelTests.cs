using System.Numerics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Tests.Solvers;

/// <summary>The tests of this category run again with AVX-512 off, and with all intrinsics off.</summary>
[Trait("Category", "Kernel")]
public class KernelTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(0.7, 0)]
    [InlineData(1, 0.5)]
    [InlineData(1.5, 0)]
    [InlineData(2, 0.5)]
    [InlineData(2.5, 1)]
    public void The_contour_step_is_exp_to_within_its_stated_floor(double peclet, double growth)
    {
        using var workspace = Workspace.Rent();
        for (double k = 0; k < 300; k += 0.02 + (k / 50))
        {
            // This pair of rows has eigenvalues re +- i im, and turns (1, 0) into exp(re) (cos im, -sin im).
            (double re, double im) = (growth - (k * k / 2), peclet * k);
            double[] values = [1, 0];
            ContourStep.Apply(new(new[] { 0, -im }, new[] { im, 0 }, new[] { -re - im, im - re }), 1, 1, values, 0, workspace);
            Assert.InRange((new Complex(values[0], -values[1]) - Complex.Exp(new(re, im))).Magnitude, 0, ContourStep.Floor(peclet, growth));
        }
    }

    [Theory]
    [InlineData(Scheme.CrankNicolson)]
    [InlineData(Scheme.TrBdf2)]
    public void A_stepper_is_of_second_order_on_a_jump(Scheme scheme)
    {
        var heat = new ParabolicEquation { Diffusion = (_, _) => 0.5, Terminal = x => x > 0 ? 1 : 0, LowValue = _ => 0, HighValue = _ => 1 };
        double Error(int parts)
        {
            Grid grid = Grid.Through(-8, 8, 64, 0, 1).Refine(parts);
            return Math.Abs(grid.Interpolate(heat.Solve(grid, 1, 8 * parts, scheme), 1) - 0.8413447460685429);
        }

        Assert.InRange(Math.Log2(Error(4) / Error(8)), 1.9, 2.1);
    }

    /// <summary>Over a long time the solution is the least concave majorant of the obstacle, here with three separate contact sets.</summary>
    [Theory]
    [InlineData(ObstacleSolver.Direct)]
    [InlineData(ObstacleSolver.Psor)]
    public void Any_number_of_contact_sets_is_solved(ObstacleSolver solver)
    {
        static double Spikes(double x) => Math.Max(Math.Max(1 - (9 * Math.Abs(x - 0.2)), 1.3 - (9 * Math.Abs(x - 0.5))), 0.9 - (9 * Math.Abs(x - 0.8)));
        var equation = new ParabolicEquation { Diffusion = (_, _) => 1, Terminal = Spikes, Obstacle = Spikes, LowValue = _ => 0, HighValue = _ => 0 };
        var grid = Grid.Through(0, 1, 100, 0.2, 0.5, 0.8);
        double[] values = equation.Solve(grid, 3, 200, Scheme.TrBdf2, solver);
        Assert.Equal(0.5, grid.Interpolate(values, 0.1), 1e-8);
        Assert.Equal(1.15, grid.Interpolate(values, 0.35), 1e-8);
        Assert.Equal(1.1, grid.Interpolate(values, 0.65), 1e-8);
    }

    [Fact]
    public void Psor_reaches_the_direct_solution_by_itself_in_few_sweeps()
    {
        const int Nodes = 201;
        using var workspace = Workspace.Rent();
        double[] x = [.. Enumerable.Range(0, Nodes).Select(i => (i - 100) / 100.0)], floor = [.. x.Select(at => Math.Max(1 - Math.Exp(at), 0))];
        var a = new Tridiagonal(workspace, Nodes);
        a.SetRows(x, 0.045, 0.005, 0.05);
        a.SetEnd(0, 0, 0);
        a.SetEnd(Nodes - 1, 0, 0);
        var obstacle = new Obstacle(x, floor, workspace);
        obstacle.Measure(a);
        double[] relaxed = [.. floor], direct = new double[Nodes];
        var system = new ImplicitSystem(a, startsLow: true, workspace);
        system.Factor(System.Runtime.Intrinsics.Vector512.Create(0.05));
        Assert.InRange(system.Solve(0, 0.05, floor, obstacle, direct), 50, 100);

        // Unrelaxed, this system takes over 500 sweeps.
        (bool converged, int sweeps) = Psor.Solve(a, 0.05, floor, obstacle, 1e-12, relaxed, workspace);
        Assert.True(converged);
        Assert.InRange(sweeps, 1, 130);
        Assert.All(relaxed.Zip(direct), pair => Assert.Equal(pair.Second, pair.First, 1e-11));
    }

    [Fact]
    public void A_bad_function_is_reported() => Assert.Throws<InvalidOperationException>(
        () => new ParabolicEquation { Diffusion = (_, _) => 1, Terminal = Math.Log, LowValue = _ => 0, HighValue = _ => 0 }.Solve(Grid.Through(-1, 1, 10), 1, 5));
}
