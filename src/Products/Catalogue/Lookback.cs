using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.Pde;

namespace PdeBinaries.Products;

/// <summary>Options on the highest or lowest of several fixings, or of all prices.</summary>
public static class Lookback
{
    /// <summary>
    /// With a fixed strike, a call on the highest fixing or a put on the lowest. With a floating one, the last fixing
    /// less the lowest (call), or the highest less the last (put). Paid at expiry.
    /// </summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The fixed strike, or null for a floating one.</param>
    /// <param name="fixingDates">The future fixings; 0 fixes today's spot.</param>
    /// <param name="expiry">The payment date.</param>
    /// <param name="pastFixings">Prices already fixed.</param>
    public static Contract Discrete(
        OptionType type,
        double? strike,
        IEnumerable<double> fixingDates,
        double expiry,
        IEnumerable<double>? pastFixings = null
    ) => new LookbackOption(new(type, strike, fixingDates, expiry, pastFixings), isContinuous: false);

    /// <summary>The same on every price from today to expiry. Today's spot counts.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="strike">The fixed strike, or null for a floating one.</param>
    /// <param name="expiry">The last date, and that of the payment.</param>
    /// <param name="extremeSoFar">The highest or lowest price before today, whichever the payoff looks at.</param>
    public static Contract Continuous(OptionType type, double? strike, double expiry, double? extremeSoFar = null)
    {
        double[] ends = Require.Date(expiry, "expiry") > 0 ? [0, expiry] : [0];
        double[] past = extremeSoFar is { } extreme ? [extreme] : [];
        return new LookbackOption(new(type, strike, ends, expiry, past), isContinuous: expiry > 0);
    }

    /// <summary>Pays at expiry the best payoff seen then or on a shout date (O and Kim, equation 18).</summary>
    public static Contract Shout(OptionType type, double strike, IEnumerable<double> shoutDates, double expiry)
    {
        double[] shouts = Require.Dates(shoutDates, "shout_dates", Require.Date(expiry, "expiry"));
        return Discrete(type, strike, shouts.Append(expiry).Distinct(), expiry);
    }
}

internal sealed class LookbackOption(FixingTerms terms, bool isContinuous) : Contract
{
    public FixingTerms Terms { get; } = terms;

    /// <summary>Whether every price between its first fixing and its last counts too.</summary>
    public bool IsContinuous => isContinuous;

    public override double Expiry => Terms.Expiry;

    /// <summary>+1 if the payoff looks at the highest fixing, -1 if at the lowest.</summary>
    public double ExtremeSign => Terms.Strike is null ? -Terms.Type.Sign() : Terms.Type.Sign();

    /// <summary>The extreme of the past fixings and the fixed strike; null if there are none.</summary>
    public double? ExtremeSoFar
    {
        get
        {
            IEnumerable<double?> known = [.. Terms.Past, Terms.Strike];
            return ExtremeSign > 0 ? known.Max() : known.Min();
        }
    }

    internal override IEnumerable<PriceLevel> Levels => PriceLevel.Strike(Terms.Strike);

    internal override LognormalFormula FormulaOn(int assets) =>
        isContinuous ? new ContinuousLookbackFormula(this) : new LookbackFormula(this);

    internal override string? PdeRefusal(Market market) => Reduction.RefusalUnlessScaling(market, Expiry);

    internal override Reduction Reduce(Market market, Market? settlesExercise) => LookbackReduction.Of(this, market);
}
