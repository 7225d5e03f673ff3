using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// An American price as European + carry + local time (Gao and Wei, 2020). The carry is what the exercised holder
/// earns; the local-time term pays for the kink of a binary at its strike, and smooth fit makes it zero for a vanilla.
/// </summary>
public sealed class PremiumSplit
{
    /// <summary>
    /// The share of the tolerance that each of a vanilla's two prices may take. Its carry takes its error from them, so
    /// they must leave it room.
    /// </summary>
    private const double VanillaPriceShare = 0.4;

    /// <summary>The rounding in the sum of the parts, as a fraction of the trade's size.</summary>
    private const double SumRounding = 1e-13;

    private static readonly Estimate Zero = new(0, 0);

    private readonly Trade trade;
    private readonly PricingOptions options;

    /// <summary>The error allowed in each part.</summary>
    private readonly double allowed;

    private StrikeSlope? slope;

    private PremiumSplit(Trade trade, PricingOptions options)
    {
        this.trade = trade;
        this.options = options;
        allowed = options.Tolerance * trade.Size;
    }

    /// <summary>
    /// Ok if every part is within the tolerance. Unsupported where the representation does not apply; the prices may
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
    public Estimate? Carry { get; private set; }

    /// <summary>The local-time term.</summary>
    public Estimate? LocalTime { get; private set; }

    /// <summary>The direct price less the European one.</summary>
    public Estimate? Premium =>
        Price is { } price && European is { } european
            ? new(price.Value - european.Value, price.Error + european.Error)
            : null;

    /// <summary>The direct price less the sum of the three parts.</summary>
    public double? Residual => Premium?.Value - Carry?.Value - LocalTime?.Value;

    /// <summary>The largest error of the price and its parts.</summary>
    public double? Error => new[] { Price, European, Carry, LocalTime }.Max(part => part?.Error);

    /// <summary>
    /// Whether <see cref="SlopeAt"/> has an answer: the trade is a live binary to which the representation applies.
    /// </summary>
    public bool HasSlope => slope is not null;

    /// <summary>The option's expiry.</summary>
    public double Expiry => trade.Contract.Expiry;

    /// <summary>Splits the price of an American binary or vanilla.</summary>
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

        // Gao and Wei's theorems are about options. Any other product gets its two prices only.
        if (trade is { Contract: Option option, Market: { } market })
        {
            return SplitOption(option, market, density);
        }

        return SetPrices(new(european, trade.MultiAssetMarket!), options.Tolerance)
            ?? PremiumVerdict.DoesNotApply("it needs a single asset");
    }

    private PremiumVerdict SplitOption(Option option, Market market, LocalTimeDensity density)
    {
        bool isVanilla = option.BinaryPayoff is null;
        double tolerance = isVanilla ? VanillaPriceShare * options.Tolerance : options.Tolerance;
        if (SetPrices(new(option.European(), market), tolerance) is { } failure)
        {
            return failure;
        }

        if (PremiumConditions.IsOver(option, market))
        {
            return SetParts(carry: Zero, localTime: Zero, mustAddUp: true);
        }

        if (PremiumConditions.Obstruction(option, market) is { } reason)
        {
            return PremiumVerdict.DoesNotApply(reason);
        }

        var integrals = new PremiumIntegrals(option, market, allowed);
        if (isVanilla)
        {
            return
                VanillaCarry.Of(OptionExerciseRules.Of(option, market), integrals, Premium!.Value, allowed) is { } carry
                ? SetParts(carry, localTime: Zero, mustAddUp: true)
                : PremiumVerdict.DoesNotApply("no grid within the work limit finds the exercise boundary");
        }

        slope = new(option, market, allowed);
        bool isTrueDensity = density == LocalTimeDensity.Killed || option.Barrier is null;
        return SetParts(integrals.BinaryCarry(), integrals.LocalTime(slope, density), mustAddUp: isTrueDensity);
    }

    /// <summary>Sets the direct and the European price. Returns null, or the verdict if either is missing.</summary>
    private PremiumVerdict? SetPrices(Trade withoutEarlyExercise, double tolerance)
    {
        var direct = new PricingOptions
        {
            Method = PricingMethod.Pde,
            Tolerance = tolerance,
            Scheme = options.Scheme,
            Obstacle = options.Obstacle,
        };
        PriceResult price = Pricer.Price(trade, direct);
        PriceResult european = Pricer.Price(withoutEarlyExercise, new() { Tolerance = tolerance });
        if (Array.Find([price, european], result => !result.HasValue) is { } missing)
        {
            return new(missing.Status, missing.Message);
        }

        Price = new(price.Value, price.Error);
        European = new(european.Value, european.Error);
        return null;
    }

    /// <summary>Sets the two parts of the premium, and judges them against the prices and the tolerance.</summary>
    private PremiumVerdict SetParts(Estimate carry, Estimate localTime, bool mustAddUp)
    {
        Estimate premium = Premium!.Value;
        double miss = Math.Abs(premium.Value - carry.Value - localTime.Value);
        if (!double.IsFinite(miss + carry.Error + localTime.Error))
        {
            slope = null;
            return PremiumVerdict.DoesNotApply("its integrals overflow double precision");
        }

        // A miss that the errors do not explain is charged to the local time, whose error is only an estimate.
        double explained = premium.Error + carry.Error + localTime.Error + (SumRounding * trade.Size);
        bool isErrorTooSmall = mustAddUp && miss > explained;
        Carry = carry;
        LocalTime = isErrorTooSmall ? localTime with { Error = miss + premium.Error + carry.Error } : localTime;
        if (Error > allowed)
        {
            string why = ErrorGoal.Of(trade, options).WhyMissed(Price!.Value.Value, Error.Value, Shortfall.WorkLimit);
            return new(PriceStatus.Inexact, why);
        }

        return mustAddUp ? PremiumVerdict.Ok : PremiumVerdict.OkAsPrinted;
    }
}
