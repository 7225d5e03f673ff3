using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// Solves a stage by the contour step on levels 1 to 4 of its mesh, and extrapolates at the coarse nodes (see
/// <see cref="SmoothErrorModel"/>). The error is a function of the price too: what the terminal value brought in,
/// carried back by the same PDE, plus this stage's own. Being judged at every node, it cannot vanish by luck at one.
/// </summary>
internal readonly ref struct ContourStage
{
    private const int Levels = SmoothErrorModel.Levels;

    private readonly MarketStage stage;
    private readonly Mesh mesh;
    private readonly double safetyFactor;

    // The levels lie end to end as one system. A copy of the coarsest follows them, for any incoming error.
    private readonly Span<double> x;
    private readonly Span<double> u;

    /// <summary>At each coarse node, the error that is not the grid's.</summary>
    private readonly Span<double> otherErrors;

    private ContourStage(MarketStage stage, Mesh mesh, int nodes, RollbackContext context)
    {
        this.stage = stage;
        this.mesh = mesh;
        safetyFactor = SmoothErrorModel.SafetyFactor(context.Resolution.Fineness);
        x = context.Workspace.Take(StartOf(mesh, Levels + 1));
        u = context.Workspace.Take(nodes);
        otherErrors = context.Workspace.Take(mesh.Nodes(1));
    }

    private Span<double> IncomingErrors => u[x.Length..];

    /// <summary>
    /// The fewest equal contour steps whose own error is negligible, and that error relative to the values.
    /// </summary>
    public static (int Steps, double Error) Plan(MarketStage stage, RollbackContext context)
    {
        double peclet = stage.MostPeclet(context.Summary);
        if (stage.Uniform is null)
        {
            // The carry, which is the drift under the power 1/2, is strongest against the noise at the quieter edge.
            peclet = Math.Max(peclet, stage.Peclet(stage.Typical(stage.Low.Position), 0.5));
            peclet = Math.Max(peclet, stage.Peclet(stage.Typical(stage.High.Position), 0.5));
        }

        double growth = Math.Max(stage.MostGrowth(context.Summary), -stage.Central.Rate * stage.Length);
        return ContourExponential.Plan(peclet, growth, wanted: context.Negligible / context.Domain.Largest);
    }

    public static SpotFunction Solve(MarketStage stage, RollbackContext context)
    {
        (Mesh mesh, Feature[] features) = context.Lay(stage);
        (int steps, double contourError) = Plan(stage, context);
        int nodes = StartOf(mesh, Levels + 1) + (stage.Terminal.IsExact ? 0 : mesh.Nodes(1));
        context.Meter.Spend(nodes, steps);

        using Workspace.Scope scope = context.Workspace.Open();
        var levels = new ContourStage(stage, mesh, nodes, context);
        levels.RollBack(steps, contourError, context);
        return stage.Probe is { } probe ? levels.AtProbe(probe) : levels.Everywhere(features);
    }

    /// <summary>The index of a level's first node.</summary>
    private static int StartOf(Mesh mesh, int level) => (level * (level - 1) / 2 * mesh.Cells) + level - 1;

    private void RollBack(int steps, double contourError, RollbackContext context)
    {
        var rows = new Tridiagonal(context.Workspace, u.Length);
        for (int level = 1; level <= Levels; level++)
        {
            int start = StartOf(mesh, level);
            Span<double> nodes = x.Slice(start, mesh.Nodes(level));
            mesh.Fill(level, nodes);
            stage.SampleTerminal(new(mesh, level, nodes), u.Slice(start, nodes.Length));
            stage.Discretize(nodes, stage.TimeAt(0), rows.Slice(start, nodes.Length));
        }

        Span<double> incoming = IncomingErrors;
        if (!incoming.IsEmpty)
        {
            SampleIncomingErrors(incoming, rows.Slice(x.Length, incoming.Length));
        }

        double size = Math.Min(LargestCoarseValue(), context.Domain.Largest / stage.Discount);
        ContourExponential.Apply(rows, stage.Length, steps, u, split: StartOf(mesh, Levels), context.Workspace);
        for (int i = 0; i < otherErrors.Length; i++)
        {
            double carried = incoming.IsEmpty ? 0 : Math.Abs(incoming[i]);
            otherErrors[i] = carried + (contourError * (size + Math.Abs(u[i])));
        }
    }

    /// <summary>A barrier's value is exact.</summary>
    private void SampleIncomingErrors(Span<double> errors, Tridiagonal rows)
    {
        ReadOnlySpan<double> nodes = x[..errors.Length];
        Sampling.MeanAtBreaks(stage.Terminal, Component.Error, stage, new(mesh, 1, nodes), errors);
        errors[0] = stage.Low.IsBarrier ? 0 : errors[0];
        errors[^1] = stage.High.IsBarrier ? 0 : errors[^1];
        stage.Discretize(nodes, stage.TimeAt(0), rows);
    }

    private double LargestCoarseValue()
    {
        double largest = 0;
        foreach (double value in u[..mesh.Nodes(1)])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The largest check near the probe stands for the probe's own, which may be near a zero.</summary>
    private ConstantFunction AtProbe(double probe)
    {
        int node = mesh.JointNear(probe);
        double deviation = stage.Typical(x[node]).Deviation(stage.Length);
        double reach = Math.Min(ErrorConstants.CheckedDeviations * deviation, ErrorConstants.MostCheckedDistance);
        (Parabola best, Parabola check) = Extrapolate(node);
        double error = otherErrors[node] + (safetyFactor * LargestCheckNear(node, reach));

        // A smooth error's derivatives are within its size over its scale. Those that the joint at the probe adds,
        // where cells of two widths meet, show in the derivatives' own checks.
        double perDerivative =
            ErrorConstants.Sharpness / Math.Min(deviation * StageMesh.DriftSharpening(stage.Peclet(0)), 1);
        (double slopeRounding, double curvatureRounding) = RoundingOfDifferences(node);
        LocalValue local = LocalValue.Of(best, error) with
        {
            SlopeError = (error * perDerivative) + (ErrorConstants.JointCheck * Math.Abs(check.Slope)) + slopeRounding,
            CurvatureError =
                (error * perDerivative * perDerivative)
                + (ErrorConstants.JointCheck * Math.Abs(check.Curvature))
                + curvatureRounding,
        };
        return new(stage.Discount * local);
    }

    /// <summary>It matters where a barrier lies so near a node that no wider difference can be taken.</summary>
    private (double Slope, double Curvature) RoundingOfDifferences(int node)
    {
        double rounding = ErrorConstants.Rounding * Math.Abs(u[node]);
        double down = Math.Max(x[node] - x[Math.Max(node - 1, 0)], Math.Min(x[node] - x[0], mesh.Sliver));
        double up = Math.Max(
            x[Math.Min(node + 1, mesh.Cells)] - x[node],
            Math.Min(x[mesh.Cells] - x[node], mesh.Sliver)
        );
        return down * up > 0
            ? (Levels * rounding / Math.Min(down, up), Levels * Levels * rounding / (down * up))
            : default;
    }

    private InterpolatedFunction Everywhere(Feature[] features)
    {
        int last = mesh.Cells;
        double[] nodes = new double[last + 1];
        for (int i = 0; i <= last; i++)
        {
            nodes[i] = x[i] - stage.Shift;
        }

        var spline = new QuinticSpline(nodes);
        double[] errors = new double[last + 1];
        double discount = stage.Discount;
        Parabola previous = default;
        for (int i = 0; i <= last; i++)
        {
            (Parabola best, Parabola check) = Extrapolate(i);
            double widerCell = Math.Max(i > 0 ? x[i] - x[i - 1] : 0, i < last ? x[i + 1] - x[i] : 0);
            double atNode = otherErrors[i] + (safetyFactor * Math.Abs(check.Value));
            errors[i] = discount * (atNode + SmoothErrorModel.FromDerivatives(check, widerCell));
            Parabola current = discount * best;
            if (i > 0)
            {
                spline.SetCell(i - 1, previous, current);
            }

            previous = current;
        }

        for (int i = 1; i < last; i++)
        {
            errors[i] += spline.ErrorBeside(i);
        }

        return new(spline, errors, features);
    }

    /// <summary>The largest check of a value at a coarse node, its neighbours, and all within reach of it.</summary>
    private double LargestCheckNear(int node, double reach)
    {
        ReadOnlySpan<double> coarse = x[..mesh.Nodes(1)];
        ReadOnlySpan<double> weights = SmoothErrorModel.CheckWeights;
        ReadOnlySpan<double> u1 = u[StartOf(mesh, 1)..];
        ReadOnlySpan<double> u2 = u[StartOf(mesh, 2)..];
        ReadOnlySpan<double> u3 = u[StartOf(mesh, 3)..];
        ReadOnlySpan<double> u4 = u[StartOf(mesh, 4)..];
        double largest = 0;
        for (int i = 0; i < coarse.Length; i++)
        {
            if (Math.Abs(i - node) <= 1 || Math.Abs(coarse[i] - coarse[node]) <= reach)
            {
                double check =
                    (weights[0] * u1[i])
                    + (weights[1] * u2[2 * i])
                    + (weights[2] * u3[3 * i])
                    + (weights[3] * u4[4 * i]);
                largest = Math.Max(largest, Math.Abs(check));
            }
        }

        return largest;
    }

    /// <summary>The value and both derivatives go side by side, in vector lanes.</summary>
    private (Parabola Best, Parabola Check) Extrapolate(int coarseNode)
    {
        Vector256<double> best = default;
        Vector256<double> check = default;
        for (int level = 1; level <= Levels; level++)
        {
            (double value, double slope, double curvature) = Read(level, coarseNode * level);
            Vector256<double> read = Vector256.Create(value, slope, curvature, 0);
            best += SmoothErrorModel.Weights[level - 1] * read;
            check += SmoothErrorModel.CheckWeights[level - 1] * read;
        }

        return (new(best[0], best[1], best[2]), new(check[0], check[1], check[2]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Parabola Read(int level, int node)
    {
        ReadOnlySpan<double> nodes = x.Slice(StartOf(mesh, level), mesh.Nodes(level));
        ReadOnlySpan<double> values = u.Slice(StartOf(mesh, level), nodes.Length);
        return node > 0 && node < nodes.Length - 1
            ? Differences.Central(nodes, values, node, mesh.Sliver)
            : stage.ReadEnd(nodes, values, node, mesh.Sliver);
    }
}
