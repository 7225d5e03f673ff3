using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Bounds the size of a claim's value, from what it can pay along any one path.</summary>
internal static class ValueBound
{
    /// <summary>The bound today, for log-prices in a range.</summary>
    /// <remarks>
    /// The value of price^p is log-convex in p and in the log-price, so over a range of each it is largest at a corner.
    /// </remarks>
    public static double Of(Dynamics dynamics, in ClaimSummary claim, double low, double high)
    {
        double cash = claim.Cash * GainByDelay(dynamics, [0]);
        if (claim.Shares == 0)
        {
            return cash;
        }

        double lowest = claim.LowestSharePower;
        double highest = claim.HighestSharePower;
        double atCorners = Math.Max(
            PowerToday(dynamics, lowest, lowest < 0 ? low : high),
            PowerToday(dynamics, highest, highest < 0 ? low : high)
        );

        // Units that are fixed on one date and paid on another grow at a part of the whole power between them.
        double lowestPart = claim.LowestPower < 0 ? claim.LowestPower : lowest;
        double highestPart = claim.HighestPower > 0 ? claim.HighestPower : highest;
        return cash + (claim.Shares * (atCorners * GainByDelay(dynamics, [lowest, highest, lowestPart, highestPart])));
    }

    /// <summary>A bound on the factor by which a payment of any of some powers of the price gains by delay.</summary>
    public static double GainByDelay(Dynamics dynamics, ReadOnlySpan<double> powers)
    {
        double growth = 0;
        double time = 0;
        while (time < dynamics.Horizon)
        {
            Coefficients now = dynamics.At(0, time, 0);
            double fastest = 0;
            foreach (double power in powers)
            {
                fastest = Math.Max(fastest, now.Growth(power));
            }

            double next = dynamics.NextKnot(time, dynamics.Horizon);
            growth += fastest * (next - time);
            time = next;
        }

        return growth == 0 ? 1 : Math.Exp(growth);
    }

    private static double PowerToday(Dynamics dynamics, double power, double x)
    {
        double price = x == 0 ? dynamics.Market.Spot : dynamics.Market.Spot * Math.Exp(x);
        return new PowerTerm(1, power).At(dynamics.Jumps?.BoundOnPrice(price) ?? price);
    }
}
