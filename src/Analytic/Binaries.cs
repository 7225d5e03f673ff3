using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>
/// Binaries of any order (O and Kim, section 2; O and Choe, sections 2 and 4). Each pays on the date of its last
/// condition if every condition was met. Curves are allowed; cash dividends and local volatility are not.
/// </summary>
public static class Binaries
{
    /// <summary>Pays one unit of cash.</summary>
    public static Estimate Bond(Market market, params IEnumerable<PriceCondition> conditions) => Power(market, 0, conditions);

    /// <summary>Pays one share.</summary>
    public static Estimate Asset(Market market, params IEnumerable<PriceCondition> conditions) => Power(market, 1, conditions);

    /// <summary>The Q-option. It pays the strike less the price if its last condition is below a level, and otherwise the price less the strike.</summary>
    public static Estimate Q(Market market, double strike, params IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Checked(market, conditions);
        double sign = all[^1].Intervals is [(0, < double.PositiveInfinity)] ? -1 : 1;
        return (sign * (Jet.Of(Asset(market, all)) + (-Require.Finite(strike, "strike") * Jet.Of(Bond(market, all))))).Estimate;
    }

    /// <summary>Pays the price raised to a power.</summary>
    public static Estimate Power(Market market, double power, params IEnumerable<PriceCondition> conditions) =>
        Checked(market, conditions).Aggregate(new BinaryPath(market, Require.Finite(power, "power")), (path, next) => path.Then(next)).Value;

    /// <summary>
    /// The image of a power binary V in a barrier h: <c>(h / x)^a * V(h^2 / x)</c> at spot x, where
    /// <c>a = 2 (rate - yield) / vol^2 - 1</c> (Buchen, section 2). It needs flat curves and some volatility.
    /// </summary>
    public static Estimate Image(Market market, double barrier, double power, params IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Checked(market, conditions);
        RequireFlat(market, all[^1].Date);
        if (Step.Between(market, 0, all[^1].Date).Variance == 0)
        {
            throw new InvalidInputException("vol", "an image needs some variance before its last date");
        }

        return all.Aggregate(new BinaryPath(market, Require.Finite(power, "power"), Require.Positive(barrier, "barrier")), (path, next) => path.Then(next)).Value;
    }

    internal static void RequireLognormal(Market market, double until)
    {
        ArgumentNullException.ThrowIfNull(market);
        if (!market.IsLognormal || !market.DividendsUntil(until).IsEmpty)
        {
            throw new InvalidInputException("market", "these formulas take no local volatility and no cash dividends");
        }
    }

    internal static void RequireFlat(Market market, double until)
    {
        RequireLognormal(market, until);
        if (Step.NextChange(market, 0) < until)
        {
            throw new InvalidInputException("market", "images need a rate, a yield and a volatility that are constant up to the last date");
        }
    }

    private static PriceCondition[] Checked(Market market, IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Require.Each(conditions, "conditions", (condition, field) => condition ?? throw new InvalidInputException(field, "must not hold null"));
        RequireLognormal(market, Require.Dates(all.Select(condition => condition.Date), "conditions")[^1]);
        return all;
    }
}
