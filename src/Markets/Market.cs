using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>
/// One asset and its money market. Times are years from today; rates, yields and volatilities are annual decimals,
/// continuously compounded. A market is immutable: each <c>With</c> method returns a changed copy.
/// </summary>
public sealed partial class Market
{
    /// <summary>The fraction by which total variance may fall between two dates through rounding alone.</summary>
    private const double VarianceRounding = 1e-14;

    private static readonly TermStructure Zero = new(0);

    private double[] volatilityDates = [];
    private double[] volatilities;

    /// <summary>The yield as it was given, before any quanto's adjustment.</summary>
    private TermStructure ownYield;

    /// <summary>A flat Black-Scholes market.</summary>
    /// <param name="spot">The asset's price today.</param>
    /// <param name="rate">The risk-free rate.</param>
    /// <param name="volatility">The volatility; 0 gives the deterministic limit.</param>
    /// <param name="yield">The dividend yield, or the foreign rate.</param>
    public Market(double spot, double rate, double volatility, double yield = 0)
    {
        Spot = Require.Positive(spot, "spot");
        Rate = new(Require.Finite(rate, "rate"));
        ownYield = Require.Finite(yield, "yield") == 0 ? Zero : new(yield);
        Yield = ownYield;
        volatilities = [Require.NotNegative(volatility, "vol")];
        Variance = new(volatility * volatility);
    }

    /// <summary>The asset's price today.</summary>
    public double Spot { get; private set; }

    /// <summary>The forward risk-free rate.</summary>
    public TermStructure Rate { get; private set; }

    /// <summary>
    /// The forward dividend yield. With <see cref="WithQuanto"/>, what the asset's drift falls short of the rate.
    /// </summary>
    public TermStructure Yield { get; private set; }

    /// <summary>
    /// The forward variance, the square of the volatility. A <see cref="LocalVolatility"/> takes its place.
    /// </summary>
    public TermStructure Variance { get; private set; }

    /// <summary>The exponent of the constant-elasticity model; 1 is Black-Scholes.</summary>
    public double CevBeta { get; private set; } = 1;

    /// <summary>The local volatility surface, if there is one.</summary>
    public LocalVolatility? LocalVolatility { get; private set; }

    /// <summary>The price at which the constant-elasticity volatility is the quoted one.</summary>
    internal double CevPivot { get; private set; } = 1;

    /// <summary>Whether the volatility is the same at every price.</summary>
    internal bool IsLognormal => CevBeta == 1 && LocalVolatility is null;

    internal Quanto? Quanto { get; private set; }

    /// <summary>
    /// The drift that a quanto loses for each unit of a volatility that depends on the price, and which
    /// <see cref="Yield"/> therefore cannot hold; 0 in any other market.
    /// </summary>
    internal double LocalQuantoLoading => Quanto is null || IsLognormal ? 0 : Quanto.Loading;

    /// <summary>The forward volatility just after today, without a local surface.</summary>
    internal double VolatilityToday => volatilityDates is [0, ..] ? Math.Sqrt(Variance.Forward(0)) : volatilities[0];

    /// <summary>Whether rate, yield and variance are the same at all times.</summary>
    internal bool HasFlatCurves => Rate.IsFlat && Yield.IsFlat && Variance.IsFlat;

    /// <summary>
    /// The same market at another spot. A local or constant-elasticity volatility stays the same function of the price.
    /// </summary>
    public Market WithSpot(double spot)
    {
        Market copy = Copy();
        copy.Spot = Require.Positive(spot, "spot");
        return copy;
    }

    /// <summary>
    /// The same market with a flat volatility in place of its curve or surface. A constant elasticity stays.
    /// </summary>
    public Market WithVolatility(double volatility) => WithImplied([], [Require.NotNegative(volatility, "vol")]);

    /// <summary>
    /// Zero rates at dates, in place of the flat rate. The forward rate is constant between dates, and the last goes
    /// on.
    /// </summary>
    public Market WithRateCurve(IEnumerable<double> dates, IEnumerable<double> zeroRates)
    {
        (double[] times, double[] values) = RequireCurve(dates, zeroRates, "rate", Require.Finite);
        return WithCurves(TermStructure.FromMeans(times, values), ownYield);
    }

    /// <summary>
    /// Zero yields at dates, in place of the flat yield. The forward yield is constant between dates, and the last goes
    /// on.
    /// </summary>
    public Market WithYieldCurve(IEnumerable<double> dates, IEnumerable<double> zeroYields)
    {
        (double[] times, double[] values) = RequireCurve(dates, zeroYields, "yield", Require.Finite);
        return WithCurves(Rate, TermStructure.FromMeans(times, values));
    }

    /// <summary>
    /// Implied volatilities at dates. The forward variance is constant between dates, and the last goes on.
    /// </summary>
    /// <exception cref="InvalidInputException">The forward variance between two dates is negative.</exception>
    public Market WithVolatilityCurve(IEnumerable<double> dates, IEnumerable<double> impliedVolatilities)
    {
        (double[] times, double[] values) = RequireCurve(dates, impliedVolatilities, "vol", Require.NotNegative);
        for (int i = 1; i < times.Length; i++)
        {
            double earlierVariance = values[i - 1] * values[i - 1] * times[i - 1];
            double laterVariance = values[i] * values[i] * times[i];
            if (laterVariance < earlierVariance * (1 - VarianceRounding))
            {
                throw new InvalidInputException(
                    "vol_curve",
                    Invariant($"the forward variance between dates {times[i - 1]} and {times[i]} is negative: ")
                        + Invariant($"volatility falls from {values[i - 1]} to {values[i]}")
                );
            }
        }

        return WithImplied(times, values);
    }

