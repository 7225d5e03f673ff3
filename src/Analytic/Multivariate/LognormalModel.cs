using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>The joint law of log-prices: one asset or several, each with its curves.</summary>
internal sealed record LognormalModel
{
    private readonly TermStructure rate;
    private readonly TermStructure[] yields;
    private readonly TermStructure[] variances;

    /// <summary>The market of a single asset, which may pay proportional dividends.</summary>
    private readonly Market? single;

    /// <summary>A market of several assets whose volatilities change with time; null for any other.</summary>
    private readonly MultiAssetMarket? changing;

    private readonly Dictionary<(double From, double To), double[][]> directionsOfSteps = [];

    /// <summary>One asset, which is lognormal from the spot given.</summary>
    public LognormalModel(Market market, double spot)
    {
        Spots = [spot];
        single = market;
        rate = market.Rate;
        yields = [market.Yield];
        variances = [market.Variance];
        Directions =
        [
            [1],
        ];
    }

    public LognormalModel(MultiAssetMarket market)
    {
        Spots = [.. market.Spots];
        rate = market.RateCurve;
        yields = [.. market.Assets.Select(asset => asset.Yield)];
        variances = [.. market.Assets.Select(asset => asset.Variance)];
        changing = market.HasFlatVolatilities ? null : market;
        Directions = Vectors.Cholesky(Spots.Length, market.Correlation);
    }

    public double[] Spots { get; }

    /// <summary>Each asset's unit vector of loadings on independent Brownian motions.</summary>
    public double[][] Directions { get; }

    /// <summary>Whether the moves over every span of time have the correlations of <see cref="Directions"/>.</summary>
    public bool HasSteadyCorrelations => changing is null;

    /// <summary>
    /// Time put in before every future date, at today's forward rates: the market as it was that long ago.
    /// </summary>
    public double ExtraTime { get; init; }

    /// <summary>The model before a bump, if this is a bumped one.</summary>
    public LognormalModel? BumpedFrom { get; init; }

    /// <summary>The model that settles what is certain, so that no finite difference straddles a jump.</summary>
    public LognormalModel Unbumped => BumpedFrom ?? this;

    /// <summary>The dates on which some coefficient changes, in no order.</summary>
    public IEnumerable<double> Knots =>
        single?.ChangesUntil(double.PositiveInfinity)
        ?? yields.Concat(variances).Append(rate).SelectMany(curve => curve.Knots.ToArray());

    public double LogDiscount(double date) => -Integral(rate, 0, date);

    /// <summary>The logarithm of an asset's expected growth between two dates.</summary>
    public double Growth(int asset, double from, double to) =>
        Integral(rate, from, to) - Integral(yields[asset], from, to) + (single?.LogKept(from, to) ?? 0);

    public double Variance(int asset, double from, double to) => Integral(variances[asset], from, to);

    /// <summary>The mean of a product's logarithm, with its rounding error.</summary>
    public Estimate LogMean(IEnumerable<Observation> product)
    {
        double mean = 0;
        double magnitude = 0;
        foreach ((int asset, double date, double power) in product)
        {
            double logSpot = Math.Log(Spots[asset]);
            double growth = Growth(asset, 0, date);
            double variance = Variance(asset, 0, date);
            mean += power * (logSpot + growth - (variance / 2));

            double termMagnitude = Math.Abs(logSpot) + Math.Abs(growth) + Math.Abs(LogDiscount(date)) + variance;
            magnitude += (Math.Abs(power) * termMagnitude) + Math.Abs(mean);
        }

        return new(mean, 2 * Estimate.Rounding * magnitude);
    }

    /// <summary>
    /// The loadings of a product's logarithm on each Brownian motion's step to each date. Dates that nearly coincide
    /// keep their digits this way, which they would lose in a covariance matrix.
    /// </summary>
    /// <param name="product">The factors.</param>
    /// <param name="dates">Increasing from 0, and including every date of the product.</param>
    public double[] Loadings(IEnumerable<Observation> product, double[] dates)
    {
        int assets = Spots.Length;
        double[] loadings = new double[(dates.Length - 1) * assets];

        // A step moves every price observed at or after its end, so these totals gather from the last date backwards.
        double[] powers = new double[assets];
        double[] absolutePowers = new double[assets];
        var uncounted = new Stack<Observation>(product.OrderBy(factor => factor.Date));
        for (int step = dates.Length - 1; step > 0; step--)
        {
            while (uncounted.TryPeek(out Observation factor) && factor.Date >= dates[step])
            {
                uncounted.Pop();
                powers[factor.Asset] += factor.Power;
                absolutePowers[factor.Asset] += Math.Abs(factor.Power);
            }

            Span<double> onStep = loadings.AsSpan((step - 1) * assets, assets);
            LoadStep(dates[step - 1], dates[step], powers, absolutePowers, onStep);
        }

        return loadings;
    }

    /// <summary>Fills in the loadings on one step. Those that cancel to within rounding are exactly zero.</summary>
    private void LoadStep(double from, double to, double[] powers, double[] absolutePowers, Span<double> loadings)
    {
        double[][] directions = DirectionsOver(from, to);
        double magnitude = 0;
        for (int asset = 0; asset < powers.Length; asset++)
        {
            double deviation = absolutePowers[asset] == 0 ? 0 : Math.Sqrt(Variance(asset, from, to));
            magnitude += absolutePowers[asset] * deviation;
            if (deviation > 0)
            {
                for (int k = 0; k < loadings.Length; k++)
                {
                    loadings[k] += powers[asset] * deviation * directions[asset][k];
                }
            }
        }

        if (Vectors.Norm(loadings) <= 4 * Estimate.Rounding * magnitude)
        {
            loadings.Clear();
        }
    }

    /// <summary>
    /// Assets whose volatilities peak at different times are less correlated over a step than at any instant.
    /// </summary>
    private double[][] DirectionsOver(double from, double to)
    {
        if (changing is null)
        {
            return Directions;
        }

        double Correlation(int first, int second)
        {
            double today =
                changing.Correlation(first, second) * changing.Volatilities[first] * changing.Volatilities[second];
            double covariance = changing.Covariance(first, second, from, to) + (from == 0 ? ExtraTime * today : 0);
            double deviations = Math.Sqrt(Variance(first, from, to) * Variance(second, from, to));
            return deviations > 0 ? covariance / deviations : 0;
        }

        if (!directionsOfSteps.TryGetValue((from, to), out double[][]? directions))
        {
            directions = Vectors.Cholesky(Spots.Length, Correlation);
            directionsOfSteps[(from, to)] = directions;
        }

        return directions;
    }

    private double Integral(TermStructure curve, double from, double to)
    {
        bool spansExtraTime = from == 0 && to > 0;
        double extra = spansExtraTime ? ExtraTime * curve.Forward(0) : 0;
        return curve.Integral(from, to) + extra;
    }
}
