using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.OneFactor;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>The density with which the local time at the strike is expected.</summary>
public enum LocalTimeDensity
{
    /// <summary>That of the paths which have not touched the barrier. The parts then add up to the price.</summary>
    Killed,

    /// <summary>That of all paths, as Gao and Wei print their Theorems 1 and 2. It overstates the price at a near barrier.</summary>
    AsPrinted,
}

/// <summary>
/// An American price as European + carry + local time (Gao and Wei, 2020). The carry is what the exercised holder
/// earns; the local-time term pays for the kink of a binary at its strike, and smooth fit makes it zero for a vanilla.
/// </summary>
public sealed class PremiumSplit
{
    private const double LeastDeviation = 1e-5;

    private readonly Trade trade;
    private readonly double allowed;
    private StrikeSlope? slope;

    private PremiumSplit(Trade trade, double allowed) => (this.trade, this.allowed) = (trade, allowed);

    /// <summary>Ok if every part is within the tolerance. Unsupported where the representation does not apply; the prices may still be there.</summary>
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
    public Estimate? Premium => (Price, European) is ({ } price, { } european) ? new(price.Value - european.Value, price.Error + european.Error) : null;

    /// <summary>The direct price less the sum of the three parts.</summary>
    public double? Residual => Premium?.Value - Carry?.Value - LocalTime?.Value;

    /// <summary>The largest error of the price and its parts.</summary>
    public double? Error => new[] { Price, European, Carry, LocalTime }.Max(part => part?.Error);

    /// <summary>Whether <see cref="SlopeAt"/> has an answer: the trade is a live binary to which the representation applies.</summary>
    public bool HasSlope => slope is not null;

    /// <summary>The option's expiry.</summary>
    public double Expiry => trade.Contract.Expiry;

    /// <summary>Splits the price of an American binary or vanilla.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="options">The tolerance of each part, and the scheme and obstacle solver of the direct price.</param>
    /// <param name="density">The density of the local-time term.</param>
    public static PremiumSplit Of(Trade trade, PricingOptions? options = null, LocalTimeDensity density = LocalTimeDensity.Killed)
    {
        ArgumentNullException.ThrowIfNull(trade);
        options ??= PricingOptions.Default;
        var split = new PremiumSplit(trade, options.Tolerance * trade.Size);
        (split.Status, split.Message) = split.Compute(options, Require.Defined(density, "density"));
        return split;
    }

    /// <summary>The slope of the value at the strike, on the side where the holder waits, at a time from today to just before expiry.</summary>
    /// <exception cref="InvalidOperationException">See <see cref="HasSlope"/>.</exception>
    /// <exception cref="InvalidInputException">The time is outside the option's life.</exception>
    public Estimate SlopeAt(double time) => slope is null ? throw new InvalidOperationException("This trade has no slope at the strike; see HasSlope.")
        : time >= 0 && time < Expiry ? slope.Solve(Expiry - time)
        : throw new InvalidInputException("at", Invariant($"must be from 0 to before expiry ({Expiry}), but is {time}"));

    private static Contract? WithoutEarlyExercise(Contract contract) => contract switch
    {
        Option { Exercise: not ExerciseStyle.European } option => option.European(),
        Rainbow { IsAmerican: true } rainbow when Rainbow.Create(rainbow.Pays, rainbow.Strike, rainbow.Expiry) is var plain =>
            rainbow.LowerBarriers.Length == 0 ? plain : plain.DownAndOut(rainbow.LowerBarriers, rainbow.MonitoringDates),
        _ => null,
    };

    /// <summary>Whether nothing is left to decide: the option has expired or is knocked out.</summary>
    private static bool IsOver(Option option, Market market) => option.Expiry == 0
        || (option.Barrier is { KnocksIn: false, Type: not BarrierType.CrossOut, Start: 0, MonitoringDates: [] } barrier && (market.Spot <= barrier.Lower || market.Spot >= barrier.Upper));

    private static string? Obstruction(Option option, Market market)
    {
        BarrierTerms? barrier = option.Barrier;
        double level = barrier?.Lower ?? barrier?.Upper ?? 0, moneyness = option.Type.Sign() * (level - option.Strike);
        bool facesTheMoney = (barrier?.Upper is not null) == (option.Type == OptionType.Call);
        return option switch
        {
            { Exercise: ExerciseStyle.Bermudan } => "a Bermudan holder exercises on dates, so nothing accrues through time",
            { Barrier.KnocksIn: true } => "a knock-in cannot be exercised until it knocks in",
            _ when barrier is not null && (barrier.Start > 0 || barrier.End < option.Expiry || barrier.MonitoringDates.Count > 0 || barrier is { Lower: not null, Upper: not null }) =>
                "it needs a single barrier that is watched throughout the option's life",
            _ when !market.HasFlatCurves || !market.IsLognormal || !market.DividendsUntil(option.Expiry).IsEmpty => "it needs a flat market, without curves, cash dividends or a local volatility",
            _ when PriceLevel.Deviation(market, option.Expiry) < LeastDeviation => Invariant($"it needs a diffusion, and vol * sqrt(expiry) is below {LeastDeviation}"),
            _ when barrier is not null && (option.BinaryPayoff is null ? moneyness > barrier.Rebate : moneyness >= 0) =>
                "the barrier is in the money, so the holder also gains by exercising an instant before the knock-out",
            { BinaryPayoff: not null } when barrier is not null && facesTheMoney => "the barrier knocks the option out before it can get into the money",
            { BinaryPayoff: not null } when !option.ExercisesAtStrike(market) =>
                "with a negative rate (cash) or yield (asset), or a rebate above the payoff, the holder does not exercise as soon as the option is in the money",
            _ => null,
        };
    }

