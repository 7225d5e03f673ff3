using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A problem's value today, as a function of log-price with its error.</summary>
internal abstract class OneFactorSolution
{
    public abstract LocalValue At(double x);

    /// <summary>A quantity at the spot with its error, on finer grids than the value's if it needs them.</summary>
    /// <returns>Not a number if the grids cannot give it.</returns>
    public abstract (double Value, double Error) Measure(Quantity<GridAtSpot> quantity);
}

/// <summary>What one pass gives at the spot.</summary>
/// <param name="Local">The value and its derivatives.</param>
/// <param name="Change">
/// How much more a slightly different problem is worth. It is solved on the same grids, so that their errors cancel;
/// not a number if they no longer fit it.
/// </param>
/// <param name="Size">How large the value is near the spot.</param>
/// <param name="Noise">The error in a change that does not cancel.</param>
internal readonly record struct GridAtSpot(
    LocalValue Local,
    Func<ClaimProblem, double> Change,
    double Size,
    double Noise
);

/// <summary>The result of one pass of backward induction.</summary>
/// <param name="Value">Today's value.</param>
/// <param name="Resolution">How finely it was solved.</param>
/// <param name="Meshes">The mesh of each stage.</param>
/// <param name="Steps">The steps over the whole life; counted on fixed grids only.</param>
internal sealed record GridSolution(SpotFunction Value, Resolution Resolution, List<Mesh> Meshes, int Steps)
{
    /// <summary>The shortest distance in log-price over which today's value can change.</summary>
    public double Scale => Meshes is [.., Mesh today] ? today.Finest : 1;
}
