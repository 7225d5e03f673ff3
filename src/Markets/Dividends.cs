namespace PdeBinaries.Markets;

/// <summary>How cash dividends move the asset's price.</summary>
public enum DividendModel
{
    /// <summary>The price drops by the amount on the ex-date, floored at zero, and is lognormal in between.</summary>
    Spot,

    /// <summary>
    /// The price less the present value of the dividends up to the contract's last date is lognormal.
    /// </summary>
    Escrowed,
}

/// <summary>A dividend: cash, a fraction of the price, or both.</summary>
/// <param name="Date">The ex-date, in years from today.</param>
/// <param name="Amount">The cash paid on one share.</param>
public readonly record struct Dividend(double Date, double Amount)
{
    /// <summary>The fraction of the price that is paid besides. It comes off before the cash does.</summary>
    public double Fraction { get; init; }

    /// <summary>The log of the share of the price that the fraction leaves.</summary>
    internal double LogKept => Math.Log(1 - Fraction);
}
