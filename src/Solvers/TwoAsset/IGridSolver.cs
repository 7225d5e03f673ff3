namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>How fine a grid is.</summary>
/// <param name="Density">Nodes to a standard deviation.</param>
/// <param name="Steps">Time steps over the whole life; null for as many as suit the density.</param>
internal readonly record struct GridDensity(double Density, int? Steps = null);

/// <summary>What a grid takes.</summary>
/// <param name="Nodes">In its longer direction.</param>
/// <param name="Steps">In time.</param>
/// <param name="Work">In units of roughly a nanosecond. It is counted, never timed, so results do not depend on the machine's load.</param>
/// <param name="Bytes">Roughly.</param>
internal readonly record struct Cost(int Nodes, int Steps, double Work, double Bytes)
{
    /// <summary>The cost of one solve after another.</summary>
    public static Cost operator +(Cost left, Cost right) =>
        new(Math.Max(left.Nodes, right.Nodes), Math.Max(left.Steps, right.Steps), left.Work + right.Work, Math.Max(left.Bytes, right.Bytes));
}

/// <summary>A grid's value at one spot, and a bound on the error that comparing it with coarser grids would not reveal.</summary>
internal readonly record struct Reading(double Value, double Doubt = 0);

/// <summary>One claim in one market, ready to be solved on grids of any resolution for a few spots near each other.</summary>
internal interface IGridSolver
{
    /// <summary>The standard deviations that the widest grid spans.</summary>
    double Span { get; }

    Cost Cost(GridDensity resolution);

    /// <summary>A reading at each spot.</summary>
    Reading[] Solve(GridDensity resolution);
}
