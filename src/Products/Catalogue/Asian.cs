using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.Pde;

namespace PdeBinaries.Products;

/// <summary>Asian options. A floating strike is the average, set against the last fixing.</summary>
public static class Asian
{
    /// <summary>On the equally weighted geometric average of past and future fixings, paid at expiry.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The fixed strike, or null for a floating one.</param>
    /// <param name="fixingDates">The future fixings; 0 fixes today's spot.</param>
    /// <param name="expiry">The payment date.</param>
    /// <param name="pastFixings">Prices already fixed.</param>
    public static Contract Geometric(
        OptionType type,
        double? strike,
        IEnumerable<double> fixingDates,
        double expiry,
        IEnumerable<double>? pastFixings = null
    ) => new DiscreteAsian(new(type, strike, fixingDates, expiry, pastFixings), isGeometric: true);

    /// <summary>On the equally weighted arithmetic average of past and future fixings, paid at expiry.</summary>
    /// <inheritdoc cref="Geometric" path="/param"/>
    public static Contract Arithmetic(
        OptionType type,
        double? strike,
        IEnumerable<double> fixingDates,
        double expiry,
        IEnumerable<double>? pastFixings = null
    ) => new DiscreteAsian(new(type, strike, fixingDates, expiry, pastFixings), isGeometric: false);

    /// <summary>
    /// On the continuous geometric average over <paramref name="elapsed"/> + <paramref name="expiry"/>.
    /// </summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The fixed strike, or null for a floating one.</param>
    /// <param name="expiry">The end of the averaging, and the payment date.</param>
    /// <param name="elapsed">How long the averaging has run.</param>
    /// <param name="runningAverage">The average so far, of the same kind; required once time has elapsed.</param>
    public static Contract ContinuousGeometric(
        OptionType type,
        double? strike,
        double expiry,
        double elapsed = 0,
        double? runningAverage = null
    ) => new ContinuousAsian(type, strike, expiry, elapsed, runningAverage) { IsGeometric = true };

    /// <summary>
    /// On the continuous arithmetic average over <paramref name="elapsed"/> + <paramref name="expiry"/>.
    /// </summary>
    /// <inheritdoc cref="ContinuousGeometric" path="/param"/>
    public static Contract ContinuousArithmetic(
        OptionType type,
        double? strike,
        double expiry,
        double elapsed = 0,
        double? runningAverage = null
    ) => new ContinuousAsian(type, strike, expiry, elapsed, runningAverage) { IsGeometric = false };
}

internal sealed class DiscreteAsian(FixingTerms terms, bool isGeometric) : Contract
{
    public FixingTerms Terms { get; } = terms;

    public override double Expiry => Terms.Expiry;

    internal override IEnumerable<PriceLevel> Levels => PriceLevel.Strike(Terms.Strike);

    internal override LognormalFormula? FormulaOn(int assets) => isGeometric ? new DiscreteAsianFormula(Terms) : null;

    internal override string? PdeRefusal(Market market) => Reduction.RefusalUnlessScaling(market, Expiry);

    internal override Reduction Reduce(Market market, Market? settlesExercise) =>
        isGeometric ? GeometricReduction.Of(Terms, market) : ArithmeticReduction.Of(Terms, market);
}

internal sealed class ContinuousAsian : Contract
{
    public ContinuousAsian(OptionType type, double? strike, double expiry, double elapsed, double? runningAverage)
    {
        Type = Require.Defined(type, "type");
        Strike = strike is { } given ? Require.Positive(given, "strike") : null;
        Expiry = Require.Date(expiry, "expiry");
        Elapsed = Require.Date(elapsed, "elapsed");
        if (runningAverage is null && elapsed > 0)
        {
            throw new InvalidInputException("running_average", "is required when elapsed is positive");
        }

        // With no time elapsed it has no weight, so any price will do.
        RunningAverage = Require.Positive(runningAverage ?? 1, "running_average");
    }

    public OptionType Type { get; }

    /// <summary>Null for a floating strike.</summary>
    public double? Strike { get; }

    public override double Expiry { get; }

    public double Elapsed { get; }

    public double RunningAverage { get; }

    public required bool IsGeometric { get; init; }

    internal override IEnumerable<PriceLevel> Levels => PriceLevel.Strike(Strike);

    internal override LognormalFormula? FormulaOn(int assets) => IsGeometric ? new ContinuousAsianFormula(this) : null;

    internal override string? PdeRefusal(Market market) => Reduction.RefusalUnlessScaling(market, Expiry);

    internal override Reduction Reduce(Market market, Market? settlesExercise) =>
        IsGeometric ? GeometricReduction.Of(this, market) : ArithmeticReduction.Of(this, market);
}