    /// <summary>
    /// Constant elasticity of variance: the volatility is multiplied by (price / today's spot)^(beta - 1), and zero
    /// absorbs.
    /// </summary>
    public Market WithCev(double beta)
    {
        if (LocalVolatility is not null)
        {
            throw CevWithSurface();
        }

        Market copy = Copy();
        copy.CevBeta = Require.Finite(beta, "cev_beta");
        copy.CevPivot = Spot;
        return copy.WithYieldAdjusted();
    }

    /// <summary>A local volatility surface, in place of the flat volatility or its curve.</summary>
    public Market WithLocalVolatility(LocalVolatility surface)
    {
        ArgumentNullException.ThrowIfNull(surface);
        if (CevBeta != 1)
        {
            throw CevWithSurface();
        }

        Market copy = Copy();
        copy.LocalVolatility = surface;
        return copy.WithYieldAdjusted();
    }

    /// <summary>
    /// The same market for a contract that pays the asset's price in another currency, one for one. The asset drifts at
    /// <c>assetRate - yield - correlation * volatility * exchangeVolatility</c>, and <see cref="Rate"/> only discounts.
    /// </summary>
    /// <param name="assetRate">The rate of the asset's own currency.</param>
    /// <param name="exchangeVolatility">The volatility of that currency's price in the currency of payment.</param>
    /// <param name="correlation">The correlation of that price with the asset's.</param>
    public Market WithQuanto(double assetRate, double exchangeVolatility, double correlation)
    {
        Market copy = Copy();
        copy.Quanto = new(
            Require.Finite(assetRate, "quanto_rate"),
            Require.NotNegative(exchangeVolatility, "quanto_vol")
                * Require.Correlation(correlation, "quanto_correlation")
        );
        return copy.WithYieldAdjusted();
    }

    /// <summary>The instantaneous variance at a price, just after a time.</summary>
    internal double LocalVariance(double spot, double time)
    {
        if (LocalVolatility is { } surface)
        {
            double volatility = surface.At(spot, time);
            return volatility * volatility;
        }

        double cevFactor = CevBeta == 1 ? 1 : Math.Pow(spot / CevPivot, 2 * (CevBeta - 1));
        return Variance.Forward(time) * cevFactor;
    }

    /// <summary>Every zero rate moved by the same amount, with the yield held.</summary>
    internal Market ShiftRate(double amount) => WithCurves(Rate.Map(rate => rate + amount), ownYield);

    /// <summary>Every zero yield moved by the same amount, with the rate held.</summary>
    internal Market ShiftYield(double amount) => WithCurves(Rate, ownYield.Map(yield => yield + amount));

    /// <summary>Every implied volatility, or the whole local surface, moved by the same amount.</summary>
    internal Market ShiftVolatility(double amount) =>
        LocalVolatility is { } surface
            ? WithLocalVolatility(surface.Shift(amount))
            : WithImplied(volatilityDates, [.. volatilities.Select(volatility => volatility + amount)]);

    internal Market WithCurves(TermStructure rate, TermStructure yield)
    {
        Market copy = Copy();
        copy.Rate = rate;
        copy.ownYield = yield;
        return copy.WithYieldAdjusted();
    }

    /// <summary>
    /// The curves as they will be at a later time. The result is to be solved, and not changed further.
    /// </summary>
    internal Market From(double time)
    {
        Market copy = Copy();
        copy.Rate = Rate.From(time);
        copy.Yield = Yield.From(time);
        copy.Variance = Variance.From(time);
        copy.volatilityDates = [];
        copy.volatilities = Variance.IsFlat ? [VolatilityToday] : [Math.Sqrt(Variance.Forward(time))];
        return copy;
    }

    /// <summary>
    /// Another forward variance, with the drift held. The result is to be solved, and not changed further.
    /// </summary>
    internal Market WithVariance(TermStructure variance)
    {
        Market copy = Copy();
        copy.Variance = variance;
        return copy;
    }

    private static InvalidInputException CevWithSurface() =>
        new("cev_beta", "cannot be combined with a local volatility surface");

    private static (double[] Dates, double[] Values) RequireCurve(
        IEnumerable<double> dates,
        IEnumerable<double> values,
        string name,
        Func<double, string, double> check
    )
    {
        double[] times = Require.Dates(dates, $"{name}_dates");
        double[] quotes = Require.Each(values, $"{name}_curve", check);
        Require.Count(quotes, $"{name}_curve", times.Length, $"one for each of {name}_dates");
        return (times, quotes);
    }

    private Market WithImplied(double[] dates, double[] values)
    {
        Market copy = Copy();
        copy.volatilityDates = dates;
        copy.volatilities = values;
        copy.LocalVolatility = null;
        double[] meanVariances = [.. values.Select(value => value * value)];
        double RiseTo(int i) => (values[i] - values[i - 1]) * (values[i] + values[i - 1]);

        copy.Variance = TermStructure.FromMeans(dates, meanVariances, RiseTo).Map(variance => Math.Max(variance, 0));
        return copy.WithYieldAdjusted();
    }

    /// <summary>Brings the yield of a fresh copy into line with the rest of it.</summary>
    private Market WithYieldAdjusted()
    {
        if (Quanto is not null && DividendModel == DividendModel.Escrowed && dividends.Length > 0)
        {
            throw new InvalidInputException("dividend_model", "must be spot for a quanto");
        }

        Yield = Quanto?.YieldIn(Rate, ownYield, IsLognormal ? Variance : Zero) ?? ownYield;
        return this;
    }

    private Market Copy() => (Market)MemberwiseClone();
}
