namespace PdeBinaries.Solvers.Refinement;

/// <summary>What the solve on one fixed grid took.</summary>
/// <param name="Nodes">The most nodes of any stage; with two factors, in the longer direction.</param>
/// <param name="Steps">The time steps, or contour steps, over the whole life.</param>
/// <param name="PsorSweeps">The sweeps of PSOR.</param>
/// <param name="StalledSolves">The implicit solves on which PSOR stalled.</param>
internal readonly record struct GridEffort(int Nodes, int Steps, long PsorSweeps, int StalledSolves)
{
    public static GridEffort Of(int nodes, int steps, WorkMeter meter) =>
        new(nodes, steps, meter.PsorSweeps, meter.StalledSolves);
}
