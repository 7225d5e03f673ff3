namespace PdeBinaries.Solvers.Refinement;

/// <summary>The levels of a ladder on one factor: 2, 3, 4, 6, 8, 12 and so on, each about twice as dear.</summary>
internal static class Ladder
{
    /// <summary>A coarse cell's width, in local scales. Each level divides it, and each coarse time step.</summary>
    public const double Fineness = 0.9;

    public const int FirstLevel = 2;

    /// <summary>The least that a level costs, as a multiple of the one before it.</summary>
    private const double CostRatio = 1.7;

    public static int After(int level) => int.IsPow2(level) ? level * 3 / 2 : level * 4 / 3;

    /// <summary>Solves level after level, as they are asked for, until the next cannot fit the meter.</summary>
    public static IEnumerable<T> Climb<T>(Func<int, T> solve, WorkMeter meter)
    {
        for (int level = FirstLevel; ; level = After(level))
        {
            double spentBefore = meter.Spent;
            yield return solve(level);
            if (CostRatio * (meter.Spent - spentBefore) > meter.Left)
            {
                yield break;
            }
        }
    }
}
