using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Stages;

namespace PdeBinaries.Solvers.Refinement;

/// <summary>The raw solution on one grid, with no extrapolation and no error of its own.</summary>
internal sealed class FixedSolution(Solver solver, Pass pass) : Solution
{
    /// <summary>A grid asked for by name may take about a minute.</summary>
    private const double WorkLimit = 30 * WorkMeter.UsualLimit;

    /// <summary>The most nodes of any stage.</summary>
    public int Nodes => pass.Nodes;

    /// <summary>The time steps, or contour steps, over the whole life.</summary>
    public int Steps => pass.Steps;

    /// <summary>Null if the grid is beyond the work limit.</summary>
    public static FixedSolution? On(Solver solver, Resolution resolution, List<ExerciseInterval>? exerciseLog = null)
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

    public override Jet At(double x) => pass.Value.At(x) with { Error = 0 };

    public override double? Sensitivity(Problem bumped, double x) => solver.Change(pass, bumped, x);
}