    private (PriceStatus, string?) Compute(PricingOptions options, LocalTimeDensity density)
    {
        if (WithoutEarlyExercise(trade.Contract) is not { } plain)
        {
            return (PriceStatus.Unsupported, "only a binary, a vanilla or a rainbow with American or Bermudan exercise has an early-exercise premium");
        }

        // A vanilla's carry takes its error from the price, which must leave it room.
        double share = trade.Contract is Option { BinaryPayoff: null } ? 0.4 : 1;
        PriceResult price = Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = share * options.Tolerance, Scheme = options.Scheme, Obstacle = options.Obstacle });
        PriceResult european = Pricer.Price(trade.Market is null ? new Trade(plain, trade.MultiAssetMarket!) : new(plain, trade.Market), new() { Tolerance = share * options.Tolerance });
        if (Array.Find([price, european], result => !result.HasValue) is { } missing)
        {
            return (missing.Status, missing.Message);
        }

        (Price, European) = (new(price.Value, price.Error), new(european.Value, european.Error));
        if (trade is not { Contract: Option option, Market: { } market })
        {
            return Refusal("it needs a single asset");
        }

        if (IsOver(option, market))
        {
            (Carry, LocalTime) = (new(0, 0), new(0, 0));
            return Verdict(mustAddUp: true);
        }

        if (Obstruction(option, market) is { } reason)
        {
            return Refusal(reason);
        }

        var integrals = new PremiumIntegrals(option, market, allowed);
        if (option.BinaryPayoff is null)
        {
            (Carry, LocalTime) = (VanillaCarry(option, market, integrals), new(0, 0));
            return Carry is null ? Refusal("no grid within the work limit finds the exercise boundary") : Verdict(mustAddUp: true);
        }

        slope = new(option, market, allowed);
        (Carry, LocalTime) = (integrals.Carry(), integrals.LocalTime(slope, density));
        return Verdict(mustAddUp: density == LocalTimeDensity.Killed || option.Barrier is null);
    }

    private static (PriceStatus, string?) Refusal(string reason) => (PriceStatus.Unsupported, $"the split does not apply: {reason}; premium is American minus European");

    private (PriceStatus, string?) Verdict(bool mustAddUp)
    {
        (Estimate carry, Estimate localTime, double miss) = (Carry!.Value, LocalTime!.Value, Math.Abs(Residual!.Value));
        if (!double.IsFinite(miss + carry.Error + localTime.Error))
        {
            (Carry, LocalTime, slope) = (null, null, null);
            return Refusal("its integrals overflow double precision");
        }

        if (mustAddUp && miss > Premium!.Value.Error + carry.Error + localTime.Error + (1e-13 * trade.Size))
        {
            LocalTime = localTime with { Error = miss + Premium.Value.Error + carry.Error };
        }

        return Error > allowed ? (PriceStatus.Inexact, Invariant($"the work limit came first: the error is {Error:0.0e+0} where {allowed:0.0e+0} was asked"))
            : (PriceStatus.Ok, mustAddUp ? null : "local_time uses the free density, as printed, so the residual is the excess of that formula");
    }

    /// <summary>
    /// The carry over the boundary of ever finer grids, extrapolated. A boundary's own error is irregular, but the true
    /// carry is the true premium, so the distance to the computed premium bounds the error.
    /// </summary>
    private Estimate? VanillaCarry(Option option, Market market, PremiumIntegrals integrals)
    {
        const int Cells = 100, Steps = 50, Finest = 64;
        (Estimate premium, Estimate? best, double? coarser) = (Premium!.Value, null, null);
        for (int level = 2; level <= Finest && !(best?.Error <= Math.Max(allowed, 1.5 * premium.Error)); level *= 2)
        {
            var grid = new Resolution { Cells = Cells, Steps = Steps, Level = level, TimeLevel = level };
            if (ExerciseHistory.Of(option, market, new(allowed / 10), grid) is not { } history)
            {
                break;
            }

            double own = integrals.Carry(history).Value, value = own + ((own - coarser) / 3 ?? 0), error = Math.Abs(value - premium.Value) + premium.Error;
            (best, coarser) = (best?.Error < error ? best : new(value, error), own);
        }

        return best;
    }
}
