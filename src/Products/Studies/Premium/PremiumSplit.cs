using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// An American or Bermudan price as European + carry + local time (Gao and Wei, 2020), plus what exercise gains just
/// before barriers and on dates. The carry is what the exercised holder earns; the local-time term pays for the kink of
/// a binary at its strike, and smooth fit makes it zero for a vanilla. No part or error comes from the direct price.
/// </summary>
public sealed class PremiumSplit
{
    /// <summary>The rounding in the sum of the parts, as a fraction of the trade's size.</summary>
    private const double SumRounding = 1e-13;

    private readonly Trade trade;
    private readonly PricingOptions options;

    /// <summary>The error allowed in each part.</summary>
    private readonly double allowed;

    private PremiumTerms? terms;
    private StrikeSlope? slope;

    private PremiumSplit(Trade trade, PricingOptions options)
    {
        this.trade = trade;
        this.options = options;
        allowed = options.Tolerance * trade.Size;
    }

    /// <summary>
    /// Ok if every part is within the tolerance. Unsupported where the split does not apply; the prices may
    /// still be there.
    /// </summary>
    public PriceStatus Status { get; private set; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; private set; }

    /// <summary>The direct PDE price.</summary>
    public Estimate? Price { get; private set; }

    /// <summary>The price of the same option without early exercise.</summary>
    public Estimate? European { get; private set; }

    /// <summary>The interest or yield earned in the exercise region.</summary>
    public Estimate? Carry => terms?.Carry;

    /// <summary>The local-time term.</summary>
    public Estimate? LocalTime => terms?.LocalTime;

    /// <summary>The gain from exercising an instant before a barrier that is in the money.</summary>
    public Estimate? AtBarrier => terms?.AtBarrier;

    /// <summary>The gain from exercising just before dividends, or on Bermudan dates.</summary>
    public Estimate? AtDates => terms?.AtDates;

    /// <summary>The direct price less the European one.</summary>
    public Estimate? Premium =>
        Price is { } price && European is { } european
            ? new(price.Value - european.Value, price.Error + european.Error)
            : null;

    /// <summary>The direct price less the European one and all the parts.</summary>
    public double? Residual => Premium?.Value - terms?.Sum.Value;

    /// <summary>The largest error of the price and its parts.</summary>
    public double? Error => new[] { Price, European, Carry, LocalTime, AtBarrier, AtDates }.Max(part => part?.Error);

    /// <summary>
    /// Whether <see cref="SlopeAt"/> has an answer: the trade is a live binary of the kind in Gao and Wei's
    /// theorems.
    /// </summary>
    public bool HasSlope => slope is not null;

    /// <summary>The option's expiry.</summary>
    public double Expiry => trade.Contract.Expiry;

    /// <summary>
    /// Splits the price of an American or Bermudan option, or of a contract built from parts that has such a right.
    /// </summary>
    /// <param name="trade">The trade.</param>
    /// <param name="options">
    /// The tolerance of each part, and the scheme and obstacle solver of the direct price.
    /// </param>
    /// <param name="density">The density of the local-time term.</param>
    public static PremiumSplit Of(
        Trade trade,
        PricingOptions? options = null,
        LocalTimeDensity density = LocalTimeDensity.Killed
    )
    {
        ArgumentNullException.ThrowIfNull(trade);
        Require.Defined(density, "density");
        var split = new PremiumSplit(trade, options ?? PricingOptions.Default);
        PremiumVerdict verdict = split.Compute(density);
        split.Status = verdict.Status;
        split.Message = verdict.Message;
        return split;
    }

    /// <summary>
    /// The slope of the value at the strike, on the side where the holder waits, at a time from today to just before
    /// expiry.
    /// </summary>
    /// <exception cref="InvalidOperationException">See <see cref="HasSlope"/>.</exception>
    /// <exception cref="InvalidInputException">The time is outside the option's life.</exception>
    public Estimate SlopeAt(double time)
    {
        if (slope is null)
        {
            throw new InvalidOperationException("This trade has no slope at the strike; see HasSlope.");
        }

        bool isInLife = time >= 0 && time < Expiry;
        if (!isInLife)
        {
            throw new InvalidInputException(
                "at",
                Invariant($"must be from 0 to before expiry ({Expiry}), but is {time}")
            );
        }

        return slope.WithLife(Expiry - time);
    }

