using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Solves a claim's stage on one level of its mesh. The error is left to whoever compares levels.</summary>
internal static class SingleGridStage
{
    /// <param name="stage">The stage.</param>
    /// <param name="context">Its pass.</param>
    /// <param name="times">The time steps, or null for the contour step.</param>
    public static SpotFunction Solve(MarketStage stage, RollbackContext context, TimeGrid? times)
    {
        (Mesh mesh, Feature[] features) = context.Lay(stage);
        using Workspace.Scope scope = context.Workspace.Open();
        StageGrid grid = GridFor(stage, mesh, context);
        if (times is { } steps)
        {
            SystemFor(grid, context, steps, afterSolve: null).March(steps);
        }
        else
        {
            ByContour(stage, grid, context);
        }

        return Read(stage, grid, features, context);
    }

    /// <summary>The value at the stage's probe after each implicit solve.</summary>
    public static double[] Trace(MarketStage stage, RollbackContext context, TimeGrid times)
    {
        (Mesh mesh, _) = context.Lay(stage);
        using Workspace.Scope scope = context.Workspace.Open();
        StageGrid grid = GridFor(stage, mesh, context);
        List<double> trace = new(times.Solves);
        void Record(int solve) => trace.Add(new GridReading(grid).At(stage.Probe!.Value).Value);

        SystemFor(grid, context, times, Record).March(times);
        return [.. trace];
    }

    public static StageGrid GridFor(MarketStage stage, Mesh mesh, RollbackContext context) =>
        new(stage, mesh, context.Resolution.Level, context.Settings.Allowed, context.Negligible, context.Workspace);

    public static OneFactorSystem SystemFor(
        StageGrid grid,
        RollbackContext context,
        TimeGrid times,
        Action<int>? afterSolve
    )
    {
        context.CountSteps(grid.Stage, times.Steps);
        var resources = SolveResources.Sharing(context.Negligible, times, context.Workspace, context.Meter);
        return new(grid, context.Settings.Choice.Complementarity, resources)
        {
            AfterSolve = afterSolve,
            AfterStep = context.ExerciseLog is { } log && grid.Obstacle is not null ? Logger(grid, times, log) : null,
        };
    }

    public static void ByContour(MarketStage stage, StageGrid grid, RollbackContext context)
    {
        int count = ContourStage.Plan(stage, context).Steps;
        context.Meter.Spend(grid.Nodes.Length, count);
        context.CountSteps(stage, count);
        ContourExponential.Apply(grid.Operator.Rows, stage.Length, count, grid.Values, split: 0, context.Workspace);
    }

    /// <summary>A solved grid's values at the stage's start.</summary>
    public static SpotFunction Read(MarketStage stage, StageGrid grid, Feature[] features, RollbackContext context) =>
        stage.Probe is { } probe ? AtProbe(stage, grid, probe) : Everywhere(stage, grid, features, context);

    private static Action<TimeStep> Logger(StageGrid grid, TimeGrid times, List<ExerciseInterval> log) =>
        step =>
        {
            double time = step.Index == times.Steps - 1 ? grid.Stage.From : grid.Stage.To - step.End;
            ExerciseInterval.Record(log, time, ExerciseInterval.Find(grid));
        };

    private static ConstantFunction AtProbe(MarketStage stage, StageGrid grid, double probe)
    {
        var reading = new GridReading(grid);
        double error = ErrorConstants.ShareOfRise * reading.RiseBesideBoundary(probe);
        (double slopeError, double curvatureError) = reading.DoubtsBesideBoundary(probe);
        reading.ContinuePastBoundary(probe);
        LocalValue local = LocalValue.Of(reading.At(probe), error);
        return new(stage.Discount * (local with { SlopeError = slopeError, CurvatureError = curvatureError }));
    }

    private static InterpolatedFunction Everywhere(
        MarketStage stage,
        StageGrid grid,
        Feature[] features,
        RollbackContext context
    )
    {
        if (stage.Exercise is { } exercise)
        {
            // The solution may keep the obstacle's kinks.
            List<Feature> all = [.. features];
            exercise.AddFeatures(all, grid.Nodes[0], grid.Nodes[^1]);
            features = [.. all];
        }

        // A fixed grid is there to be studied, so nothing but its own error may show.
        QuinticSpline spline = new GridReading(grid).Spline(context.Resolution.IsFixed, stage.Shift, stage.Discount);
        return new(spline, errors: null, features);
    }
}
