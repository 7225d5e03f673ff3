using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Plotting;

/// <summary>Figures against the spot.</summary>
public static class SpotPlots
{
    /// <summary>How far a surface's spot may be from its even place, as a fraction of the axis.</summary>
    private const double EvennessTolerance = 1e-3;

    /// <summary>
    /// The value or a Greek against the (first) spot: the PDE as a line, and the formula, where there is one, as
    /// markers.
    /// </summary>
    /// <param name="trade">The trade.</param>
    /// <param name="title">The figure's title.</param>
    /// <param name="measure">What to draw.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot.</param>
    /// <param name="options">How to price. Naming a method draws that engine alone.</param>
    /// <exception cref="NotSupportedException">
    /// No engine asked for can price the trade; the message says why.
    /// </exception>
    public static Figure Curve(
        Trade trade,
        string title,
        Measure measure = Measure.Value,
        double? lowest = null,
        double? highest = null,
        PricingOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(trade);
        options = (options ?? new()) with { Greeks = measure != Measure.Value };
        var formulaOptions = new PricingOptions
        {
            Method = PricingMethod.Analytic,
            Tolerance = options.Tolerance,
            Greeks = options.Greeks,
        };
        var formula = ValueCurve.Of(trade, lowest, highest, formulaOptions);

        // Several assets cost far more than one, so their lines get fewer points.
        bool hasSeveralAssets = trade.Market is null;
        int linePoints = hasSeveralAssets ? Sampling.MarkerPoints : Sampling.LinePoints;
        SpotPrice[] byPde = [];
        if (options.Method != PricingMethod.Analytic)
        {
            var pde = ValueCurve.Of(trade, lowest, highest, options with { Method = PricingMethod.Pde });
            byPde = Sampling.ForLine(pde, linePoints);
        }

        // Where the PDE gives nothing, the formula is the line.
        bool formulaIsLine = !byPde.HasAnyPrice() && options.Method != PricingMethod.Pde;
        SpotPrice[] byFormula = [];
        if (options.Method != PricingMethod.Pde)
        {
            byFormula = formulaIsLine ? Sampling.ForLine(formula, linePoints) : Sampling.ForMarkers(formula);
        }

        SpotPrice[] line = formulaIsLine ? byFormula : byPde;
        if (!line.HasAnyPrice())
        {
            throw new NotSupportedException(line[0].Price.Message);
        }

        Series[] series =
        [
            new("PDE", byPde.Points(measure), Stroke.Line),
            new("formula", byFormula.Points(measure), formulaIsLine ? Stroke.Line : Stroke.Markers, Palette.Vermilion),
        ];
        var panel = new Panel(title, hasSeveralAssets ? "spot of asset 1" : "spot", Label(measure), series)
        {
            XLevels = formula.Levels,
            XRange = (formula.Lowest, formula.Highest),
        };
        return new(panel) { Warning = WarningFor(line) };
    }

    /// <summary>A two-asset value as a map of colours with contours. The spots must rise in even steps.</summary>
    /// <exception cref="ArgumentException">They do not, or an asset has fewer than two.</exception>
    public static Figure Surface(ValueSurface surface, string title)
    {
        ArgumentNullException.ThrowIfNull(surface);
        if (!RisesEvenly(surface.FirstSpots) || !RisesEvenly(surface.SecondSpots))
        {
            throw new ArgumentException("Each asset needs two or more spots that rise in even steps.", nameof(surface));
        }

        var panel = new Panel(title, "spot of asset 1", "spot of asset 2", [])
        {
            Surface = (surface, "value"),
            XRange = (surface.FirstSpots[0], surface.FirstSpots[^1]),
            YRange = (surface.SecondSpots[0], surface.SecondSpots[^1]),
        };
        string? warning =
            surface.Status == PriceStatus.Ok
                ? null
                : Invariant($"the work limit came first: the error is {surface.Error:0.0e+0}");
        return new(panel) { Warning = warning };
    }

    internal static string Label(Measure measure) =>
        measure == Measure.YieldRho ? "yield rho" : measure.ToString().ToLowerInvariant();

    private static string? WarningFor(SpotPrice[] line)
    {
        PriceResult? notOk = line.Select(sample => sample.Price)
            .FirstOrDefault(price => price.Status != PriceStatus.Ok);
        return notOk is null ? null : $"at some spots, {notOk.Message}";
    }

    private static bool RisesEvenly(IReadOnlyList<double> spots)
    {
        double[] even = Sampling.Even(spots[0], spots[^1], spots.Count);
        double tolerance = EvennessTolerance * (spots[^1] - spots[0]);
        return spots[^1] > spots[0] && spots.Zip(even).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
    }
}
