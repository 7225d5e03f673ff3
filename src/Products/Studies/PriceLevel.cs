using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A price that a contract names.</summary>
/// <param name="Name">What it is: <c>strike</c>, <c>barrier</c> or <c>level</c>.</param>
/// <param name="Price">The price.</param>
public readonly record struct PriceLevel(string Name, double Price)
{
    /// <summary>A contract's levels in rising order, each price once.</summary>
    internal static PriceLevel[] Of(Contract contract)
    {
        IEnumerable<PriceLevel> levels = contract switch
        {
            Option option => [.. Named("strike", option.Strike), .. Named("barrier", option.Barrier?.Lower, option.Barrier?.Upper)],
            DiscreteAsian asian => Named("strike", asian.Terms.Strike),
            DiscreteLookback lookback => Named("strike", lookback.Terms.Strike),
            ContinuousAsian asian => Named("strike", asian.Strike),
            Rainbow rainbow => [.. Named("strike", rainbow.Strike), .. Named("barrier", rainbow.LowerBarriers is [double first, ..] ? first : null)],
            _ => Within(contract.Claim),
        };
        return [.. levels.Where(level => level.Price > 0 && double.IsFinite(level.Price)).DistinctBy(level => level.Price).OrderBy(level => level.Price)];
    }

    /// <summary>The standard deviation of the log-price by a date, at today's spot.</summary>
    internal static double Deviation(Market market, double date) =>
        market.LocalVolatility is { } surface ? surface.At(market.Spot, date / 2) * Math.Sqrt(date) : Math.Sqrt(market.Variance.Integral(0, date));

    private static IEnumerable<PriceLevel> Named(string name, params double?[] prices) => prices.OfType<double>().Select(price => new PriceLevel(name, price));

    private static List<PriceLevel> Within(Claim? root)
    {
        (List<PriceLevel> levels, HashSet<Claim> seen, Stack<Claim?> waiting) = ([], [], new([root]));
        while (waiting.TryPop(out Claim? claim))
        {
            if (claim is null || !seen.Add(claim))
            {
                continue;
            }

            (IEnumerable<PriceLevel> Own, IEnumerable<Claim?> Parts) found = claim switch
            {
                Branch branch => (Named("level", branch.Level), [branch.Below, branch.Above]),
                Period period => (Named("barrier", period.Lower?.Level, period.Upper?.Level), [period.Then, period.Exercise, period.Lower?.Delivers, period.Upper?.Delivers]),
                Choice choice => ([], [choice.First, choice.Second]),
                Portfolio portfolio => ([], portfolio.Holdings.Select(holding => holding.Claim)),
                PowerUnits units => ([], [units.Unit]),
                SmoothPayment smooth => (Named("strike", smooth.Level), []),
                _ => ([], []),
            };
            levels.AddRange(found.Own);
            foreach (Claim? part in found.Parts)
            {
                waiting.Push(part);
            }
        }

        return levels;
    }
}
