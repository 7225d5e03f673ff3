using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>How fine a grid is.</summary>
/// <param name="Density">Nodes to a standard deviation.</param>
/// <param name="Steps">Time steps over the whole life; null for as many as suit the density.</param>
internal readonly record struct GridDensity(double Density, int? Steps = null);

/// <summary>What a grid will take. It is counted, never timed, so no result depends on the machine's load.</summary>
/// <param name="Nodes">In its longer direction.</param>
/// <param name="Steps">In time.</param>
/// <param name="Work">In units of roughly a nanosecond.</param>
/// <param name="Bytes">Roughly.</param>
internal readonly record struct GridCost(int Nodes, int Steps, double Work, double Bytes)
{
    /// <summary>The cost of one solve after another.</summary>
    public static GridCost operator +(GridCost left, GridCost right) =>
        new(
            Math.Max(left.Nodes, right.Nodes),
            Math.Max(left.Steps, right.Steps),
            left.Work + right.Work,
            Math.Max(left.Bytes, right.Bytes)
        );
}

/// <summary>A grid's value at one spot, and an estimate of the error that coarser grids would not reveal.</summary>
internal readonly record struct SpotReading(double Value, double HiddenError = 0)
{
    /// <summary>Whether the holder exercises there, or within half a cell of there.</summary>
    public bool IsExercised { get; init; }
}

/// <summary>One claim in one market, ready to be solved on grids of any density for a few nearby spots.</summary>
internal interface IGridSolver
{
    /// <summary>The standard deviations that the widest grid spans.</summary>
    double Span { get; }

    GridCost Cost(GridDensity density);

    /// <summary>A reading at each spot.</summary>
    /// <param name="density">The grid.</param>
    /// <param name="meter">Counts PSOR's sweeps. The cost was checked beforehand, so it needs no limit.</param>
    SpotReading[] Solve(GridDensity density, WorkMeter meter);
}
