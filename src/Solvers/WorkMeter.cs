namespace PdeBinaries.Solvers;

/// <summary>Counts work in node updates, not in seconds, so that a result never depends on the machine or its load.</summary>
internal sealed class WorkMeter(double limit)
{
    /// <summary>A second or two of one core.</summary>
    public const double UsualLimit = 2e8;

    /// <summary>The most nodes of one grid, which bounds the memory.</summary>
    public const double MostNodes = 1.1e6;

    public double Spent { get; private set; }

    public double Left => limit - Spent;

    /// <summary>Books some sweeps over a grid, before they are made.</summary>
    public void Spend(double nodes, double sweeps)
    {
        Spent += nodes * sweeps;
        if (!(Spent <= limit) || nodes > MostNodes)
        {
            throw new WorkLimitException();
        }
    }
}

/// <summary>Abandons a grid that would cost too much. Refinement catches it and answers with the best grid so far.</summary>
internal sealed class WorkLimitException() : Exception("The work limit was reached.");
