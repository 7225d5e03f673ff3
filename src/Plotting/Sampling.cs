using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>A trade's price at one spot.</summary>
internal readonly record struct SpotPrice(double Spot, PriceResult Price);

/// <summary>Chooses the spots at which a curve is drawn, and prices it there.</summary>
internal static class Sampling
{
    public const int LinePoints = 160;
    public const int MarkerPoints = 24;

    /// <summary>Limits the levels that get spots of their own, of which a trade may have very many.</summary>
    private const int PointsPerLevel = 8;

    /// <summary>How far those spots are from their level, as a fraction of it.</summary>
    private const double LevelOffset = 1e-6;

    public static double[] Even(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => double.Lerp(from, to, i / (count - 1.0)))];

    /// <summary>Even spots, and a pair around each level so that a kink or a jump shows sharp.</summary>
    public static double[] Spots(ValueCurve curve, int points)
    {
        IEnumerable<double> besideLevels = curve
            .Levels.Take(points / PointsPerLevel)
            .SelectMany(level => new[] { level.Price * (1 - LevelOffset), level.Price * (1 + LevelOffset) })
            .Where(spot => spot > curve.Lowest && spot < curve.Highest);
        return [.. Even(curve.Lowest, curve.Highest, points).Concat(besideLevels).Order()];
    }

    public static SpotPrice[] ForLine(ValueCurve curve, int points = LinePoints) => Price(curve, Spots(curve, points));

    /// <summary>Prices at the middles of equal intervals, so that no marker lies on the frame.</summary>
    public static SpotPrice[] ForMarkers(ValueCurve curve)
    {
        double[] endsAndMiddles = Even(curve.Lowest, curve.Highest, (2 * MarkerPoints) + 1);
        return Price(curve, endsAndMiddles.Where((_, i) => i % 2 == 1));
    }

    /// <summary>The measure at each spot that has a price.</summary>
    public static (double X, double Y)[] Points(this SpotPrice[] samples, Measure measure = Measure.Value) =>
        [
            .. samples
                .Where(sample => sample.Price.HasValue)
                .Select(sample => (sample.Spot, Read(sample.Price, measure))),
        ];

    public static bool HasAnyPrice(this SpotPrice[] samples) => Array.Exists(samples, sample => sample.Price.HasValue);

    private static double Read(PriceResult price, Measure measure) =>
        measure switch
        {
            Measure.Delta => price.Greeks!.Delta,
            Measure.Gamma => price.Greeks!.Gamma,
            Measure.Theta => price.Greeks!.Theta,
            Measure.Vega => price.Greeks!.Vega,
            Measure.Rho => price.Greeks!.Rho,
            Measure.YieldRho => price.Greeks!.YieldRho,
            _ => price.Value,
        };

    private static SpotPrice[] Price(ValueCurve curve, IEnumerable<double> spots) =>
        [.. spots.Select(spot => new SpotPrice(spot, curve.At(spot)))];
}
