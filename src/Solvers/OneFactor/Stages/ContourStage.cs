using System.Runtime.Intrinsics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// Solves a stage by the contour step at levels 1 to 4 of its mesh, and extrapolates values and derivatives to eighth
/// order at the coarse nodes. The error is a function of the price too: what the terminal value brought in, carried
/// back by the same PDE, plus this stage's own. Being judged at every node, it cannot vanish by luck at one.
/// </summary>
internal static class ContourStage
{
    private const int Levels = 4;

    /// <summary>Richardson's weights that cancel h^2, h^4 and h^6.</summary>
    private static ReadOnlySpan<double> Weights => [-1.0 / 360, 16.0 / 45, -729.0 / 280, 1024.0 / 315];

    /// <summary>Those weights less the ones that use levels 2 to 4 only: they give the error of that sixth-order value.</summary>
    private static ReadOnlySpan<double> Check => [-1.0 / 360, 4.0 / 45, -81.0 / 280, 64.0 / 315];

    /// <summary>The fewest equal contour steps whose own error is negligible, and that error relative to the values.</summary>
    public static (int Steps, double Floor) Plan(Stage stage, RollbackContext sweep, double largest)
    {
        Coefficients typical = stage.Central;
        double lowest = sweep.Summary.LowestPower, highest = sweep.Summary.HighestPower, wanted = sweep.Negligible / largest;
        double peclet = Math.Max(stage.Peclet(lowest), stage.Peclet(highest)), growth = Math.Max(typical.Growth(lowest), typical.Growth(highest)) * stage.Length;
        if (stage.Uniform is null)
        {
            // The carry is strongest against the volatility at the quieter edge.
            foreach (double edge in (ReadOnlySpan<double>)[stage.Low.Position, stage.High.Position])
            {
                Coefficients there = stage.Typical(edge);
                peclet = Math.Max(peclet, Math.Abs(there.Drift + there.Diffusion) * stage.Length / Math.Max(there.Deviation(stage.Length), 1e-100));
            }
        }

        growth = Math.Max(growth, -typical.Rate * stage.Length);
        for (double steps = Math.Max(1, Math.Floor(peclet * peclet / 6)); steps < 1e8; steps = Math.Ceiling(steps * 1.15))
        {
            double floor = ContourStep.Floor(peclet / Math.Sqrt(steps), growth / steps);
            if (steps * floor <= wanted || floor < 2 * ContourStep.Floor(0, 0))
            {
                return ((int)steps, steps * floor);
            }
        }

        throw new WorkLimitException();
    }

    public static SpotFunction Solve(Stage stage, RollbackContext sweep, double largest)
    {
        (Mesh mesh, Feature[] features) = sweep.Lay(stage);
        (int steps, double floor) = Plan(stage, sweep, largest);
        Workspace workspace = sweep.Workspace;
        using Workspace.Scope scope = workspace.Open();

        // The levels, and a copy of the coarsest for the incoming error, lie end to end as one system.
        int coarse = mesh.Nodes(1), levelNodes = (10 * mesh.Cells) + Levels, total = levelNodes + (stage.Terminal.IsExact ? 0 : coarse);
        sweep.Meter.Spend(total, steps);
        Span<double> x = workspace.Take(levelNodes), u = workspace.Take(total), errors = workspace.Take(coarse);
        var a = new Tridiagonal(workspace, total);
        double scale = 0;
        for (int level = 1; level <= Levels; level++)
        {
            int first = First(mesh, level), count = mesh.Nodes(level);
            Span<double> nodes = x.Slice(first, count), values = u.Slice(first, count);
            mesh.Fill(level, nodes);
            Sampling.Terminal(stage, Component.Value, mesh, level, nodes, values);
            (values[0], values[^1]) = (stage.Low.Value ?? values[0], stage.High.Value ?? values[^1]);
            stage.Discretize(nodes, 0, a.Slice(first, count));
        }

        for (int i = 0; i < coarse; i++)
        {
            scale = Math.Max(scale, Math.Abs(u[i]));
        }

        if (total > levelNodes)
        {
            Span<double> incoming = u[levelNodes..];
            Sampling.Terminal(stage, Component.Error, mesh, 1, x[..coarse], incoming);
            (incoming[0], incoming[^1]) = (stage.Low.IsBarrier ? 0 : incoming[0], stage.High.IsBarrier ? 0 : incoming[^1]);
            stage.Discretize(x[..coarse], 0, a.Slice(levelNodes, coarse));
        }

        ContourStep.Apply(a, stage.Length, steps, u, First(mesh, Levels), workspace);
        scale = Math.Min(scale, largest / stage.Discount);
        for (int i = 0; i < coarse; i++)
        {
            errors[i] = (total > levelNodes ? Math.Abs(u[levelNodes + i]) : 0) + (floor * (scale + Math.Abs(u[i])));
        }

        // The series' next term is smaller than the check by about a cell's width squared, which for wide cells is not
        // small. A drift narrows the width that counts.
        double square = sweep.Resolution.Fineness * sweep.Resolution.Fineness, peclet = Math.Min(stage.Peclet(0), 3);
        double caution = Math.Max(1, square * (5 + (2 * peclet * peclet)));
        return stage.WantsProbeOnly ? AtProbe(stage, mesh, x, u, errors, caution) : Everywhere(stage, mesh, x, u, errors, caution, features);
    }

