using PdeBinaries.Markets;
using static PdeBinaries.Products.Contract;

namespace PdeBinaries.Products;

/// <summary>Options with a decision, or a change of terms, before their last date.</summary>
public static class MultiExpiry
{
    /// <summary>An option on a European option (Buchen, section 3.1).</summary>
    public static Contract Compound(
        OptionType type,
        double strike,
        double expiry,
        OptionType underlyingType,
        double underlyingStrike,
        double underlyingExpiry
    )
    {
        Require.Defined(underlyingType, "underlying_type");
        Require.Positive(underlyingStrike, "underlying_strike");
        Require.Date(underlyingExpiry, "underlying_expiry");
        Require.NotNegative(strike, "strike");
        Require.Defined(type, "type");
        Require.NotAfter(expiry, "expiry", underlyingExpiry, "underlying_expiry");

        Contract underlying = Vanilla.Create(underlyingType, underlyingStrike, underlyingExpiry);
        Contract exercised = type == OptionType.Call ? underlying - Pay(strike) : Pay(strike) - underlying;
        return At(expiry, Max(exercised, Nothing)).AsNamedProduct();
    }

    /// <summary>The dearer of a call and a put, chosen on a date (Buchen, section 3.2).</summary>
    public static Contract Chooser(
        double choiceDate,
        double callStrike,
        double callExpiry,
        double putStrike,
        double putExpiry
    )
    {
        Require.Positive(callStrike, "call_strike");
        Require.Date(callExpiry, "call_expiry");
        Require.Positive(putStrike, "put_strike");
        Require.Date(putExpiry, "put_expiry");
        Require.NotAfter(choiceDate, "choice_date", callExpiry, "call_expiry");
        Require.NotAfter(choiceDate, "choice_date", putExpiry, "put_expiry");

        return At(choiceDate, Max(Vanilla.Call(callStrike, callExpiry), Vanilla.Put(putStrike, putExpiry)));
    }

    /// <summary>
    /// Becomes a put if the price is below its strike on the decision date, or a call if above its strike (Buchen,
    /// section 3.7).
    /// </summary>
    public static Contract Protection(double decisionDate, double putStrike, double callStrike, double expiry)
    {
        Contract put = Vanilla.Put(Require.Positive(putStrike, "put_strike"), expiry);
        Contract call = Vanilla.Call(Require.Positive(callStrike, "call_strike"), expiry);
        if (putStrike > callStrike)
        {
            throw new InvalidInputException(
                "put_strike",
                FormattableString.Invariant($"must not be above call_strike ({callStrike}), but is {putStrike}")
            );
        }

        Require.NotAfter(decisionDate, "decision_date", expiry, "expiry");
        return At(decisionDate, If(Side.Above, putStrike, If(Side.Below, callStrike, Nothing, call), put));
    }

    /// <summary>
    /// At each date the holder exercises at that date's strike, walks away, or pays the fee to go on to the next (O and
    /// Kim, section 3.2).
    /// </summary>
    /// <param name="type">Call or put.</param>
    /// <param name="dates">The n + 1 dates.</param>
    /// <param name="strikes">The n + 1 strikes.</param>
    /// <param name="fees">The n fees.</param>
    public static Contract Extendable(
        OptionType type,
        IEnumerable<double> dates,
        IEnumerable<double> strikes,
        IEnumerable<double> fees
    )
    {
        double[] date = Require.Dates(dates, "dates");
        var perDate = new ListLength(date.Length, "one for each of dates");
        var perExtension = new ListLength(date.Length - 1, "one for each of dates but the last");
        double[] strike = perDate.Check(strikes, "strikes", Require.Positive);
        double[] fee = perExtension.Check(fees, "fees", Require.NotNegative);

        Contract rest = Vanilla.Create(type, strike[^1], date[^1]);
        for (int i = date.Length - 2; i >= 0; i--)
        {
            rest = At(date[i], Max(Intrinsic(type, strike[i]), rest - Pay(fee[i])));
        }

        return rest.AsNamedProduct();
    }

    /// <summary>
    /// A vanilla whose strike becomes that of the deepest level reached on any reset date (Skipper and Buchen,
    /// equation 33).
    /// </summary>
    /// <param name="type">A call's levels fall, and are reached at or below; a put's rise.</param>
    /// <param name="strike">The strike if no level is reached.</param>
    /// <param name="resetDates">The dates on which the price is looked at.</param>
    /// <param name="levels">The levels, from the nearest to the deepest.</param>
    /// <param name="strikes">A strike for each level.</param>
    /// <param name="expiry">The expiry.</param>
    public static Contract Reset(
        OptionType type,
        double strike,
        IEnumerable<double> resetDates,
        IEnumerable<double> levels,
        IEnumerable<double> strikes,
        double expiry
    )
    {
        Option plain = Vanilla.Create(type, strike, expiry);
        double[] date = Require.Dates(resetDates, "reset_dates", expiry);
        double[] level = Require.NotEmpty(Require.Each(levels, "levels", Require.Positive), "levels");
        var perLevel = new ListLength(level.Length, "one for each of levels");
        double[] reset = perLevel.Check(strikes, "strikes", Require.Positive);
        bool levelsDeepen = level
            .Zip(level[1..], (nearer, next) => type.Sign() * (nearer - next))
            .All(drop => drop > 0);
        if (!levelsDeepen)
        {
            throw new InvalidInputException(
                "levels",
                type == OptionType.Call ? "a call's levels must fall" : "a put's levels must rise"
            );
        }

        // Start from the deepest strike; each level that is never reached swaps its strike for the one before.
        Side reached = type == OptionType.Call ? Side.Below : Side.Above;
        Contract total = Vanilla.Create(type, reset[^1], expiry);
        for (int i = 0; i < level.Length; i++)
        {
            double strikeBefore = i == 0 ? plain.Strike : reset[i - 1];
            Contract gain = At(expiry, Intrinsic(type, strikeBefore) - Intrinsic(type, reset[i]));
            for (int k = date.Length - 1; k >= 0; k--)
            {
                gain = At(date[k], If(reached, level[i], Nothing, gain));
            }

            total += gain;
        }

        return total.AsNamedProduct();
    }

    private static Contract Intrinsic(OptionType type, double strike) =>
        If(type == OptionType.Call ? Side.Above : Side.Below, strike, Pay(Payoff.Gap(type, strike)));
}
