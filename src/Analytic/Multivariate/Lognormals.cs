using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>The joint law of log prices: one asset with curves, or several with constant coefficients.</summary>
internal sealed record Lognormals
{
    private readonly TermStructure rate;
    private readonly TermStructure[] yields;
    private readonly TermStructure[] variances;

    /// <summary>One asset, which is lognormal from the spot given.</summary>
    public Lognormals(Market market, double spot) =>
        (Spots, rate, yields, variances, Factors) = ([spot], market.Rate, [market.Yield], [market.Variance], [[1]]);

    public Lognormals(MultiAssetMarket market)
    {
        (Spots, rate) = ([.. market.Spots], new(market.Rate));
        yields = [.. market.Yields.Select(yield => new TermStructure(yield))];
        variances = [.. market.Volatilities.Select(volatility => new TermStructure(volatility * volatility))];
        Factors = Vectors.Factor(Spots.Length, market.Correlation);
    }

    public double[] Spots { get; }

    /// <summary>Each asset's unit vector of loadings on independent Brownian motions.</summary>
    public double[][] Factors { get; }

    /// <summary>Time put in before every future date, at today's forward rates: the market as it was that long ago.</summary>
    public double Earlier { get; init; }

    /// <summary>The market before a bump, if this is a bumped one. It settles what is certain, so that no difference straddles a jump.</summary>
    public Lognormals? Unbumped { get; init; }

    /// <summary>The dates on which some coefficient changes, in no order.</summary>
    public IEnumerable<double> Knots => yields.Concat(variances).Append(rate).SelectMany(curve => curve.Knots.ToArray());

    public double LogDiscount(double date) => -Integral(rate, 0, date);

    /// <summary>The logarithm of an asset's expected growth between two dates.</summary>
    public double Growth(int asset, double from, double to) => Integral(rate, from, to) - Integral(yields[asset], from, to);

    public double Variance(int asset, double from, double to) => Integral(variances[asset], from, to);

    /// <summary>The mean of a product's logarithm, with its rounding error.</summary>
    public Estimate LogMean(IEnumerable<Observation> product)
    {
        double mean = 0, size = 0;
        foreach ((int asset, double date, double power) in product)
        {
            double spot = Math.Log(Spots[asset]), growth = Growth(asset, 0, date), variance = Variance(asset, 0, date);
            mean += power * (spot + growth - (variance / 2));
            size += (Math.Abs(power) * (Math.Abs(spot) + Math.Abs(growth) + Math.Abs(LogDiscount(date)) + variance)) + Math.Abs(mean);
        }

        return new(mean, 2 * Estimate.Rounding * size);
    }

    /// <summary>
    /// The loadings of a product's logarithm on each Brownian motion's step to each date. Dates that nearly coincide
    /// keep their digits this way, which they would lose in a covariance matrix.
    /// </summary>
    /// <param name="product">The factors.</param>
    /// <param name="dates">Increasing from 0, and including every date of the product.</param>
    public double[] Loadings(IEnumerable<Observation> product, double[] dates)
    {
        int count = Spots.Length;
        double[] loadings = new double[(dates.Length - 1) * count], powers = new double[count], sizes = new double[count];
        var later = new Stack<Observation>(product.OrderBy(factor => factor.Date));
        for (int step = dates.Length - 1; step > 0; step--)
        {
            while (later.TryPeek(out Observation factor) && factor.Date >= dates[step])
            {
                powers[factor.Asset] += factor.Power;
                sizes[factor.Asset] += Math.Abs(later.Pop().Power);
            }

            Span<double> onStep = loadings.AsSpan((step - 1) * count, count);
            double size = 0;
            for (int asset = 0; asset < count; asset++)
            {
                double deviation = sizes[asset] == 0 ? 0 : Math.Sqrt(Variance(asset, dates[step - 1], dates[step]));
                size += sizes[asset] * deviation;
                for (int k = 0; k < count && deviation > 0; k++)
                {
                    onStep[k] += powers[asset] * deviation * Factors[asset][k];
                }
            }

            if (Vectors.Norm(onStep) <= 4 * Estimate.Rounding * size)
            {
                onStep.Clear();
            }
        }

        return loadings;
    }

    private double Integral(TermStructure curve, double from, double to) => curve.Integral(from, to) + (from == 0 && to > 0 ? Earlier * curve.Forward(0) : 0);
}
