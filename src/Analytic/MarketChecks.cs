using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>What the public formulas require of a market, up to a contract's last date.</summary>
internal static class MarketChecks
{
    public static void RequireLognormal(Market market, double until)
    {
        ArgumentNullException.ThrowIfNull(market);
        if (!market.IsLognormal || !market.DividendsUntil(until).IsEmpty)
        {
            throw new InvalidInputException("market", "these formulas take no local volatility and no cash dividends");
        }
    }

    public static void RequireFlat(Market market, double until)
    {
        RequireLognormal(market, until);
        if (GaussianStep.NextCoefficientChange(market, 0) < until)
        {
            throw new InvalidInputException(
                "market",
                "images need a rate, a yield and a volatility that are constant up to the last date"
            );
        }
    }
}
