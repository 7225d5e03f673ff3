using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The raw solution on one grid, with no extrapolation and no error of its own.</summary>
internal sealed class FixedGridSolution(OneFactorSolver solver, GridSolution solved, WorkMeter meter)
    : OneFactorSolution
{
    /// <summary>The mesh of each stage.</summary>
    public List<Mesh> Meshes => solved.Meshes;

    public GridEffort Effort
    {
        get
        {
            int nodes = Meshes.Select(mesh => mesh.Nodes(solved.Resolution.Level)).DefaultIfEmpty().Max();
            return GridEffort.Of(nodes, solved.Steps, meter);
        }
    }

    /// <summary>Null if the grid is beyond the work limit.</summary>
    /// <param name="solver">The problem and its settings.</param>
    /// <param name="resolution">The grid.</param>
    /// <param name="exerciseLog">Gathers the exercise regions, if given.</param>
    /// <param name="pattern">The meshes of another level, in which this grid should nest.</param>
    public static FixedGridSolution? On(
        OneFactorSolver solver,
        Resolution resolution,
        List<ExerciseInterval>? exerciseLog = null,
        List<Mesh>? pattern = null
    )
    {
        try
        {
            var meter = new WorkMeter(WorkMeter.FixedGridLimit);
            return new(solver, solver.Run(resolution, meter, pattern, exerciseLog: exerciseLog), meter);
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    public override LocalValue At(double x) => solved.Value.At(x) with { Error = 0 };

    public override (double Value, double Error) Measure(Quantity<GridAtSpot> quantity) =>
        quantity.Read(solver.Read(solved));
}
