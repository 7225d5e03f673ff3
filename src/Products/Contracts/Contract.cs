using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// What a trade pays, as immutable data that both engines read. Take a named product (<see cref="Binary"/>,
/// <see cref="Vanilla"/> and so on), or build one from the parts here. Each part acts at the moment it is acquired:
/// today, or the date of the <see cref="At"/> around it. Dates are years from today.
/// </summary>
public abstract class Contract
{
    private protected Contract()
    {
    }

    /// <summary>The contract that pays nothing.</summary>
    public static Contract Nothing { get; } = new ComposedContract(Payment.Nothing);

    /// <summary>The last date on which anything can happen.</summary>
    public abstract double Expiry { get; }

    /// <summary>The contract as a chain on the asset's own price, or null if it depends on more than that.</summary>
    internal virtual Claim? Claim => null;

    /// <summary>Pays an amount at once.</summary>
    public static Contract Pay(Payoff payoff)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        return new ComposedContract(payoff.Payment, payoff);
    }

    /// <summary>Pays a fixed amount at once.</summary>
    public static Contract Pay(double cash) => Pay(Payoff.Cash(cash));

    /// <summary>Waits until a date, then acquires a contract.</summary>
    public static Contract At(double date, Contract then) =>
        ComposedContract.Of(new Period(Require.Date(date, "date"), Part(then, "then", date)), then);

    /// <summary>The holder takes the dearer of two contracts.</summary>
    public static Contract Max(Contract first, Contract second) =>
        ComposedContract.Of(new Choice(Part(first, "first"), Part(second, "second")), first, second);

    /// <summary>Acquires one contract if the price is on a side of a level, or at it, and another (or nothing) if not.</summary>
    public static Contract If(Side side, double level, Contract then, Contract? otherwise = null)
    {
        otherwise ??= Nothing;
        var branch = Branch.AtOrBeyond(Require.Defined(side, "side").Sign(), Require.Positive(level, "level"), Part(then, "then"), Part(otherwise, "otherwise"));
        return ComposedContract.Of(branch, then, otherwise);
    }

    /// <summary>
    /// Watches one or two barriers until a date. This is a knock-out when <paramref name="touched"/> is a rebate, and a
    /// knock-in when it is an option. Put it inside <see cref="At"/> to open the window later.
    /// </summary>
    /// <param name="lower">The lower barrier, if any.</param>
    /// <param name="upper">The upper barrier, if any.</param>
    /// <param name="until">The end of the window.</param>
    /// <param name="touched">Acquired at the first touch.</param>
    /// <param name="untouched">Acquired at the end of the window if there was none.</param>
    /// <param name="exercise">What the holder may take instead at any time in the window; it must pay at once.</param>
    public static Contract Watch(double? lower, double? upper, double until, Contract touched, Contract untouched, Contract? exercise = null)
    {
        BarrierTerms.RequireLevels(lower, upper);
        Claim delivered = Part(touched, "touched", Require.Date(until, "until"));
        var period = new Period(
            until,
            exercise is null ? Part(untouched, "untouched", until) : new Choice(Immediate(exercise), Part(untouched, "untouched", until)),
            lower is { } low ? new(low, delivered) : null,
            upper is { } high ? new(high, delivered) : null,
            exercise is null ? null : Immediate(exercise));
        return ComposedContract.Of(period, touched, untouched, exercise ?? Nothing);
    }

    /// <summary>The holder may take <paramref name="exercise"/>, which must pay at once, at any time until a date; if not, another contract (or nothing) is acquired then.</summary>
    public static Contract Anytime(double until, Contract exercise, Contract? otherwise = null)
    {
        otherwise ??= Nothing;
        var period = new Period(Require.Date(until, "until"), new Choice(Immediate(exercise), Part(otherwise, "otherwise", until)), exercise: Immediate(exercise));
        return ComposedContract.Of(period, exercise, otherwise);
    }

    /// <summary>Both contracts.</summary>
    public static Contract operator +(Contract left, Contract right) =>
        ComposedContract.Of(new Portfolio((1, Part(left, "left")), (1, Part(right, "right"))), left, right);

    /// <summary>Long one contract and short the other.</summary>
    public static Contract operator -(Contract left, Contract right) =>
        ComposedContract.Of(new Portfolio((1, Part(left, "left")), (-1, Part(right, "right"))), left, right);

    /// <summary>A quantity of a contract; negative is short.</summary>
    public static Contract operator *(double quantity, Contract contract) =>
        new ComposedContract(new Portfolio((Require.Finite(quantity, "quantity"), Part(contract, "contract"))), quantity == 0 ? null : quantity * (contract.Measure ?? Payoff.Asset));

    /// <summary>
    /// The amount of which a tolerance is a fraction: the cash for a contract that pays only cash, spot^power for a
    /// power payoff, and otherwise the spot.
    /// </summary>
    public virtual double Size(double spot) => Measure?.Size(spot) ?? spot;

    /// <summary>The payoff whose amount today is the contract's size; null for the spot.</summary>
    internal virtual Payoff? Measure => null;

    /// <summary>The chain to solve in a market, which may settle terms that <see cref="Claim"/> leaves open.</summary>
    internal virtual Claim? ClaimIn(Market market) => Claim;

    private static Claim Part(Contract contract, string field, double acquired = 0)
    {
        ArgumentNullException.ThrowIfNull(contract, field);
        Claim claim = contract.Claim ?? throw new InvalidInputException(field, "only a contract on one asset's current price can be a part of another");
        double first = claim.FirstDate;
        return first >= acquired
            ? claim
            : throw new InvalidInputException(field, FormattableString.Invariant($"has a date ({first}) before it can be acquired ({acquired})"));
    }

    private static Claim Immediate(Contract exercise) =>
        double.IsPositiveInfinity(Part(exercise, "exercise").FirstDate)
            ? exercise.Claim!
            : throw new InvalidInputException("exercise", "must pay at once, without waiting for a date");
}