    private static int First(Mesh mesh, int level) => (level * (level - 1) / 2 * mesh.Cells) + level - 1;

    private static ConstantFunction AtProbe(Stage stage, Mesh mesh, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> errors, double caution)
    {
        // The check's largest value within two standard deviations, or a factor e^1.5, stands for the probe's own.
        int node = mesh.JointNear(stage.Probe!.Value);
        double reach = Math.Min(2.2 * stage.Typical(x[node]).Deviation(stage.Length), 1.5), own = 0;
        for (int i = 0; i <= mesh.Cells; i++)
        {
            if (Math.Abs(i - node) <= 1 || Math.Abs(x[i] - x[node]) <= reach)
            {
                double check = 0;
                for (int level = 1; level <= Levels; level++)
                {
                    check += Check[level - 1] * u[First(mesh, level) + (i * level)];
                }

                own = Math.Max(own, Math.Abs(check));
            }
        }

        (Parabola best, _) = Extrapolate(stage, mesh, x, u, node);
        return new(stage.Discount * new LocalValue(best.Value, best.Slope, best.Curvature, Error: errors[node] + (caution * own)));
    }

    private static InterpolatedFunction Everywhere(Stage stage, Mesh mesh, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> incoming, double caution, Feature[] features)
    {
        int coarse = mesh.Nodes(1);
        double[] nodes = new double[coarse], errors = new double[coarse];
        for (int i = 0; i < coarse; i++)
        {
            nodes[i] = x[i] - stage.Shift;
        }

        var spline = new QuinticSpline(nodes);
        Parabola before = default;
        double discount = stage.Discount;
        for (int i = 0; i < coarse; i++)
        {
            (Parabola best, Parabola check) = Extrapolate(stage, mesh, x, u, i);
            best = new(discount * best.Value, discount * best.Slope, discount * best.Curvature);

            // The largest values of the quintic's basis functions turn errors in the derivatives into errors in the value.
            double width = Math.Max(i > 0 ? x[i] - x[i - 1] : 0, i < coarse - 1 ? x[i + 1] - x[i] : 0);
            errors[i] = discount * (incoming[i] + (caution * Math.Abs(check.Value)) + (width * ((0.2 * Math.Abs(check.Slope)) + (width / 50 * Math.Abs(check.Curvature)))));
            if (i > 0)
            {
                spline.SetCell(i - 1, before, best);
            }

            if (i > 1)
            {
                errors[i - 1] += spline.ErrorBeside(i - 1);
            }

            before = best;
        }

        return new(spline, errors, features);
    }

    private static (Parabola Best, Parabola Check) Extrapolate(Stage stage, Mesh mesh, ReadOnlySpan<double> x, ReadOnlySpan<double> u, int node)
    {
        Vector256<double> best = default, check = default;
        double gap = mesh.Sliver;
        for (int level = 1, first = 0, count = mesh.Nodes(1); level <= Levels; level++, first += count, count += mesh.Cells)
        {
            (double value, double slope, double curvature) = stage.Read(x.Slice(first, count), u.Slice(first, count), node * level, gap);
            Vector256<double> read = Vector256.Create(value, slope, curvature, 0);
            (best, check) = (best + (Weights[level - 1] * read), check + (Check[level - 1] * read));
        }

        return (new(best[0], best[1], best[2]), new(check[0], check[1], check[2]));
    }
}
