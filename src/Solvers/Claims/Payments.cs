using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.Claims;

/// <summary>The amount <c>Coefficient * price^Power</c>.</summary>
internal readonly record struct PowerTerm(double Coefficient, double Power)
{
    public double At(double price) =>
        Power switch
        {
            0 => Coefficient,
            1 => Coefficient * price,
            _ => Coefficient * Math.Pow(price, Power),
        };
}

/// <summary>Pays a sum of powers of the price at once.</summary>
internal sealed class Payment(params PowerTerm[] terms) : Claim(ClaimSummary.Paying(terms))
{
    public static readonly Payment Nothing = new();

    public PowerTerm[] Terms { get; } = terms;

    public override IEnumerable<Claim> Parts => [];

    public static Payment Cash(double amount) => amount == 0 ? Nothing : new(new PowerTerm(amount, 0));

    /// <summary>Pays <c>sign * (price - strike)</c>.</summary>
    public static Payment Gap(double sign, double strike) => new(new(sign, 1), new(-sign * strike, 0));

    public static Payment Mean(Payment first, Payment second) =>
        new([.. first.Terms.Concat(second.Terms).Select(term => term with { Coefficient = term.Coefficient / 2 })]);

    public double At(double price)
    {
        double sum = 0;
        foreach (PowerTerm term in Terms)
        {
            sum += term.At(price);
        }

        return sum;
    }

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}

/// <summary>Pays at once a smooth function of the price.</summary>
/// <param name="amount">The function.</param>
/// <param name="power">It grows like the price to this power.</param>
/// <param name="level">The price at which it turns.</param>
/// <param name="width">The distance in log-price over which it turns.</param>
internal sealed class SmoothPayment(Func<double, double> amount, double power, double level, double width)
    : Claim(ClaimSummary.Paying([new(1, power)]))
{
    public Func<double, double> Amount { get; } = amount;

    public double Power { get; } = power;

    public double Level { get; } = level;

    public double Width { get; } = width;

    public override IEnumerable<Claim> Parts => [];

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}

/// <summary>Fixes in cash what a claim would pay at once, and pays that on a later date.</summary>
/// <param name="amount">The claim. It contains no <see cref="Period"/>.</param>
/// <param name="fixedOn">The date on which this is acquired, and on no other.</param>
/// <param name="paidOn">The date of the payment.</param>
internal sealed class DelayedPayment(Claim amount, double fixedOn, double paidOn)
    : Claim(amount.Summary with { LastDelivery = paidOn })
{
    public Claim Amount { get; } = amount;

    public double FixedOn { get; } = fixedOn;

    public double PaidOn { get; } = paidOn;

    public override IEnumerable<Claim> Parts => [Amount];

    /// <summary>What it is worth once fixed. Rates are not random, so the delay is a known discount.</summary>
    public Portfolio In(Market market) => new((Math.Exp(-market.Rate.Integral(FixedOn, PaidOn)), Amount));

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}
