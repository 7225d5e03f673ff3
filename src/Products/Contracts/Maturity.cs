using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>The date on which a contract's last amount is fixed, and that on which it is paid.</summary>
internal readonly record struct Maturity(double Expiry, double Delivery)
{
    public bool IsDelayed => Delivery > Expiry;

    public static Maturity At(double expiry) => new(Require.Date(expiry, "expiry"), expiry);

    public Maturity DeliveredOn(double date) =>
        Require.Date(date, "delivery") >= Expiry
            ? this with
            {
                Delivery = date,
            }
            : throw new InvalidInputException(
                "delivery",
                FormattableString.Invariant($"must not be before expiry ({Expiry}), but is {date}")
            );

    /// <summary>An amount that falls due at expiry, acquired then.</summary>
    public Claim Settle(Claim amount) =>
        IsDelayed && amount != Payment.Nothing ? new DelayedPayment(amount, Expiry, Delivery) : amount;

    /// <summary>The same, acquired at any time before.</summary>
    public Claim Await(Payment amount) => amount == Payment.Nothing ? amount : new Period(Expiry, Settle(amount));
}
