using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>The checks that keep every market and contract valid from its construction on.</summary>
internal static class Require
{
    public const int MostDates = 10_000;
    public const int MostAssets = 32;

    /// <summary>The most years from today to any date.</summary>
    public const double LongestLife = 200;

    public static double Finite(double value, string field) =>
        double.IsFinite(value) ? value : throw Refusal(field, "must be a finite number", value);

    public static double Positive(double value, string field) =>
        Finite(value, field) > 0 ? value : throw Refusal(field, "must be positive", value);

    public static double NotNegative(double value, string field) =>
        Finite(value, field) >= 0 ? value : throw Refusal(field, "must not be negative", value);

    public static double Correlation(double value, string field) =>
        Math.Abs(Finite(value, field)) <= 1 ? value : throw Refusal(field, "must lie between -1 and 1", value);

    /// <summary>A time in years from today.</summary>
    public static double Date(double value, string field) =>
        NotNegative(value, field) <= LongestLife
            ? value
            : throw Refusal(field, Invariant($"must be within {LongestLife} years"), value);

    public static double NotAfter(double date, string field, double limit, string limitField) =>
        Date(date, field) <= limit
            ? date
            : throw Refusal(field, Invariant($"must not be after {limitField} ({limit})"), date);

    public static T Defined<T>(T value, string field)
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new InvalidInputException(field, $"{value} is not one of {string.Join(", ", Enum.GetNames<T>())}");

    /// <summary>A private copy of a list whose items each pass a check.</summary>
    public static T[] Each<T>(IEnumerable<T> values, string field, Func<T, string, T> check)
    {
        if (values is null)
        {
            throw new InvalidInputException(field, "is required");
        }

        // Taking one item beyond the limit refuses an endless sequence too.
        T[] copy = [.. values.Take(MostDates + 1)];
        if (copy.Length > MostDates)
        {
            throw new InvalidInputException(field, Invariant($"has more than the limit of {MostDates} items"));
        }

        foreach (T value in copy)
        {
            check(value, field);
        }

        return copy;
    }

    /// <summary>One or more dates, each later than the one before.</summary>
    public static double[] Dates(IEnumerable<double> dates, string field) =>
        Increasing(NotEmpty(Each(dates, field, Date), field), field);

    /// <summary>One or more increasing dates, none after expiry.</summary>
    public static double[] Dates(IEnumerable<double> dates, string field, double expiry)
    {
        double[] copy = Dates(dates, field);
        NotAfter(copy[^1], field, expiry, "expiry");
        return copy;
    }

    public static double[] Increasing(double[] values, string field)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] <= values[i - 1])
            {
                throw new InvalidInputException(
                    field,
                    Invariant($"must be in increasing order, but {values[i]} follows {values[i - 1]}")
                );
            }
        }

        return values;
    }

    public static T[] NotEmpty<T>(T[] values, string field) =>
        values.Length > 0 ? values : throw new InvalidInputException(field, "needs at least one item");

    public static T[] Count<T>(T[] values, string field, int count, string rule) =>
        values.Length == count
            ? values
            : throw new InvalidInputException(field, Invariant($"has {values.Length} items but needs {count}, {rule}"));

    private static InvalidInputException Refusal(string field, string rule, double value) =>
        new(field, Invariant($"{rule}, but is {value}"));
}
