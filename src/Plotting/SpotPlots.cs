using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>What is drawn against the spot.</summary>
public enum Measure
{
    /// <summary>The price.</summary>
    Value,

    /// <summary>Its change with the spot.</summary>
    Delta,

    /// <summary>The change of delta with the spot.</summary>
    Gamma,

    /// <summary>Its change with calendar time.</summary>
    Theta,

    /// <summary>Its change with volatility.</summary>
    Vega,

    /// <summary>Its change with the rate.</summary>
    Rho,
}

/// <summary>Figures against the spot.</summary>
public static class SpotPlots
{
    private const int LinePoints = 160, MarkerPoints = 24;

    /// <summary>The value or a Greek against the (first) spot: the PDE as a line, and the formula, where there is one, as markers.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="title">The figure's title.</param>
    /// <param name="measure">What to draw.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot.</param>
    /// <param name="options">How to price. Naming a method draws that engine alone.</param>
    /// <exception cref="NotSupportedException">No engine asked for can price the trade; the message says why.</exception>
    public static Figure Curve(Trade trade, string title, Measure measure = Measure.Value, double? lowest = null, double? highest = null, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        options = (options ?? new()) with { Greeks = measure != Measure.Value };
        var formula = ValueCurve.Of(trade, lowest, highest, new() { Method = PricingMethod.Analytic, Tolerance = options.Tolerance, Greeks = options.Greeks });
        int points = trade.Market is null ? MarkerPoints : LinePoints;
        var byPde = options.Method == PricingMethod.Analytic ? [] : Line(ValueCurve.Of(trade, lowest, highest, options with { Method = PricingMethod.Pde }), points);
        bool hasPde = Array.Exists(byPde, point => point.Price.HasValue);
        var byFormula = options.Method == PricingMethod.Pde ? [] : hasPde ? Markers(formula) : Line(formula, points);
        PriceResult[] drawn = [.. (hasPde || byFormula.Length == 0 ? byPde : byFormula).Select(point => point.Price)];
        if (!Array.Exists(drawn, price => price.HasValue))
        {
            throw new NotSupportedException(drawn[0].Message);
        }

        Series[] series = [new("PDE", Read(byPde, measure), Stroke.Line), new("formula", Read(byFormula, measure), hasPde ? Stroke.Markers : Stroke.Line, 1)];
        return new(new Panel(title, trade.Market is null ? "spot of asset 1" : "spot", measure.ToString().ToLowerInvariant(), series)
        {
            XLevels = formula.Levels,
            XRange = (formula.Lowest, formula.Highest),
        })
        {
            Warning = Array.Find(drawn, price => price.Status != PriceStatus.Ok) is { } missed ? $"at some spots, {missed.Message}" : null,
        };
    }

    /// <summary>A two-asset value as a map of colours with contours. The spots must rise in even steps.</summary>
    /// <exception cref="ArgumentException">They do not, or an asset has fewer than two.</exception>
    public static Figure Surface(ValueSurface surface, string title)
    {
        ArgumentNullException.ThrowIfNull(surface);
        static bool IsEven(IReadOnlyList<double> spots) =>
            spots[^1] > spots[0] && spots.Zip(Even(spots[0], spots[^1], spots.Count)).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-3 * (spots[^1] - spots[0]));
        if (!IsEven(surface.FirstSpots) || !IsEven(surface.SecondSpots))
        {
            throw new ArgumentException("Each asset needs two or more spots that rise in even steps.", nameof(surface));
        }

        return new(new Panel(title, "spot of asset 1", "spot of asset 2", [])
        {
            Surface = (surface, "value"),
            XRange = (surface.FirstSpots[0], surface.FirstSpots[^1]),
            YRange = (surface.SecondSpots[0], surface.SecondSpots[^1]),
        })
        {
            Warning = surface.Status == PriceStatus.Ok ? null : FormattableString.Invariant($"the work limit came first: the error is {surface.Error:0.0e+0}"),
        };
    }

    internal static double[] Even(double from, double to, int count) => [.. Enumerable.Range(0, count).Select(i => double.Lerp(from, to, i / (count - 1.0)))];

    /// <summary>Even spots, and a pair around each level so that a kink or a jump shows sharp.</summary>
    internal static double[] Spots(ValueCurve curve, int points)
    {
        IEnumerable<double> sides = curve.Levels.Take(points / 8).SelectMany(level => new[] { level.Price * (1 - 1e-6), level.Price * (1 + 1e-6) });
        return [.. Even(curve.Lowest, curve.Highest, points).Concat(sides.Where(spot => spot > curve.Lowest && spot < curve.Highest)).Order()];
    }

    internal static (double Spot, PriceResult Price)[] Line(ValueCurve curve, int points = LinePoints) => Priced(curve, Spots(curve, points));

    internal static (double Spot, PriceResult Price)[] Markers(ValueCurve curve) =>
        Priced(curve, Even(curve.Lowest, curve.Highest, (2 * MarkerPoints) + 1).Where((_, i) => i % 2 == 1));

    internal static (double X, double Y)[] Read((double Spot, PriceResult Price)[] points, Measure measure = Measure.Value) =>
    [
        .. points.Where(point => point.Price.HasValue).Select(point => (point.Spot, measure switch
        {
            Measure.Delta => point.Price.Greeks!.Delta,
            Measure.Gamma => point.Price.Greeks!.Gamma,
            Measure.Theta => point.Price.Greeks!.Theta,
            Measure.Vega => point.Price.Greeks!.Vega,
            Measure.Rho => point.Price.Greeks!.Rho,
            _ => point.Price.Value,
        })),
    ];

    private static (double Spot, PriceResult Price)[] Priced(ValueCurve curve, IEnumerable<double> spots) => [.. spots.Select(spot => (spot, curve.At(spot)))];
}
