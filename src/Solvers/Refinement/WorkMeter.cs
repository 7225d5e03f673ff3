namespace PdeBinaries.Solvers.Refinement;

/// <summary>Counts work in node updates, not seconds, so that no result depends on the machine or its load.</summary>
internal sealed class WorkMeter(double limit)
{
    /// <summary>A second or two of one core.</summary>
    public const double UsualLimit = 2e8;

    /// <summary>What the Greeks may spend on finer grids than the price took, before their bumps.</summary>
    public const double GreeksLimit = UsualLimit / 4;

    /// <summary>A grid that is asked for by name may take about a minute.</summary>
    public const double FixedGridLimit = 30 * UsualLimit;

    /// <summary>The most nodes of one grid, which bounds the memory.</summary>
    public const double MostNodes = 1.1e6;

    public double Spent { get; private set; }

    public double Left => limit - Spent;

    /// <summary>The sweeps that PSOR has made.</summary>
    public long PsorSweeps { get; set; }

    /// <summary>The implicit solves on which PSOR stalled, and which a direct solver finished.</summary>
    public int StalledSolves { get; set; }

    /// <summary>A meter that only counts, for work whose size was checked beforehand.</summary>
    public static WorkMeter Unlimited() => new(double.PositiveInfinity);

    /// <summary>Books some passes over a grid, before they are made.</summary>
    /// <exception cref="WorkLimitException">They are beyond the limit.</exception>
    public void Spend(double nodes, double passes)
    {
        Spent += nodes * passes;
        bool isTooLarge = nodes > MostNodes && double.IsFinite(limit);
        if (!(Spent <= limit) || isTooLarge)
        {
            throw new WorkLimitException();
        }
    }
}

/// <summary>Abandons a grid that would cost too much. No public member lets it escape.</summary>
internal sealed class WorkLimitException() : Exception("The work limit was reached.");
