using PdeBinaries.Grids;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Tests.Solvers;

[Trait("Category", "Kernel")]
public sealed class ComplementarityTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Rent();
    private readonly WorkMeter meter = WorkMeter.Unlimited();

    public void Dispose() => workspace.Dispose();

    /// <summary>In the long run the solution is the obstacle's least concave majorant, here on three spikes.</summary>
    [Theory]
    [InlineData(ObstacleSolver.Direct)]
    [InlineData(ObstacleSolver.Psor)]
    public void Any_number_of_contact_sets_is_solved(ObstacleSolver solver)
    {
        static double Spike(double x, double centre, double height) => height - (9 * Math.Abs(x - centre));
        static double Spikes(double x) => Math.Max(Math.Max(Spike(x, 0.2, 1), Spike(x, 0.5, 1.3)), Spike(x, 0.8, 0.9));

        var equation = new ParabolicEquation
        {
            Diffusion = (_, _) => 1,
            Terminal = Spikes,
            Obstacle = Spikes,
            LowValue = _ => 0,
            HighValue = _ => 0,
        };
        var grid = Grid.Through(0, 1, 100, 0.2, 0.5, 0.8);
        double[] values = equation.Solve(grid, 3, 200, Scheme.TrBdf2, solver);
        Assert.Equal(0.5, grid.Interpolate(values, 0.1), 1e-8);
        Assert.Equal(1.15, grid.Interpolate(values, 0.35), 1e-8);
        Assert.Equal(1.1, grid.Interpolate(values, 0.65), 1e-8);
    }

    [Fact]
    public void Psor_reaches_the_direct_solution_by_itself_in_few_sweeps()
    {
        double[] x = [.. Enumerable.Range(-100, 201).Select(i => i / 100.0)];
        (TridiagonalOperator matrix, SmoothFitObstacle obstacle) = Put(x);
        double[] direct = Step(new BrennanSchwartz(), matrix, obstacle, weight: 0.05, residual: 0);
        Assert.InRange(obstacle.LastContactRun, 50, 100);

        // Unrelaxed, this system takes over 500 sweeps.
        double[] relaxed = Step(new Psor(), matrix, obstacle, weight: 0.05, residual: 1e-12);
        Assert.Equal(0, meter.StalledSolves);
        Assert.InRange(meter.PsorSweeps, 1, 130);
        Assert.All(relaxed.Zip(direct), pair => Assert.Equal(pair.Second, pair.First, 1e-11));
    }

    [Fact]
    public void A_stalled_step_is_finished_directly_and_counted()
    {
        // The last node is a sliver away from the one at 0.2.
        double[] x = [.. Enumerable.Range(-20, 41).Select(i => i / 20.0).Append(0.2 + 1e-9).Order()];
        (TridiagonalOperator matrix, SmoothFitObstacle obstacle) = Put(x);
        double[] direct = Step(new BrennanSchwartz(), matrix, obstacle, weight: 0.5, residual: 0);
        double[] relaxed = Step(new Psor(), matrix, obstacle, weight: 0.5, residual: 1e-12);
        Assert.Equal(1, meter.StalledSolves);
        Assert.Equal(direct, relaxed);
    }

    [Theory]
    [InlineData("psor", 1e-11, 0)]
    [InlineData("psor", -1, 1)]
    [InlineData("policy iteration", 0, 0)]
    public void On_two_factors_a_solver_meets_the_complementarity_conditions(string name, double residual, int stalls)
    {
        const double Weight = 0.2;
        var nodes = Axis.Covering(-3, 3, 0.25, 0.03);
        int count = nodes.Count;
        double Pyramid(int node) => Math.Max(0, 1 - Math.Abs(nodes[node / count]) - Math.Abs(nodes[node % count]));
        double[] pyramid = [.. Enumerable.Range(0, count * count).Select(Pyramid)];
        var matrix = new SevenPointOperator(nodes, nodes, correlation: 0.5, drift: 0);

        // No residual is below a negative bound, so that PSOR stalls.
        ComplementaritySolver solver = name == "psor" ? new Psor() : new PolicyIteration();
        double[] values = Step(solver, matrix, new Obstacle(pyramid), Weight, residual);
        double[] applied = new double[values.Length];
        matrix.ExplicitStep(-Weight, values, applied);
        Assert.Equal(stalls, meter.StalledSolves);
        Assert.All(pyramid.Index(), node =>
            Assert.Equal(node.Item, Math.Min(applied[node.Index], values[node.Index]), 1e-9)
        );
        Assert.Contains(pyramid.Index(), node => node.Item > 0 && values[node.Index] == node.Item);
    }

    private (TridiagonalOperator, SmoothFitObstacle) Put(double[] x)
    {
        var matrix = new TridiagonalOperator(x.Length, workspace);
        matrix.Rows.SetRows(x, new(Diffusion: 0.045, Drift: 0.005, Rate: 0.05));
        matrix.Rows.SetEnds(default, default);
        var obstacle = new SmoothFitObstacle(x, Array.ConvertAll(x, at => Math.Max(1 - Math.Exp(at), 0)), workspace);
        obstacle.Measure(matrix.Rows);
        return (matrix, obstacle);
    }

    /// <summary>One implicit step from the obstacle itself.</summary>
    private double[] Step(
        ComplementaritySolver solver,
        SpatialOperator matrix,
        Obstacle obstacle,
        double weight,
        double residual
    )
    {
        double[] values = [.. obstacle.Values];
        solver.Solve(
            new()
            {
                Operator = matrix,
                Weight = weight,
                RightSide = obstacle.Values,
                Obstacle = obstacle,
                Values = values,
                Resources = new(workspace, meter, residual),
            }
        );
        return values;
    }
}
