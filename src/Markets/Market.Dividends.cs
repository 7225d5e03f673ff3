namespace PdeBinaries.Markets;

// The dividends that are paid on dates.
public sealed partial class Market
{
    private Dividend[] dividends = [];

    /// <summary>The dividends still to come, in date order, without those of zero.</summary>
    public IReadOnlyList<Dividend> Dividends => dividends.Length == 0 ? [] : Array.AsReadOnly(dividends);

    /// <summary>How the cash dividends move the price.</summary>
    public DividendModel DividendModel { get; private set; }

    /// <summary>
    /// Cash dividends by ex-date. One dated today or earlier has passed, and one of zero changes nothing.
    /// </summary>
    public Market WithDividends(
        IEnumerable<double> dates,
        IEnumerable<double> amounts,
        DividendModel model = DividendModel.Spot
    )
    {
        double[] times = ExDates(dates);
        return With(times, PerDate(amounts, "dividend_amounts", times), new double[times.Length], model);
    }

    /// <summary>
    /// Dividends that are a fraction of the price, with or without cash, in place of any others. On each ex-date the
    /// price X falls to <c>max(X (1 - fraction) - amount, 0)</c>.
    /// </summary>
    public Market WithProportionalDividends(
        IEnumerable<double> dates,
        IEnumerable<double> fractions,
        IEnumerable<double>? amounts = null
    )
    {
        double[] times = ExDates(dates);
        double[] shares = PerDate(fractions, "dividend_fractions", times);
        if (Array.Find(shares, share => share >= 1) is var whole and >= 1)
        {
            throw new InvalidInputException(
                "dividend_fractions",
                FormattableString.Invariant($"must be below 1, but one is {whole}")
            );
        }

        return With(
            times,
            PerDate(amounts ?? new double[times.Length], "dividend_amounts", times),
            shares,
            DividendModel.Spot
        );
    }

    /// <summary>The dividends with an ex-date up to and including a date.</summary>
    internal ReadOnlySpan<Dividend> DividendsUntil(double date)
    {
        int count = 0;
        while (count < dividends.Length && dividends[count].Date <= date)
        {
            count++;
        }

        return dividends.AsSpan(0, count);
    }

    /// <summary>The value at a time of the cash dividends after it, up to and including a horizon.</summary>
    internal double DividendValue(double time, double horizon)
    {
        double sum = 0;
        foreach (Dividend dividend in DividendsUntil(horizon))
        {
            if (dividend.Date > time)
            {
                sum += dividend.Amount * Math.Exp(-Rate.Integral(time, dividend.Date));
            }
        }

        return sum;
    }

    /// <summary>
    /// Whether any dividend up to a date has cash in it, after which prices do not scale with the spot.
    /// </summary>
    internal bool PaysCashUntil(double date)
    {
        foreach (Dividend dividend in DividendsUntil(date))
        {
            if (dividend.Amount > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The log of the share of the price that the fractions after one time, up to another, leave.</summary>
    internal double LogKept(double from, double to)
    {
        double sum = 0;
        foreach (Dividend dividend in DividendsUntil(to))
        {
            if (dividend.Date > from && dividend.Fraction > 0)
            {
                sum += dividend.LogKept;
            }
        }

        return sum;
    }

    /// <summary>The log of the forward's growth between two times, if no cash dividend is paid.</summary>
    internal double LogGrowth(double from, double to) =>
        Rate.Integral(from, to) - Yield.Integral(from, to) + LogKept(from, to);

    /// <summary>
    /// The dates up to a horizon on which a curve changes or a dividend is paid, in no order. The instant before each
    /// ex-date is one too, so that the drop has a span to itself.
    /// </summary>
    internal IEnumerable<double> ChangesUntil(double horizon)
    {
        double[] knots = [.. Rate.Knots, .. Yield.Knots, .. Variance.Knots];
        IEnumerable<double> exDates = dividends.Select(dividend => dividend.Date).Where(date => date <= horizon);
        return knots.Where(knot => knot <= horizon).Concat(exDates).Concat(exDates.Select(Math.BitDecrement));
    }

    private static double[] ExDates(IEnumerable<double> dates) =>
        Require.Increasing(Require.Each(dates, "dividend_dates", Require.Finite), "dividend_dates");

    private static double[] PerDate(IEnumerable<double> values, string field, double[] dates) =>
        Require.Count(
            Require.Each(values, field, Require.NotNegative),
            field,
            dates.Length,
            "one for each of dividend_dates"
        );

    private Market With(double[] dates, double[] amounts, double[] fractions, DividendModel model)
    {
        IEnumerable<Dividend> all = dates.Select(
            (date, i) => new Dividend(date, amounts[i]) { Fraction = fractions[i] }
        );
        Market copy = Copy();
        copy.dividends = [.. all.Where(dividend => dividend.Date > 0 && dividend.Amount + dividend.Fraction > 0)];
        copy.DividendModel = Require.Defined(model, "dividend_model");
        return copy.WithYieldAdjusted();
    }
}
