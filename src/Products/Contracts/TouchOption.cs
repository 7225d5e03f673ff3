using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A one-touch or a no-touch, from <see cref="Touch"/>. Each method returns a changed copy.</summary>
public sealed class TouchOption : Contract
{
    private readonly Payoff pays;
    private readonly bool paysIfTouched;
    private readonly BarrierTerms barrier;
    private readonly Maturity maturity;

    internal TouchOption(Payoff pays, bool paysIfTouched, BarrierTerms barrier, Maturity maturity)
    {
        ArgumentNullException.ThrowIfNull(pays);
        ArgumentNullException.ThrowIfNull(barrier);
        if (barrier.KnocksIn || barrier.Type == BarrierType.CrossOut)
        {
            throw new InvalidInputException("barrier_type", "of a touch must be up-out, down-out or double-out");
        }

        if (barrier.Rebate > 0)
        {
            throw new InvalidInputException("rebate", "is no term of a touch");
        }

        this.pays = pays;
        this.paysIfTouched = paysIfTouched;
        this.barrier = barrier.Within(maturity.Expiry);
        this.maturity = maturity;
        Claim = paysIfTouched
            ? OptionClaimBuilder.Build(maturity, barrier, touched: pays.Payment, untouched: Payment.Nothing)
            : OptionClaimBuilder.Build(maturity, barrier, touched: Payment.Nothing, untouched: pays.Payment);
    }

    /// <inheritdoc/>
    public override double Expiry => maturity.Expiry;

    internal override Claim Claim { get; }

    internal override Payoff Measure => pays;

    /// <summary>
    /// The same touch, with what it would pay at expiry fixed in cash then and paid on a later date. A payment at the
    /// hit is not delayed.
    /// </summary>
    public TouchOption DeliveredOn(double date) => new(pays, paysIfTouched, barrier, maturity.DeliveredOn(date));

    /// <summary>What is left if the barrier was touched before today.</summary>
    public Contract AfterTouch() => paysIfTouched && barrier.RebatePaid == PaymentTime.AtExpiry ? AtExpiry() : Nothing;

    /// <summary>What is left if the barrier lapsed untouched before today.</summary>
    public Contract AfterLapse() => paysIfTouched ? Nothing : AtExpiry();

    private Contract AtExpiry() => Delivered(Expiry, Pay(pays), maturity.Delivery);
}
