using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Cli.Trades.ContractReader;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds the products that remember prices along the path: averages, extremes and later strikes.</summary>
internal static class PathReader
{
    public static Contract ReadShout(TradeFields fields)
    {
        OptionType type = Type(fields);
        double strike = fields.Number(Field.Strike);
        (double[] dates, double[] past) = Fixings(fields, Field.ShoutDates);
        double expiry = fields.Time(Field.Expiry);
        if (dates.Length == 0)
        {
            dates = [expiry];
        }

        // Building it fresh checks its dates under their own name, shout_dates.
        Contract fresh = Lookback.Shout(type, strike, dates, expiry);

        // Once seasoned, a shout is a lookback that also fixes at expiry.
        return past.Length == 0
            ? fresh
            : Lookback.Discrete(type, strike, dates.Append(expiry).Distinct(), expiry, past);
    }

    public static Contract ReadAsian(TradeFields fields)
    {
        bool isGeometric = fields.Word(Field.Average, Words.IsGeometric);
        OptionType type = Type(fields);
        if (fields.Says(Field.FixingDates, "continuous"))
        {
            double? strike = FixedStrike(fields);
            double expiry = fields.Time(Field.Expiry);
            double elapsed = fields.OptionalNumber(Field.Elapsed) ?? 0;
            double? soFar = fields.OptionalNumber(Field.RunningAverage);
            if (soFar is not null && !fields.Has(Field.Elapsed))
            {
                fields.Record.Note("running_average has no weight, since elapsed is not given");
            }

            return isGeometric
                ? Asian.ContinuousGeometric(type, strike, expiry, elapsed, soFar)
                : Asian.ContinuousArithmetic(type, strike, expiry, elapsed, soFar);
        }

        (double[] dates, double[] past) = Fixings(fields, Field.FixingDates);
        return PaidOnDelivery(fields, paid =>
            isGeometric
                ? Asian.Geometric(type, FixedStrike(fields), dates, paid, past)
                : Asian.Arithmetic(type, FixedStrike(fields), dates, paid, past)
        );
    }

    public static Contract ReadLookback(TradeFields fields)
    {
        if (fields.Says(Field.FixingDates, "continuous"))
        {
            double? extreme = fields.OptionalList(Field.PastFixings) switch
            {
                [] => null,
                [double only] => only,
                _ => throw new InvalidInputException(
                    "past_fixings",
                    "of a continuous lookback must be one price, its extreme so far"
                ),
            };
            return Lookback.Continuous(Type(fields), FixedStrike(fields), fields.Time(Field.Expiry), extreme);
        }

        (double[] dates, double[] past) = Fixings(fields, Field.FixingDates);
        return PaidOnDelivery(fields, paid => Lookback.Discrete(Type(fields), FixedStrike(fields), dates, paid, past));
    }

    public static Contract ReadForwardStart(TradeFields fields) =>
        ForwardStart.Create(
            Type(fields),
            fields.Time(Field.StartDate),
            fields.Number(Field.StrikeRatio),
            fields.Time(Field.Expiry)
        );

    /// <summary>
    /// A product on fixings takes only its payment date from its expiry, so delivery can stand for that.
    /// </summary>
    private static Contract PaidOnDelivery(TradeFields fields, Func<double, Contract> paidOn)
    {
        // Building it for expiry checks the fixings against that date.
        Contract atExpiry = paidOn(fields.Time(Field.Expiry));
        return Delivery(fields) is { } date ? paidOn(date) : atExpiry;
    }

    /// <summary>The strike; null if it floats.</summary>
    private static double? FixedStrike(TradeFields fields) =>
        fields.Word(Field.StrikeType, Words.StrikeIsFixed, otherwise: true) ? fields.Number(Field.Strike) : null;

    /// <summary>
    /// The dates still to be fixed, and the prices already fixed. Dates that have passed need a price each.
    /// </summary>
    private static (double[] Dates, double[] Prices) Fixings(TradeFields fields, Field dateField)
    {
        double[] dates = fields.TimesToCome(dateField, out int passed);
        double[] prices = fields.OptionalList(Field.PastFixings);
        if (passed > 0 && prices.Length != passed)
        {
            throw new InvalidInputException(
                Field.PastFixings.Name(),
                $"has {prices.Length} prices, but needs one for each of the {passed} {dateField.Name()} that have "
                    + "passed"
            );
        }

        if (dates.Length == 0 && dateField == Field.FixingDates)
        {
            throw new UnsupportedTradeException(
                "fixing_dates: all have passed, so the payment is known and is no option"
            );
        }

        return (dates, prices);
    }
}
