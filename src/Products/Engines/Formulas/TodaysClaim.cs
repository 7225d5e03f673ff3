using System.Runtime.CompilerServices;
using PdeBinaries.Analytic;
using PdeBinaries.Analytic.American;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Values a trade's claim today. An American vanilla, alone or in a portfolio, is its European twin plus the premium of
/// the integral equation. All else is left to <see cref="ClaimValuation"/>.
/// </summary>
internal sealed class TodaysClaim(Trade trade, PricingOptions options)
{
    /// <summary>The share of a Greek's aim that an American's European twin may take.</summary>
    private const double TwinShare = 0.5;

    private Dictionary<Claim, FormulaValue>? known;

    /// <param name="claim">The claim.</param>
    /// <param name="share">The share of the trade's allowed errors that one unit of it may have.</param>
    /// <exception cref="NoFormulaException">No formula is exact.</exception>
    public FormulaValue Of(Claim claim, double share = 1)
    {
        if (!claim.Summary.NeedsSteps)
        {
            return WithoutFreeBoundary(claim, share);
        }

        Claim settled = claim.SettledAt(trade.Market!.Spot);
        if (settled is Portfolio { Holdings: [_, ..] holdings } && RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            double units = Math.Max(holdings.Sum(holding => Math.Abs(holding.Quantity)), double.Epsilon);
            return holdings
                .Select(holding => OfHolding(holding.Claim, share / units).Times(holding.Quantity))
                .Aggregate((sum, next) => sum.Plus(next));
        }

        return AmericanLeg.Of(settled, trade.Market) is { } leg
            ? OfAmerican(leg, share)
            : WithoutFreeBoundary(claim, share);
    }

    /// <summary>A quanto's yield moves with its volatility and with the rate.</summary>
    private FormulaValue OfPremium(in EarlyExercisePremium premium)
    {
        (Sensitivities value, Sensitivities error, _) = premium;
        var yieldRho = new Greek(value.YieldRho, error.YieldRho);
        Quanto? quanto = trade.Market!.Quanto;
        Greeks? greeks = options.Greeks
            ? new(
                new(value.Delta, error.Delta),
                new(value.Gamma, error.Gamma),
                new(value.Theta, error.Theta),
                new Greek(value.Vega, error.Vega) + ((quanto?.Loading ?? 0) * yieldRho),
                new Greek(value.Rho, error.Rho) + (quanto is null ? default : yieldRho),
                yieldRho
            )
            : null;
        return new(new(value.Value, error.Value), greeks, IsClosedForm: false);
    }

    /// <summary>Portfolios may share their parts, which are then valued once.</summary>
    private FormulaValue OfHolding(Claim claim, double share)
    {
        known ??= [];
        if (!known.TryGetValue(claim, out FormulaValue value))
        {
            value = Of(claim, share);
            known[claim] = value;
        }

        return value;
    }

    private FormulaValue WithoutFreeBoundary(Claim claim, double share)
    {
        ValueWithTheta today = new ClaimValuation(claim, trade.Market!, trade.Contract.Expiry, trade.Size).Today();
        Greeks? greeks = options.Greeks ? new FormulaGreeks(trade, claim, Aim(share)).Of(today) : null;
        return new(today.Jet.ToEstimate(), greeks, !today.IsTabulated);
    }

    /// <summary>Takes ever finer premiums until the errors are allowed, or else the last.</summary>
    private FormulaValue OfAmerican(AmericanLeg leg, double share)
    {
        FormulaValue? european = null;
        FormulaValue? american = null;
        foreach (EarlyExercisePremium premium in EarlyExercisePremium.Estimates(leg.Option, options.Greeks))
        {
            if (premium.IsExercised)
            {
                return WithoutFreeBoundary(leg.Proceeds, share);
            }

            european ??= WithoutFreeBoundary(leg.European, TwinShare * share);
            american = european.Value.Plus(OfPremium(premium));
            if (IsAllowed(american.Value, share))
            {
                break;
            }
        }

        return american is { } found && double.IsFinite(found.Price.Value)
            ? found with
            {
                Price = AtLeastExercised(found.Price, leg),
            }
            : throw new NoFormulaException("an exercise boundary that moves so sharply");
    }

    /// <summary>Beside the boundary, the sum's error must not show as less than exercise would pay.</summary>
    private Estimate AtLeastExercised(Estimate price, AmericanLeg leg) =>
        leg.Option.KnocksIn ? price : price with { Value = Math.Max(price.Value, leg.Proceeds.At(trade.Market!.Spot)) };

    private bool IsAllowed(FormulaValue value, double share) =>
        value.Price.Error <= share * options.Tolerance * trade.Size
        && (value.Greeks is null || Aim(share).Misses(value.Greeks, trade) is null);

    /// <summary>A part's Greek may cancel another's, so only the whole claim may lean on the size of its own.</summary>
    private GreekAim Aim(double share)
    {
        var whole = GreekAim.Of(trade, options);
        return share == 1 ? whole : new(Share: 0, share * whole.Amount);
    }
}
