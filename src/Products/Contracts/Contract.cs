using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>
/// What a trade pays, as immutable data that both engines read. Take a named product (<see cref="Binary"/>,
/// <see cref="Vanilla"/> and so on), or build one from the parts here. Each part acts at the moment it is acquired:
/// today, or the date of the <see cref="At"/> around it. Dates are years from today.
/// </summary>
public abstract partial class Contract
{
    private protected Contract() { }

    /// <summary>The contract that pays nothing.</summary>
    public static Contract Nothing { get; } = new ComposedContract(Payment.Nothing, Payoff.Nothing);

    /// <summary>The last date on which anything can happen.</summary>
    public abstract double Expiry { get; }

    /// <summary>Both contracts.</summary>
    public static Contract operator +(Contract left, Contract right) => Holding(left, 1, right);

    /// <summary>Long one contract and short the other.</summary>
    public static Contract operator -(Contract left, Contract right) => Holding(left, -1, right);

    /// <summary>A quantity of a contract; negative is short.</summary>
    public static Contract operator *(double quantity, Contract contract)
    {
        Require.Finite(quantity, "quantity");
        Part(contract, "contract");
        return new Multiple(quantity, contract);
    }

    /// <summary>Pays an amount at once.</summary>
    public static Contract Pay(Payoff payoff)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        return new ComposedContract(payoff.Payment, payoff);
    }

    /// <summary>Pays a fixed amount at once.</summary>
    public static Contract Pay(double cash) => Pay(Payoff.Cash(cash));

    /// <summary>Waits until a date, then acquires a contract.</summary>
    public static Contract At(double date, Contract then)
    {
        var wait = new Period(Require.Date(date, "date"), Part(then, "then", date));
        return new ComposedContract(wait, LargestMeasure(then));
    }

    /// <summary>
    /// Waits until a date, fixes in cash what <paramref name="amount"/> would pay at once, and pays that on a later
    /// date.
    /// </summary>
    public static Contract Delivered(double date, Contract amount, double delivery)
    {
        Maturity maturity = Maturity.At(Require.Date(date, "date")).DeliveredOn(delivery);
        return new ComposedContract(
            new Period(date, maturity.Settle(Immediate(amount, "amount"))),
            LargestMeasure(amount)
        );
    }

    /// <summary>The holder is left with the cheaper of two contracts, as when an issuer may call a note.</summary>
    public static Contract Min(Contract first, Contract second) => -1 * Max(-1 * first, -1 * second);

    /// <summary>
    /// The holder takes the dearer of two contracts. If the first pays at once and the second waits, the studies take
    /// this as a right of early exercise.
    /// </summary>
    public static Contract Max(Contract first, Contract second)
    {
        Part(first, "first");
        Part(second, "second");
        return new Combination(
            [first, second],
            claims => new Choice(claims[0], claims[1]),
            LargestMeasure(first, second)
        );
    }

    /// <summary>
    /// Acquires one contract if the price is on a side of a level, or at it, and else another or nothing.
    /// </summary>
    public static Contract If(Side side, double level, Contract then, Contract? otherwise = null)
    {
        otherwise ??= Nothing;
        double sign = Require.Defined(side, "side").Sign();
        Require.Positive(level, "level");
        Part(then, "then");
        Part(otherwise, "otherwise");
        return new Combination(
            [then, otherwise],
            claims => Branch.AtOrBeyond(sign, level, claims[0], claims[1]),
            LargestMeasure(then, otherwise)
        );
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
    public static Contract Watch(
        double? lower,
        double? upper,
        double until,
        Contract touched,
        Contract untouched,
        Contract? exercise = null
    )
    {
        BarrierTerms.RequireLevels(lower, upper);
        Claim delivered = Part(touched, "touched", Require.Date(until, "until"));
        Claim? right = exercise is null ? null : Immediate(exercise);
        Claim atEnd = Part(untouched, "untouched", until);
        var watch = new Period(
            until,
            right is null ? atEnd : new Choice(right, atEnd),
            ContinuousBarrier.At(lower, delivered),
            ContinuousBarrier.At(upper, delivered),
            right
        );
        return new ComposedContract(watch, LargestMeasure(touched, untouched, exercise ?? Nothing));
    }

    /// <summary>
    /// The holder may take <paramref name="exercise"/>, which must pay at once, at any time until a date. If not,
    /// another contract (or nothing) is acquired then.
    /// </summary>
    public static Contract Anytime(double until, Contract exercise, Contract? otherwise = null)
    {
        otherwise ??= Nothing;
        Require.Date(until, "until");
        Claim right = Immediate(exercise);
        var wait = new Period(until, new Choice(right, Part(otherwise, "otherwise", until)), exercise: right);
        return new ComposedContract(wait, LargestMeasure(exercise, otherwise));
    }

    /// <summary>
    /// The amount of which a tolerance is a fraction. For a named product it is the cash if that is all it pays,
    /// spot^power for a power payoff, and otherwise the spot. For one built from parts it is the largest amount of cash
    /// or of shares that any part pays, at this spot.
    /// </summary>
    public virtual double Size(double spot) => Measure?.Size(spot) ?? spot;

    /// <summary>
    /// The same contract as a named product: its size is the spot, and its choices are its own affair.
    /// </summary>
    internal Contract AsNamedProduct() => new NamedProduct(Claim!);

    /// <summary>Any number of contracts, with no deeper nesting than two have.</summary>
    internal static Contract Sum(Contract[] parts)
    {
        Array.ForEach(parts, part => Part(part, "sum"));
        return new Combination(
            parts,
            claims => new Portfolio(Array.ConvertAll(claims, claim => (1.0, claim))),
            LargestMeasure(parts)
        );
    }

    private static Combination Holding(Contract left, double quantityOfRight, Contract right)
    {
        Part(left, "left");
        Part(right, "right");
        return new(
            [left, right],
            claims => new Portfolio((1, claims[0]), (quantityOfRight, claims[1])),
            LargestMeasure(left, right)
        );
    }

    /// <summary>The claim of a contract that may be a part of another, acquired on a date.</summary>
    private static Claim Part(Contract contract, string field, double acquired = 0)
    {
        ArgumentNullException.ThrowIfNull(contract, field);
        if (contract.Claim is not { } claim)
        {
            throw new InvalidInputException(
                field,
                "only a contract on one asset's current price can be a part of another"
            );
        }

        if (claim.FirstDate < acquired)
        {
            throw new InvalidInputException(
                field,
                Invariant($"has a date ({claim.FirstDate}) before it can be acquired ({acquired})")
            );
        }

        return claim;
    }

    private static Claim Immediate(Contract contract, string field = "exercise")
    {
        Claim claim = Part(contract, field);
        return double.IsPositiveInfinity(claim.FirstDate)
            ? claim
            : throw new InvalidInputException(field, "must pay at once, without waiting for a date");
    }

    private static Payoff LargestMeasure(params ReadOnlySpan<Contract> parts)
    {
        Payoff largest = Payoff.Nothing;
        foreach (Contract part in parts)
        {
            largest = largest.OrLarger(part.Measure ?? Payoff.Asset);
        }

        return largest;
    }
}
