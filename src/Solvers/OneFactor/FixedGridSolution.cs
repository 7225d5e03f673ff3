namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The raw solution on one grid, with no extrapolation and no error of its own.</summary>
internal sealed class FixedGridSolution(OneFactorSolver solver, GridSolution pass) : OneFactorSolution
{
    /// <summary>A grid asked for by name may take about a minute.</summary>
    private const double WorkLimit = 30 * WorkMeter.UsualLimit;

    /// <summary>The most nodes of any stage.</summary>
    public int Nodes => pass.Nodes;

    /// <summary>The time steps, or contour steps, over the whole life.</summary>
    public int Steps => pass.Steps;

    /// <summary>Null if the grid is beyond the work limit.</summary>
    public static FixedGridSolution? On(OneFactorSolver solver, Resolution resolution, List<ExerciseInterval>? exerciseLog = null)
    {
        try
        {
            return new(solver, solver.Run(resolution, new WorkMeter(WorkLimit), exerciseLog: exerciseLog));
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    public override LocalValue At(double x) => pass.Value.At(x) with { Error = 0 };

    public override double? Sensitivity(ClaimProblem bumped, double x) => solver.Change(pass, bumped, x);
}
