using PdeBinaries.Analytic;
using PdeBinaries.Analytic.American;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>A claim that is an American call or put, as the integral equation of its boundary takes it.</summary>
/// <param name="Option">Its terms and its market.</param>
/// <param name="Proceeds">What exercise pays.</param>
/// <param name="European">The claim to which the early-exercise premium adds.</param>
internal sealed record AmericanLeg(AmericanVanilla Option, Payment Proceeds, Claim European)
{
    /// <summary>The PDE is quicker once the drift outruns the noise by this much.</summary>
    private const double MostQuickMemories = 100;

    /// <summary>Whether the integral equation is likely to beat the PDE, which it does without barriers.</summary>
    public bool IsQuick =>
        Option is { Lower.Level: 0, Upper.Level: double.PositiveInfinity }
        && Math.Sqrt(Option.Expiry) < MostQuickMemories * Option.Market.RootOfMemory;

    /// <summary>Null unless the claim is such an option in a flat market, with the spot between any barriers.</summary>
    public static AmericanLeg? Of(Claim claim, Market market)
    {
        if (claim is not Period { Until: > 0 } period || period.Horizon > period.Until || !IsFlat(market, period.Until))
        {
            return null;
        }

        return period.Exercise is null ? KnockIn(period, market) : KnockOut(period, market);
    }

    private static bool IsFlat(Market market, double expiry) =>
        market.IsLognormal
        && market.DividendsUntil(expiry).IsEmpty
        && GaussianStep.NextCoefficientChange(market, 0) >= expiry
        && GaussianStep.Between(market, 0, expiry).Variance > 0;

    /// <summary>An option with no barrier, or with barriers that pay cash.</summary>
    private static AmericanLeg? KnockOut(Period period, Market market)
    {
        if (
            period.Exercise != period.Then
            || period.Then is not Branch payoff
            || ProceedsOf(payoff) is not { } proceeds
        )
        {
            return null;
        }

        if (!PaysRebate(period.Lower) || !PaysRebate(period.Upper))
        {
            return null;
        }

        // The holder exercises an instant before a barrier, unless its rebate is more.
        ContinuousBarrier? WithExercise(ContinuousBarrier? barrier) =>
            barrier is null
                ? null
                : new(barrier.Level, Payment.Cash(Math.Max(RebateOf(barrier), proceeds.At(barrier.Level))));

        var flat = new FlatMarket(
            market.Rate.Forward(0),
            market.Yield.Forward(0),
            Math.Sqrt(market.Variance.Forward(0))
        );
        var option = new AmericanVanilla(proceeds.Terms[0].Coefficient, payoff.Level, period.Until, market.Spot, flat)
        {
            Lower = new(period.Lower?.Level ?? 0, RebateOf(period.Lower)),
            Upper = new(period.Upper?.Level ?? double.PositiveInfinity, RebateOf(period.Upper)),
        };
        return new(
            option,
            proceeds,
            new Period(period.Until, payoff, WithExercise(period.Lower), WithExercise(period.Upper))
        );
    }

    /// <summary>A claim whose barriers all deliver the same option, which has none of its own.</summary>
    private static AmericanLeg? KnockIn(Period period, Market market)
    {
        Claim? delivered = (period.Lower ?? period.Upper)?.Delivers;
        bool isShared = delivered == (period.Upper ?? period.Lower)?.Delivers;
        bool isPlain = delivered is Period { HasBarrier: false } plain && plain.Until == period.Until;
        if (!isShared || !isPlain || period.Then.Summary.NeedsSteps || Of(delivered!, market) is not { } alive)
        {
            return null;
        }

        AmericanVanilla option = alive.Option with
        {
            Lower = new(period.Lower?.Level ?? 0, Rebate: 0),
            Upper = new(period.Upper?.Level ?? double.PositiveInfinity, Rebate: 0),
            KnocksIn = true,
        };
        var lower = ContinuousBarrier.At(period.Lower?.Level, alive.European);
        var upper = ContinuousBarrier.At(period.Upper?.Level, alive.European);
        return new(option, alive.Proceeds, new Period(period.Until, period.Then, lower, upper));
    }

    /// <summary>What a call or a put pays in the money; null if the branch is neither.</summary>
    private static Payment? ProceedsOf(Branch payoff)
    {
        (double sign, Claim inTheMoney, Claim outOfIt) = payoff.Below is Payment { Terms: [] }
            ? (1, payoff.Above, payoff.Below)
            : (-1, payoff.Below, payoff.Above);
        bool isVanilla =
            outOfIt is Payment { Terms: [] }
            && inTheMoney is Payment { Terms: [var share, var cash] }
            && share == new PowerTerm(sign, 1)
            && cash == new PowerTerm(-sign * payoff.Level, 0);
        return isVanilla ? (Payment)inTheMoney : null;
    }

    private static bool PaysRebate(ContinuousBarrier? barrier) =>
        barrier is null || (barrier.AtLevel is Payment && RebateOf(barrier) >= 0);

    private static double RebateOf(ContinuousBarrier? barrier) =>
        barrier?.AtLevel is Payment rebate ? rebate.At(barrier.Level) : 0;
}
