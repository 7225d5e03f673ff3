using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A problem's value today, as a function of log-price with its error.</summary>
internal abstract class OneFactorSolution
{
    public abstract LocalValue At(double x);

    /// <summary>
    /// How much more a slightly different problem is worth at a log-price. It is solved on the same grids, so that
    /// their errors cancel; null if they no longer fit it.
    /// </summary>
    public abstract double? Change(ClaimProblem bumped, double x);
}

/// <summary>The result of one pass of backward induction.</summary>
/// <param name="Value">Today's value.</param>
/// <param name="Resolution">How finely it was solved.</param>
/// <param name="Meshes">The mesh of each stage.</param>
/// <param name="Steps">The steps over the whole life; counted on fixed grids only.</param>
internal sealed record GridSolution(SpotFunction Value, Resolution Resolution, List<Mesh> Meshes, int Steps);
