using PdeBinaries.Analytic;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>Figures of the early-exercise premium.</summary>
public static class PremiumPlots
{
    private const int SpotCount = 48;
    private const int TimeCount = 60;

    /// <summary>The slope is drawn until the time left is the square of this, as a fraction of the life.</summary>
    private const double LastRootOfTimeLeft = 0.1;

    /// <summary>A split is made at every spot, and this error is too small to show in a picture.</summary>
    private static readonly PricingOptions CoarseOptions = new() { Tolerance = 1e-4 };

    /// <summary>
    /// The American price and its parts against the spot. Where the split does not apply, the premium is drawn whole.
    /// </summary>
    /// <param name="trade">An American or Bermudan trade.</param>
    /// <param name="title">The figure's title.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot.</param>
    /// <param name="density">The density of the local-time term.</param>
    /// <exception cref="NotSupportedException">The trade has no premium, or has several assets.</exception>
    public static Figure Parts(
        Trade trade,
        string title,
        double? lowest = null,
        double? highest = null,
        LocalTimeDensity density = LocalTimeDensity.Killed
    )
    {
        ArgumentNullException.ThrowIfNull(trade);
        var market = trade.Market ?? throw new NotSupportedException("the premium is drawn for one asset only");

        // The curve only gives the range of spots and its levels, so nothing is priced on it.
        var curve = ValueCurve.Of(trade, lowest, highest, new() { Method = PricingMethod.Analytic });
        double[] spots = Sampling.Spots(curve, SpotCount);
        PremiumSplit[] splits = Array.ConvertAll(spots, spot =>
            PremiumSplit.Of(new(trade.Contract, market.WithSpot(spot)), CoarseOptions, density)
        );
        if (Array.TrueForAll(splits, split => split.Price is null))
        {
            throw new NotSupportedException(splits[0].Message);
        }

        List<Series> series =
        [
            new("American", Points(split => split.Price), Stroke.Line, Palette.Black),
            new("European", Points(split => split.European), Stroke.Dashed, Palette.Blue),
        ];
        if (Array.TrueForAll(splits, split => split.Carry is not null))
        {
            Series[] parts =
            [
                new("carry", Points(split => split.Carry), Stroke.Line, Palette.Green),
                new("local time", Points(split => split.LocalTime), Stroke.Line, Palette.Vermilion),
                new("at the barrier", Points(split => split.AtBarrier), Stroke.Line, Palette.Orange),
                new("at dates", Points(split => split.AtDates), Stroke.Line, Palette.Purple),
            ];
            series.AddRange(parts.Where(part => Array.Exists(part.Points, point => point.Y != 0)));
        }
        else
        {
            series.Add(new("American minus European", Points(split => split.Premium), Stroke.Line, Palette.Vermilion));
        }

        var panel = new Panel(title, "spot", "value", [.. series])
        {
            XLevels = curve.Levels,
            XRange = (curve.Lowest, curve.Highest),
        };
        return new(panel);

        (double X, double Y)[] Points(Func<PremiumSplit, Estimate?> part)
        {
            List<(double, double)> points = [];
            for (int i = 0; i < spots.Length; i++)
            {
                if (part(splits[i]) is { } estimate)
                {
                    points.Add((spots[i], estimate.Value));
                }
            }

            return [.. points];
        }
    }

    /// <summary>
    /// A binary's slope at the strike through time, up to just before it grows without bound at expiry.
    /// </summary>
    /// <exception cref="InvalidOperationException">The split has no slope.</exception>
    public static Figure Slope(PremiumSplit split, string title)
    {
        ArgumentNullException.ThrowIfNull(split);

        // Even steps in the root of the time left put more points near expiry, where the slope changes fastest.
        double[] roots = Sampling.Even(1, LastRootOfTimeLeft, TimeCount);
        IEnumerable<double> times = roots.Select(root => split.Expiry * (1 - (root * root)));
        var slopes = new Series(Name: null, [.. times.Select(time => (time, split.SlopeAt(time).Value))], Stroke.Line);
        var panel = new Panel(title, "time (years)", "slope at the strike, where the holder waits", [slopes])
        {
            XRange = (0, split.Expiry),
        };
        return new(panel);
    }
}
