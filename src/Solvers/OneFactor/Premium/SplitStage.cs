using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// Solves a stage on one level of its mesh, and beside it each part of the premium: the same PDE on the same nodes and
/// steps, with no obstacle. After each step of the value, the parts take that step with its <see cref="Reaction"/>.
/// </summary>
internal sealed class SplitStage
{
    private readonly MarketStage stage;
    private readonly RollbackContext context;
    private readonly Feature[] features;
    private readonly StageGrid whole;
    private readonly StageGrid[] parts;

    private SplitStage(MarketStage stage, RollbackContext context)
    {
        this.stage = stage;
        this.context = context;
        (Mesh mesh, features) = context.Lay(stage);
        whole = SingleGridStage.GridFor(stage, mesh, context);
        parts = Array.ConvertAll(PremiumParts.All, part => SingleGridStage.GridFor(StageOf(part), mesh, context));
    }

    /// <param name="stage">The stage.</param>
    /// <param name="context">Its pass.</param>
    /// <param name="times">The time steps, or null for the contour step.</param>
    public static SplitFunction Solve(MarketStage stage, RollbackContext context, TimeGrid? times)
    {
        using Workspace.Scope scope = context.Workspace.Open();
        var split = new SplitStage(stage, context);
        if (times is { } steps)
        {
            split.March(steps, afterSolve: null);
        }
        else
        {
            Array.ForEach([split.whole, .. split.parts], grid => SingleGridStage.ByContour(stage, grid, context));
        }

        return new(
            SingleGridStage.Read(stage, split.whole, split.features, context),
            Array.ConvertAll(split.parts, split.ReadPart)
        );
    }

    /// <summary>The value at the stage's probe after each implicit solve, and then the same for each part.</summary>
    public static double[] Trace(MarketStage stage, RollbackContext context, TimeGrid times)
    {
        using Workspace.Scope scope = context.Workspace.Open();
        var split = new SplitStage(stage, context);
        StageGrid[] grids = [split.whole, .. split.parts];
        double[] traces = new double[grids.Length * times.Solves];
        void Record(StageGrid grid, int solve)
        {
            int firstOfGrid = Array.IndexOf(grids, grid) * times.Solves;
            traces[firstOfGrid + solve] = new GridReading(grid).At(stage.Probe!.Value).Value;
        }

        split.March(times, Record);
        return traces;
    }

    private MarketStage StageOf(PremiumPart part) =>
        stage.Linear(stage.Terminal.Part(part), EdgeOf(part, stage.Low, end: 0), EdgeOf(part, stage.High, end: ^1));

    /// <summary>On a knock-out, only the gain of exercise over the rebate is not zero.</summary>
    private Edge EdgeOf(PremiumPart part, Edge edge, Index end)
    {
        if (edge.Condition is SplitBoundary delivered)
        {
            return edge with { Condition = delivered.Part(part) };
        }

        if (edge.SteadyValue is not { } rebate)
        {
            return edge;
        }

        double gain = part == PremiumPart.AtBarrier ? whole.Values[end.GetOffset(whole.Values.Count)] - rebate : 0;
        return edge with { Condition = new SteadyValueBoundary(gain) };
    }

    private void March(TimeGrid times, Action<StageGrid, int>? afterSolve)
    {
        Reaction? reaction = stage.Exercise is { } exercise ? new(whole, exercise) : null;
        OneFactorSystem SystemOf(StageGrid grid) =>
            SingleGridStage.SystemFor(
                grid,
                context,
                times,
                afterSolve is null ? null : solve => afterSolve(grid, solve)
            );

        OneFactorSystem[] systems = Array.ConvertAll(parts, SystemOf);
        OneFactorSystem direct = SystemOf(whole);
        if (reaction is not null)
        {
            StartWithReaction(reaction);
            Queue<double[]> ofCarry = systems[(int)PremiumPart.Carry].Sources = new();
            Queue<double[]> ofLocalTime = systems[(int)PremiumPart.LocalTime].Sources = new();
            direct.WithSolved = (weight, rightSide) =>
            {
                (double[] carry, double[] localTime) = reaction.Of(weight, rightSide);
                ofCarry.Enqueue(carry);
                ofLocalTime.Enqueue(localTime);
            };
        }

        OneFactorSystem.MarchTogether([direct, .. systems], times);
    }

    /// <summary>A node on a jump starts with the mean of its sides, from which the obstacle lifts it at once.</summary>
    private void StartWithReaction(Reaction reaction)
    {
        double[] terminal = new double[whole.Values.Count];
        stage.SampleTerminal(new(whole.Mesh, whole.Level, whole.Nodes), terminal);
        (double[] carry, double[] localTime) = reaction.Of(weight: 0, terminal);
        Lines.AddScaled(1, carry, parts[(int)PremiumPart.Carry].Values);
        Lines.AddScaled(1, localTime, parts[(int)PremiumPart.LocalTime].Values);
    }

    /// <summary>A part bends where the obstacle does, so its derivatives are taken within each segment.</summary>
    private SpotFunction ReadPart(StageGrid grid)
    {
        var reading = new GridReading(grid);
        return stage.Probe is { } probe
            ? new ConstantFunction(stage.Discount * LocalValue.Of(reading.At(probe), error: 0))
            : new InterpolatedFunction(
                reading.Spline(isHighOrder: true, stage.Shift, stage.Discount),
                errors: null,
                known: []
            );
    }
}
