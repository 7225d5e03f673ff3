namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>How fine a grid is.</summary>
/// <param name="Density">Nodes to a standard deviation.</param>
/// <param name="Steps">Time steps over the whole life; null for as many as suit the density.</param>
internal readonly record struct Resolution(double Density, int? Steps = null);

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

/// <summary>One claim in one market, ready to be solved on grids of any resolution for a few spots near each other.</summary>
internal interface IGridSolver
{
    /// <summary>The standard deviations that the widest grid spans.</summary>
    double Span { get; }

    Cost Cost(Resolution resolution);

    /// <summary>The error that comparing this grid with coarser ones would not reveal, as a fraction of the claim's bound.</summary>
    double Doubt(Resolution resolution);

    /// <summary>The value at each spot.</summary>
    double[] Solve(Resolution resolution);
}
