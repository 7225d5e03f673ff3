using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>
/// Binaries of any order (O and Kim, section 2; O and Choe, sections 2 and 4). Each pays on the date of its last
/// condition if every condition was met. Curves are allowed; cash dividends and local volatility are not.
/// </summary>
public static class Binaries
{
    /// <summary>Pays one unit of cash.</summary>
    public static Estimate Bond(Market market, params IEnumerable<PriceCondition> conditions) =>
        Power(market, 0, conditions);

    /// <summary>Pays one share.</summary>
    public static Estimate Asset(Market market, params IEnumerable<PriceCondition> conditions) =>
        Power(market, 1, conditions);

    /// <summary>
    /// The Q-option. It pays the strike less the price if its last condition is below a level, and otherwise the
    /// price less the strike.
    /// </summary>
    public static Estimate Q(Market market, double strike, params IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Checked(market, conditions);
        bool endsBelowLevel = all[^1].Intervals is [{ Lower: 0, Upper: < double.PositiveInfinity }];
        double sign = endsBelowLevel ? -1 : 1;
        var asset = Jet.Of(Asset(market, all));
        Jet cash = -Require.Finite(strike, "strike") * Jet.Of(Bond(market, all));
        return (sign * (asset + cash)).ToEstimate();
    }

    /// <summary>Pays the price raised to a power.</summary>
    public static Estimate Power(Market market, double power, params IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Checked(market, conditions);
        return ValueOf(new PowerBinary(market, Require.Finite(power, "power")), all);
    }

    /// <summary>
    /// The image of a power binary V in a barrier h: <c>(h / x)^a * V(h^2 / x)</c> at spot x, where
    /// <c>a = 2 (rate - yield) / vol^2 - 1</c> (Buchen, section 2). It needs flat curves and some volatility.
    /// </summary>
    public static Estimate Image(
        Market market,
        double barrier,
        double power,
        params IEnumerable<PriceCondition> conditions
    )
    {
        PriceCondition[] all = Checked(market, conditions);
        double expiry = all[^1].Date;
        MarketChecks.RequireFlat(market, expiry);
        if (GaussianStep.Between(market, 0, expiry).Variance == 0)
        {
            throw new InvalidInputException("vol", "an image needs some variance before its last date");
        }

        var image = new PowerBinary(market, Require.Finite(power, "power"), Require.Positive(barrier, "barrier"));
        return ValueOf(image, all);
    }

    private static Estimate ValueOf(PowerBinary binary, PriceCondition[] conditions)
    {
        foreach (PriceCondition condition in conditions)
        {
            binary = binary.Then(condition);
        }

        return binary.Value();
    }

    private static PriceCondition[] Checked(Market market, IEnumerable<PriceCondition> conditions)
    {
        PriceCondition[] all = Require.Each(conditions, "conditions", NotNull);
        double[] dates = Require.Dates(all.Select(condition => condition.Date), "conditions");
        MarketChecks.RequireLognormal(market, dates[^1]);
        return all;
    }

    private static PriceCondition NotNull(PriceCondition? condition, string field) =>
        condition ?? throw new InvalidInputException(field, "must not hold null");
}
