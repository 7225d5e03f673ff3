using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>A one-asset trade as a one-dimensional problem: its price is <c>Offset + Scale * (the problem's value)</c>.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Scale">The price of one unit of the problem's value.</param>
/// <param name="Offset">The part of the price that is known outright.</param>
internal readonly record struct Reduction(ClaimProblem Problem, double Scale = 1, double Offset = 0)
{
    /// <summary>The powers of the spot that the scale and the problem's variable go with; null if that variable is the asset's own price.</summary>
    public (double Scale, double Variable)? Powers { get; init; }

    public bool IsInSpot => Powers is null;

    /// <summary>Why a trade has no one-dimensional form; null if it has one.</summary>
    public static string? Obstruction(Contract contract, Market market)
    {
        bool scales = market.IsLognormal && market.DividendsUntil(contract.Expiry).IsEmpty;
        return contract switch
        {
            DiscreteAsian or ContinuousAsian or DiscreteLookback when !scales =>
                "with cash dividends or a local volatility this product needs a second state variable, which no method here has",
            SavingsPlanContract when !(market.Rate.IsFlat && market.Yield.IsFlat) =>
                "a savings plan earns the flat rate and yield, so it takes no rate or yield curve",
            MBinary binary when MBinaryClaim.Of(binary) is null =>
                "a condition that compares several dates has no one-dimensional grid; use method analytic",
            _ => null,
        };
    }

    /// <param name="contract">A contract without an <see cref="Obstruction"/>.</param>
    /// <param name="market">Its market.</param>
    /// <param name="keepsObstacle">Whether to leave an American binary as a stopping problem even where its strike is known to be the boundary.</param>
    public static Reduction Of(Contract contract, Market market, bool keepsObstacle) => contract switch
    {
        DiscreteAsian asian => AsianReduction.Of(asian.Terms, market),
        ContinuousAsian asian => AsianReduction.Of(asian, market),
        DiscreteLookback lookback => OfLookback(lookback, market),
        MBinary binary => new(new(MBinaryClaim.Of(binary)!, market)),
        _ => new(new((keepsObstacle ? contract.Claim : null) ?? contract.ClaimIn(market)!, market)),
    };

    /// <summary>
    /// With the share as the unit, the extreme over the price is lognormal with rate and yield swapped, and is
    /// ratcheted to 1 at each fixing (Andreasen, J. Comp. Finance 2, 1998). A fixed strike is one more past fixing.
    /// </summary>
    private static Reduction OfLookback(DiscreteLookback lookback, Market market)
    {
        FixingTerms terms = lookback.Terms;
        double sign = lookback.ExtremeSign, last = terms.Dates[^1], delay = Math.Exp(-market.Rate.Integral(last, terms.Expiry));
        double start = lookback.ExtremeSoFar is null ? terms.Dates[0] : 0, ratio = (lookback.ExtremeSoFar ?? market.Spot) / market.Spot;
        bool isSpot = lookback.ExtremeSoFar is null || (terms.Dates[0] == 0 && sign * ratio <= sign);
        ratio = isSpot ? 1 : ratio;
        Market relative = new Market(ratio, 0, 0).WithCurves(market.Yield.From(start), market.Rate.From(start), market.Variance.From(start));
        var ratchet = new Ratchet([.. terms.Dates.Where(date => date > start).Select(date => date - start)], sign, 1);
        var claim = new Period(last - start, Payment.Gap(sign, terms.Strike is null ? 1 : 0));
        double offset = -sign * (terms.Strike ?? 0) * Math.Exp(-market.Rate.Integral(0, terms.Expiry));
        return new(new(claim, relative, ratchet), market.Spot * Math.Exp(-market.Yield.Integral(0, start)) * delay, offset) { Powers = (1, isSpot ? 0 : -1) };
    }
}
