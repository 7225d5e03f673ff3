using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>Writes the products on two assets as data for the solvers.</summary>
internal static class TwoAssetClaims
{
    private static readonly Pair[] Assets = [new(1, 0), new(0, 1)];

    /// <summary>Null if the contract depends on more than the two current prices.</summary>
    public static TwoAssetClaim? Of(Contract contract) => contract switch
    {
        Rainbow rainbow => Of(rainbow),
        MBinary binary => Of(binary),
        _ => null,
    };

    private static TwoAssetClaim Of(Rainbow rainbow)
    {
        const double None = double.PositiveInfinity;
        (double expiry, double strike) = (rainbow.Expiry, rainbow.Strike ?? 0);
        bool onLarger = rainbow.Pays is RainbowPayoff.BestOf or RainbowPayoff.CallOnMax or RainbowPayoff.PutOnMax;
        Exercise payoff = rainbow.Pays switch
        {
            RainbowPayoff.BestOf => new(onLarger, 1, 0, strike, None),
            RainbowPayoff.WorstOf => new(onLarger, 1, 0, 0, rainbow.Strike ?? None),
            RainbowPayoff.CallOnMax or RainbowPayoff.CallOnMin => new(onLarger, 1, -strike, 0, None),
            _ => new(onLarger, -1, strike, 0, None),
        };

        // Each asset is paid where it is the one that counts and is on the paying side of the strike.
        double side = rainbow.Pays == RainbowPayoff.WorstOf ? -1 : payoff.Sign;
        var firstCounts = new Condition(expiry, (onLarger ? 1 : -1) * Coordinates.Ratio, 0);
        Condition[] beyond = rainbow.Strike is null ? [] : Array.ConvertAll(Assets, asset => new Condition(expiry, side * asset, side * Math.Log(strike)));
        Condition[][] regions = [[firstCounts, .. beyond.Take(1)], [firstCounts.Opposite, .. beyond.Skip(1)]];
        List<Leg> legs = [.. Assets.Select((asset, i) => new Leg(payoff.Sign, asset, regions[i]))];
        if (payoff.Cash != 0)
        {
            legs.AddRange(payoff.HasRidge ? [new(payoff.Cash, default, beyond)] : regions.Select(region => new Leg(payoff.Cash, default, region)));
        }
        else if (rainbow.Strike is not null)
        {
            legs.Add(new(strike, default, Array.ConvertAll(beyond, condition => condition.Opposite)));
        }

        Condition[] survival =
        [
            .. from date in rainbow.MonitoringDates
               from barrier in rainbow.LowerBarriers.Index()
               where barrier.Item > 0
               select new Condition(date, Assets[barrier.Index], Math.Log(barrier.Item), Strict: true),
        ];
        return new([.. legs], expiry, expiry, survival, rainbow.IsAmerican ? payoff : null);
    }

    private static TwoAssetClaim? Of(MBinary binary)
    {
        (double Date, Pair Powers)?[] rows = [.. binary.Conditions.Append(binary.Powers).Select(row => OnOneDate(binary, row))];
        if (rows.Any(row => row is null))
        {
            return null;
        }

        Condition[] conditions =
            [.. binary.Sides.Select((side, j) => new Condition(rows[j]!.Value.Date, side.Sign() * rows[j]!.Value.Powers, side.Sign() * Math.Log(binary.Levels[j])))];
        return new([new(1, rows[^1]!.Value.Powers, [])], rows[^1]!.Value.Date, binary.Expiry, conditions);
    }

    /// <summary>A product of observations as a power of each asset on one date (today, if it is constant); null if it spans several.</summary>
    private static (double Date, Pair Powers)? OnOneDate(MBinary binary, double[] row)
    {
        (double Date, Pair Powers)[] dates =
        [
            .. Enumerable.Range(0, row.Length)
                .GroupBy(k => binary.Dates[k], (date, group) => (date, group.Aggregate(default(Pair), (sum, k) => sum + (row[k] * Assets[binary.Assets[k]]))))
                .Where(term => term.Item2 != default),
        ];
        return dates.Length > 1 ? null : dates.FirstOrDefault();
    }
}
