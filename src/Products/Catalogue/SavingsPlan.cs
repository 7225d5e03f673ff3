using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A deposit that earns the better of two currencies' returns (O and Choe, Theorem 3.1).</summary>
public static class SavingsPlan
{
    /// <summary>
    /// One domestic unit saved for L = elapsed + expiry years pays max(exp(rate L), X / initialSpot * exp(yield L)), where
    /// the market's spot is domestic per foreign, its flat rate domestic and its flat yield foreign.
    /// </summary>
    public static Contract Create(double initialSpot, double expiry, double elapsed = 0) =>
        new SavingsPlanContract(Require.Positive(initialSpot, "initial_spot"), Require.Date(expiry, "expiry"), Require.Date(elapsed, "elapsed"));
}

internal sealed class SavingsPlanContract(double initialSpot, double expiry, double elapsed) : Contract
{
    public override double Expiry => expiry;

    internal override Payoff Measure { get; } = Payoff.Cash();

    /// <summary>Null under a rate or yield curve, which does not say what the deposits earn.</summary>
    internal override Claim? ClaimIn(Market market)
    {
        double life = elapsed + expiry;
        double domestic = Math.Exp(market.Rate.Forward(0) * life), foreign = Math.Exp(market.Yield.Forward(0) * life) / initialSpot;
        return market.Rate.IsFlat && market.Yield.IsFlat
            ? new Period(expiry, Branch.AtOrBeyond(1, domestic / foreign, new Payment(new PowerTerm(foreign, 1)), Payment.Cash(domestic)))
            : null;
    }
}