    private PremiumVerdict Compute(LocalTimeDensity density)
    {
        if (trade.Contract.WithoutEarlyExercise is not { } european)
        {
            return PremiumVerdict.NoEarlyExercise;
        }

        if (trade.Market is not { } market)
        {
            return SetPrices(new(european, trade.MultiAssetMarket!))
                ?? PremiumVerdict.DoesNotApply("it needs a single asset");
        }

        return SetPrices(new(european, market))
            ?? (trade.Contract is Option option ? SplitOption(option, market, density) : SplitComposed(market));
    }

    private PremiumVerdict SplitComposed(Market market) =>
        WithoutRights.GainsAddUp(trade.Contract.Claim!)
            ? SplitByPde(market)
            : PremiumVerdict.DoesNotApply("a choice between contracts that wait depends on their early exercise");

    private PremiumVerdict SplitOption(Option option, Market market, LocalTimeDensity density)
    {
        if (PremiumConditions.HasNoPremium(option, market))
        {
            return SetParts(default, mustAddUp: true);
        }

        if (PremiumConditions.Obstruction(option, market) is { } reason)
        {
            return PremiumVerdict.DoesNotApply(reason);
        }

        bool isTrueDensity =
            density == LocalTimeDensity.Killed || option.Barrier is null || option.BinaryPayoff is null;
        if (PremiumConditions.IsGaoAndWeis(option, market))
        {
            var integrals = new PremiumIntegrals(option, market, allowed);
            slope = new(option, market, allowed);
            return SetParts(new(integrals.Carry(), integrals.LocalTime(slope, density)), mustAddUp: isTrueDensity);
        }

        if (!isTrueDensity)
        {
            return PremiumVerdict.DoesNotApply(
                "the printed density is for one knock-out, out of the money, in a flat market"
            );
        }

        return SplitByPde(market);
    }

    private PremiumVerdict SplitByPde(Market market)
    {
        if (PremiumTerms.ByPde(trade.Contract, market, allowed, options.Choice) is { } solved)
        {
            return SetParts(solved, mustAddUp: true);
        }

        bool hasStillStretch = market.LocalVolatility is null && market.Variance.Minimum(Expiry) == 0;
        return PremiumVerdict.DoesNotApply(
            hasStillStretch
                ? "its parts need a forward volatility above 0 throughout the life"
                : "no grid within the work limit can solve for its parts"
        );
    }

    /// <summary>Sets the direct and the European price. Returns null, or the verdict if either is missing.</summary>
    private PremiumVerdict? SetPrices(Trade withoutEarlyExercise)
    {
        var direct = new PricingOptions
        {
            Method = PricingMethod.Pde,
            Tolerance = options.Tolerance,
            Scheme = options.Scheme,
            Obstacle = options.Obstacle,
        };
        PriceResult price = Pricer.Price(trade, direct);
        PriceResult european = Pricer.Price(withoutEarlyExercise, new() { Tolerance = options.Tolerance });
        if (Array.Find([price, european], result => !result.HasValue) is { } missing)
        {
            return new(missing.Status, missing.Message);
        }

        Price = new(price.Value, price.Error);
        European = new(european.Value, european.Error);
        return null;
    }

    /// <summary>Sets the parts, and judges them against the tolerance and then against the prices.</summary>
    private PremiumVerdict SetParts(PremiumTerms parts, bool mustAddUp)
    {
        if (!double.IsFinite(parts.Sum.Value + parts.Sum.Error))
        {
            slope = null;
            return PremiumVerdict.DoesNotApply("its parts overflow double precision");
        }

        terms = parts;
        if (Error > allowed)
        {
            string why = ErrorGoal.Of(trade, options).WhyMissed(Price!.Value.Value, Error.Value, Shortfall.WorkLimit);
            return new(PriceStatus.Inexact, why);
        }

        double explained = Premium!.Value.Error + parts.Sum.Error + (SumRounding * trade.Size);
        if (mustAddUp && Math.Abs(Residual!.Value) > explained)
        {
            return PremiumVerdict.DoesNotAddUp;
        }

        return mustAddUp ? PremiumVerdict.Ok : PremiumVerdict.OkAsPrinted;
    }
}
