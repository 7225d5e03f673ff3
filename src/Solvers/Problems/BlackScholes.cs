using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Solvers;

/// <summary>The Black-Scholes operator, for a <see cref="BackwardProblem"/> of your own.</summary>
public static class BlackScholes
{
    /// <summary>
    /// The operator in x = ln(price), with the market's curves and local volatility:
    /// <c>σ²/2 V_xx + (rate - yield - σ²/2) V_x - rate V</c>. A problem on it may leave out either boundary.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The market has cash dividends. Give each to <see cref="BackwardProblem.WithJump"/> instead.
    /// </exception>
    public static ParabolicOperator InLogSpot(Market market)
    {
        ArgumentNullException.ThrowIfNull(market);
        if (market.Dividends.Count > 0)
        {
            throw new InvalidInputException("dividend_amounts", "are no part of an operator; give each to WithJump");
        }

        var dynamics = new Dynamics(market, Require.LongestLife);
        double logSpot = Math.Log(market.Spot);
        return new((x, time) => dynamics.At(x - logSpot, time, escrow: 0), moves: market.LocalVolatility is not null)
        {
            Market = market,
        };
    }
}
