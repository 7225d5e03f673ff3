using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>A rainbow on two assets as legs and conditions.</summary>
internal static class RainbowClaim
{
    public static TwoAssetClaim Of(Rainbow rainbow)
    {
        var payoff = RainbowExercise.Of(rainbow);
        double expiry = rainbow.Expiry;
        return new(Legs(rainbow, payoff), expiry, expiry, [.. Survival(rainbow)], rainbow.IsAmerican ? payoff : null);
    }

    /// <summary>Each asset is paid where it is the one that counts and is on the paying side of the strike.</summary>
    private static Leg[] Legs(Rainbow rainbow, RainbowExercise payoff)
    {
        var firstCounts = new Condition(rainbow.Expiry, (payoff.OnLarger ? 1 : -1) * Coordinates.Ratio, LogLevel: 0);
        if (rainbow.Strike is not { } strike)
        {
            return [new(1, Pair.Unit(0), [firstCounts]), new(1, Pair.Unit(1), [firstCounts.Opposite])];
        }

        double side = rainbow.Pays == RainbowPayoff.WorstOf ? -1 : payoff.Sign;
        var firstPays = new Condition(rainbow.Expiry, side * Pair.Unit(0), side * Math.Log(strike));
        Condition secondPays = firstPays with { Powers = side * Pair.Unit(1) };
        Condition[] onFirst = [firstCounts, firstPays];
        Condition[] onSecond = [firstCounts.Opposite, secondPays];
        Leg[] shares = [new(payoff.Sign, Pair.Unit(0), onFirst), new(payoff.Sign, Pair.Unit(1), onSecond)];
        if (payoff.Cash == 0)
        {
            // A best-of or worst-of pays the cash where it pays neither asset.
            return [.. shares, new(strike, default, [firstPays.Opposite, secondPays.Opposite])];
        }

        // With a ridge both assets must be on the paying side, so the two regions make one convex one.
        return payoff.HasRidge
            ? [.. shares, new(payoff.Cash, default, [firstPays, secondPays])]
            : [.. shares, new(payoff.Cash, default, onFirst), new(payoff.Cash, default, onSecond)];
    }

    private static IEnumerable<Condition> Survival(Rainbow rainbow) =>
        from date in rainbow.MonitoringDates
        from barrier in rainbow.LowerBarriers.Index()
        where barrier.Item > 0
        select new Condition(date, Pair.Unit(barrier.Index), Math.Log(barrier.Item), Strict: true);
}
