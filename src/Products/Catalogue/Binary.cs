using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Solvers.Claims;
using static PdeBinaries.Products.Contract;

namespace PdeBinaries.Products;

/// <summary>Binary options: all or nothing.</summary>
public static class Binary
{
    /// <summary>Pays cash if the price is at or beyond the strike: at expiry, or at once on exercise.</summary>
    public static Option CashOrNothing(OptionType type, double strike, double expiry, double cash = 1) =>
        new(type, strike, expiry, Payoff.Cash(Require.Positive(cash, "cash")));

    /// <summary>Pays one share if the price is at or beyond the strike: at expiry, or at once on exercise.</summary>
    public static Option AssetOrNothing(OptionType type, double strike, double expiry) =>
        new(type, strike, expiry, Payoff.Asset);

    /// <summary>
    /// Pays at the last date if the price was on its side of each date's level (O and Kim, section 2).
    /// </summary>
    /// <param name="dates">The dates, in increasing order.</param>
    /// <param name="levels">A level for each date.</param>
    /// <param name="sides">A side for each date.</param>
    /// <param name="pays">The amount; <see cref="Payoff.Gap"/> gives the Q-option.</param>
    public static Contract HigherOrder(
        IEnumerable<double> dates,
        IEnumerable<double> levels,
        IEnumerable<Side> sides,
        Payoff pays
    )
    {
        double[] date = Require.Dates(dates, "dates");
        var perDate = new ListLength(date.Length, "one for each of dates");
        double[] level = perDate.Check(levels, "levels", Require.Positive);
        Side[] side = perDate.Check(sides, "sides", Require.Defined);
        Contract rest = Pay(pays);
        for (int i = date.Length - 1; i >= 0; i--)
        {
            rest = At(date[i], If(side[i], level[i], rest));
        }

        return pays.Payment.Terms.Length > 1 ? rest.AsNamedProduct() : rest;
    }

    /// <summary>
    /// Pays <c>X^power * N(ln(X / strike) / width)</c> at expiry (O and Choe, Theorem 2.3). A negative width turns it
    /// round.
    /// </summary>
    public static Contract Smooth(double power, double strike, double width, double expiry) =>
        new SmoothBinary(power, strike, width, expiry);
}

/// <summary>The power normal-distribution option.</summary>
internal sealed class SmoothBinary : Contract
{
    public SmoothBinary(double power, double strike, double width, double expiry)
    {
        Measure = Payoff.Power(power);
        Power = power;
        Strike = Require.Positive(strike, "strike");
        Expiry = Require.Date(expiry, "expiry");
        Width = Require.Finite(width, "width");
        if (width == 0)
        {
            throw new InvalidInputException("width", "must not be 0; a binary has no width");
        }

        Claim = new Period(expiry, new SmoothPayment(Amount, power, strike, Math.Abs(width)));
    }

    public double Power { get; }

    public double Strike { get; }

    public double Width { get; }

    public override double Expiry { get; }

    internal override Claim Claim { get; }

    internal override Payoff Measure { get; }

    internal override LognormalFormula FormulaOn(int assets) => new SmoothBinaryFormula(this);

    private double Amount(double price)
    {
        double twiceNormal = SpecialFunctions.Erfc(-Math.Log(price / Strike) / (Width * Math.Sqrt(2)));
        return Math.Pow(price, Power) * twiceNormal / 2;
    }
}
