using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A deposit that earns the better of two currencies' returns (O and Choe, Theorem 3.1).</summary>
public static class SavingsPlan
{
    /// <summary>
    /// One domestic unit saved for L = elapsed + expiry years pays max(exp(rate L), X / initialSpot * exp(yield L)).
    /// The market's spot is domestic per foreign, its flat rate domestic and its flat yield foreign.
    /// </summary>
    public static Contract Create(double initialSpot, double expiry, double elapsed = 0) =>
        new SavingsPlanContract(
            Require.Positive(initialSpot, "initial_spot"),
            Require.Date(expiry, "expiry"),
            Require.Date(elapsed, "elapsed")
        );
}

internal sealed class SavingsPlanContract(double initialSpot, double expiry, double elapsed) : Contract
{
    public override double Expiry => expiry;

    internal override Payoff Measure { get; } = Payoff.Cash();

    internal override double YearsOfInterest => elapsed + expiry;

    /// <summary>Null under a rate or yield curve or a quanto, which do not say what the deposits earn.</summary>
    internal override Claim? ClaimIn(Market market)
    {
        if (!market.Rate.IsFlat || !market.Yield.IsFlat || market.Quanto is not null)
        {
            return null;
        }

        double life = elapsed + expiry;
        double domestic = Math.Exp(market.Rate.Forward(0) * life);
        double foreign = Math.Exp(market.Yield.Forward(0) * life) / initialSpot;
        var inForeign = new Payment(new PowerTerm(foreign, Power: 1));
        return new Period(expiry, Branch.AtOrBeyond(1, domestic / foreign, inForeign, Payment.Cash(domestic)));
    }

    internal override string? PdeRefusal(Market market) =>
        ClaimIn(market) is null
            ? "a savings plan earns the flat rate and yield, so it takes no rate or yield curve, and no quanto"
            : null;

    /// <summary>What it pays depends on the rates, so a bump changes the claim too.</summary>
    internal override Reduction Reduce(Market market, Market? settlesExercise) => new(new(ClaimIn(market)!, market));
}
