using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// A geometric average is lognormal, so the option exchanges two lognormal amounts: two M-binaries with one condition
/// (Skipper and Buchen 35 and 36; O and Choe 22, 26, 39 and Theorem 3.5). Each moment's return enters the average
/// with the weight of the fixings still to come, which gives one formula for discrete and continuous averages and for curves.
/// </summary>
internal abstract class AsianFormula(OptionType type, double? strike, double expiry) : LognormalFormula
{
    public override Estimate Value(Lognormals model, Budget budget)
    {
        (double bought, double sold, double deviation, double rounding) = Exchange(model);
        double sign = type.Sign(), scale = model.Spots[0] * Math.Exp(model.LogDiscount(expiry));
        double d = deviation > 0 ? (bought - sold) / deviation
            : Exchange(model.Unbumped ?? model) is var certain && sign * (certain.Bought - certain.Sold) >= 0 ? sign * double.PositiveInfinity : sign * double.NegativeInfinity;
        double received = Math.Exp(bought) * Normal.Cdf(sign * (d + (deviation / 2))), paid = Math.Exp(sold) * Normal.Cdf(sign * (d - (deviation / 2)));
        return new Estimate(sign * (received - paid), rounding * (received + paid + Math.Exp(Math.Min(bought, sold)))).Times(scale);
    }

    public override IEnumerable<(double Mean, double Deviation)> Edges(Lognormals model)
    {
        (double bought, double sold, double deviation, _) = Exchange(model);
        return [(bought - sold, deviation)];
    }

    /// <summary>What the past adds to the logarithm of the average over the spot.</summary>
    protected abstract double Past(double spot);

    /// <summary>The periods up to the last fixing, over each of which the weight is linear and, unless it is constant, the market flat.</summary>
    protected abstract IEnumerable<(double From, double To, double FirstWeight, double LastWeight)> Periods(Lognormals model);

    /// <summary>The log means, over the spot, of what a call buys and sells; their ratio's deviation; and the relative rounding error.</summary>
    private (double Bought, double Sold, double Deviation, double Rounding) Exchange(Lognormals model)
    {
        double spot = model.Spots[0], average = Past(spot), spread = 0, size = 1 + Math.Abs(average) + Math.Abs(model.LogDiscount(expiry));
        int count = 0;
        foreach ((double from, double to, double first, double last) in Periods(model))
        {
            double growth = model.Growth(0, from, to), variance = model.Variance(0, from, to);
            double weight = (first + last) / 2, scatter = (first - last) * (first - last) / 12, exposure = strike is null ? 1 - weight : weight;
            average += (weight * growth) - (((weight * (1 - weight)) - scatter) * variance / 2);
            spread += ((exposure * exposure) + scatter) * variance;
            size += Math.Abs(growth) + variance;
            count++;
        }

        (double bought, double sold) = strike is { } level ? (average, Math.Log(level / spot)) : (model.Growth(0, 0, Observed.Last), average);
        return (bought, sold, Math.Sqrt(spread), Estimate.Rounding * (8 + Math.Sqrt(count)) * (size + Math.Abs(sold)));
    }
}

internal sealed class DiscreteAsianFormula(FixingTerms terms) : AsianFormula(terms.Type, terms.Strike, terms.Expiry)
{
    public override (double First, double Last) Observed => (terms.Dates[0], terms.Dates[^1]);

    private double Count => terms.Past.Length + terms.Dates.Length;

    protected override double Past(double spot) => terms.Past.Sum(price => Math.Log(price / spot)) / Count;

    protected override IEnumerable<(double From, double To, double FirstWeight, double LastWeight)> Periods(Lognormals model) => terms.Dates.Select((date, k) =>
    {
        double weight = (terms.Dates.Length - k) / Count;
        return (k == 0 ? 0 : terms.Dates[k - 1], date, weight, weight);
    });
}

internal sealed class ContinuousAsianFormula(ContinuousAsian asian) : AsianFormula(asian.Type, asian.Strike, asian.Expiry)
{
    public override (double First, double Last) Observed => (0, asian.Expiry);

    private double Length => asian.Elapsed + asian.Expiry;

    protected override double Past(double spot) => asian.Elapsed == 0 ? 0 : asian.Elapsed / Length * Math.Log(asian.RunningAverage / spot);

    protected override IEnumerable<(double From, double To, double FirstWeight, double LastWeight)> Periods(Lognormals model)
    {
        double[] ends = [.. model.Knots.Where(knot => knot < asian.Expiry).Append(0).Append(asian.Expiry).Distinct().Order()];
        double Weight(double time) => (asian.Expiry - (time == 0 ? -model.Earlier : time)) / Length;
        return ends.Zip(ends.Skip(1), (from, to) => (from, to, Weight(from), Weight(to)));
    }
}
