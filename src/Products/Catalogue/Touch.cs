using PdeBinaries.Markets;
using static PdeBinaries.Products.Contract;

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
        Require.Date(expiry, "expiry");
        Contract touched = Require.Defined(paid, "paid") == PaymentTime.AtHit ? Pay(pays) : At(expiry, Pay(pays));
        return Watch(lower, upper, expiry, touched, untouched: Nothing);
    }

    /// <summary>Pays at expiry if no barrier was touched.</summary>
    public static Contract NoTouch(Payoff pays, double expiry, double? lower = null, double? upper = null) =>
        Watch(lower, upper, Require.Date(expiry, "expiry"), touched: Nothing, untouched: Pay(pays));
}
