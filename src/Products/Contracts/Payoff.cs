using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>An amount of money: a sum of powers of the asset's price at the moment of payment.</summary>
public sealed class Payoff
{
    private Payoff(Payment payment) => Payment = payment;

    /// <summary>One share.</summary>
    public static Payoff Asset { get; } = Power(1);

    internal static Payoff Nothing { get; } = new(Payment.Nothing);

    internal Payment Payment { get; }

    /// <summary>A fixed amount.</summary>
    public static Payoff Cash(double amount = 1) => new(new(new PowerTerm(Require.Finite(amount, "cash"), 0)));

    /// <summary>The price raised to a power.</summary>
    public static Payoff Power(double power) => new(new(new PowerTerm(1, Require.Finite(power, "power"))));

    /// <summary>
    /// The price less the strike for a call, the strike less the price for a put. It can be negative.
    /// </summary>
    public static Payoff Gap(OptionType type, double strike) =>
        new(Payment.Gap(Require.Defined(type, "type").Sign(), Require.NotNegative(strike, "strike")));

    /// <summary>Both amounts.</summary>
    public static Payoff operator +(Payoff left, Payoff right) =>
        new(new([.. left.Payment.Terms, .. right.Payment.Terms]));

    /// <summary>One amount less another.</summary>
    public static Payoff operator -(Payoff left, Payoff right) => left + (-1 * right);

    /// <summary>A multiple of an amount.</summary>
    public static Payoff operator *(double quantity, Payoff payoff)
    {
        Require.Finite(quantity, "quantity");
        return new(
            new([.. payoff.Payment.Terms.Select(term => term with { Coefficient = quantity * term.Coefficient })])
        );
    }

    /// <summary>Its largest term at a spot; the spot itself if it pays nothing.</summary>
    internal double Size(double spot)
    {
        double largest = 0;
        foreach (PowerTerm term in Payment.Terms)
        {
            largest = Math.Max(largest, Math.Abs(term.At(spot)));
        }

        return largest == 0 ? spot : largest;
    }

    /// <summary>For each power of the price, the larger of this amount's term and another's.</summary>
    internal Payoff OrLarger(Payoff other)
    {
        if (Covers(other) || other.Covers(this))
        {
            return Covers(other) ? this : other;
        }

        IEnumerable<PowerTerm> largest = Payment
            .Terms.Concat(other.Payment.Terms)
            .GroupBy(term => term.Power, (_, terms) => terms.MaxBy(term => Math.Abs(term.Coefficient)));
        return new(new([.. largest]));
    }

    private bool Covers(Payoff other) =>
        Array.TrueForAll(other.Payment.Terms, term =>
            Array.Exists(Payment.Terms, own =>
                own.Power == term.Power && Math.Abs(own.Coefficient) >= Math.Abs(term.Coefficient)
            )
        );
}
