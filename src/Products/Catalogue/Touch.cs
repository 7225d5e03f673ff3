using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>Options that pay on whether a barrier is touched. Give a lower barrier, an upper one, or both.</summary>
public static class Touch
{
    /// <summary>Pays if a barrier is touched by expiry.</summary>
    public static Contract OneTouch(
        Payoff pays,
        double expiry,
        double? lower = null,
        double? upper = null,
        PaymentTime paid = PaymentTime.AtHit
    )
    {
        var barrier = BarrierTerms.Out(lower, upper);
        return OneTouch(
            pays,
            expiry,
            Require.Defined(paid, "paid") == PaymentTime.AtHit ? barrier : barrier.PaidAtExpiry()
        );
    }

    /// <summary>
    /// Pays as a knock-out's rebate would, so the barrier may have a window or monitoring dates, and says when.
    /// </summary>
    public static TouchOption OneTouch(Payoff pays, double expiry, BarrierTerms barrier) =>
        new(pays, paysIfTouched: true, barrier, Maturity.At(expiry));

    /// <summary>Pays at expiry if no barrier was touched.</summary>
    public static Contract NoTouch(Payoff pays, double expiry, double? lower = null, double? upper = null) =>
        NoTouch(pays, expiry, BarrierTerms.Out(lower, upper));

    /// <summary>Pays at expiry unless it is knocked out. The barrier may have a window or monitoring dates.</summary>
    public static TouchOption NoTouch(Payoff pays, double expiry, BarrierTerms barrier) =>
        new(pays, paysIfTouched: false, barrier, Maturity.At(expiry));
}
