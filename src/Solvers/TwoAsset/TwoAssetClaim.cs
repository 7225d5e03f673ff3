namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>That on a date the product of the two prices, each to its power, is at least a level.</summary>
/// <param name="Date">The date.</param>
/// <param name="Powers">The power of each price.</param>
/// <param name="LogLevel">The log of the level.</param>
/// <param name="Strict">Whether it must be above the level.</param>
internal readonly record struct Condition(double Date, Pair Powers, double LogLevel, bool Strict = false)
{
    /// <summary>Logarithms this close are a tie, which matters where nothing is random.</summary>
    private const double Tie = 1e-14;

    public Condition Opposite => new(Date, -1 * Powers, -LogLevel, !Strict);

    /// <summary>Whether those of some conditions that are read today hold.</summary>
    public static bool HoldToday(Condition[] conditions, Pair logSpots)
    {
        foreach (Condition condition in conditions)
        {
            if (condition.Date == 0 && !condition.HoldsAt(logSpots))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The conditions that are read after today, by date in rising order.</summary>
    public static IEnumerable<IGrouping<double, Condition>> ByLaterDate(IEnumerable<Condition> conditions) =>
        conditions
            .Where(condition => condition.Date > 0)
            .GroupBy(condition => condition.Date)
            .OrderBy(date => date.Key);

    public bool HoldsAt(Pair logPrices) => Powers.Dot(logPrices) - LogLevel > (Strict ? Tie : -Tie);
}

/// <summary>
/// An amount times the two prices, each to its power, paid if some conditions hold. All are read on the claim's
/// fixing date.
/// </summary>
internal sealed record Leg(double Amount, Pair Powers, Condition[] Conditions);

/// <summary>All that the solvers know of a contract on two assets.</summary>
/// <param name="Legs">Their sum is the payment.</param>
/// <param name="FixingDate">When the legs are read.</param>
/// <param name="PaymentDate">When they are paid.</param>
/// <param name="Survival">Conditions on any dates; nothing is paid unless all hold.</param>
/// <param name="Exercise">What the holder may take at any time instead. The legs must pay the same at expiry.</param>
internal sealed record TwoAssetClaim(
    Leg[] Legs,
    double FixingDate,
    double PaymentDate,
    Condition[] Survival,
    ITwoAssetExercise? Exercise = null
)
{
    /// <summary>The error of taking a curved edge of its payoff as a polygon, as a fraction of its bound.</summary>
    public double EdgeError { get; init; }

    /// <summary>The last date on which anything is read.</summary>
    public double Life => Survival.Aggregate(FixingDate, (last, condition) => Math.Max(last, condition.Date));

    public IEnumerable<Condition> Conditions => Survival.Concat(Legs.SelectMany(leg => leg.Conditions));

    /// <summary>The dates after today on which anything is read, in order.</summary>
    public double[] Dates() =>
        [.. Survival.Select(condition => condition.Date).Append(FixingDate).Where(date => date > 0).Distinct().Order()];
}
