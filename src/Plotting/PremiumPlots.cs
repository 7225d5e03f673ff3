using PdeBinaries.Analytic;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;

namespace PdeBinaries.Plotting;

/// <summary>Figures of the early-exercise premium.</summary>
public static class PremiumPlots
{
    private const int Spots = 48, Times = 60;

    /// <summary>No eye sees this error, and a split is made at every spot.</summary>
    private static readonly PricingOptions Drawn = new() { Tolerance = 1e-4 };

    /// <summary>The American price and its parts against the spot. Where the split does not apply, the premium is drawn whole.</summary>
    /// <param name="trade">An American or Bermudan trade.</param>
    /// <param name="title">The figure's title.</param>
    /// <param name="lowest">The lowest spot; by default somewhat below the trade's spot and levels.</param>
    /// <param name="highest">The highest spot.</param>
    /// <param name="density">The density of the local-time term.</param>
    /// <exception cref="NotSupportedException">The trade has no premium, or has several assets.</exception>
    public static Figure Parts(Trade trade, string title, double? lowest = null, double? highest = null, LocalTimeDensity density = LocalTimeDensity.Killed)
    {
        ArgumentNullException.ThrowIfNull(trade);
        var market = trade.Market ?? throw new NotSupportedException("the premium is drawn for one asset only");
        var range = ValueCurve.Of(trade, lowest, highest, new() { Method = PricingMethod.Analytic });
        (double Spot, PremiumSplit Split)[] splits = [.. SpotPlots.Spots(range, Spots).Select(spot => (spot, PremiumSplit.Of(new(trade.Contract, market.WithSpot(spot)), Drawn, density)))];
        (double, double)[] Of(Func<PremiumSplit, Estimate?> part) => [.. splits.Where(at => part(at.Split) is not null).Select(at => (at.Spot, part(at.Split)!.Value.Value))];
        if (Of(split => split.Price).Length == 0)
        {
            throw new NotSupportedException(splits[0].Split.Message);
        }

        Series[] parts = Array.TrueForAll(splits, at => at.Split.Carry is not null)
            ? [new("carry", Of(split => split.Carry), Stroke.Line, 2), new("local time", Of(split => split.LocalTime), Stroke.Line, 1)]
            : [new("American minus European", Of(split => split.Premium), Stroke.Line, 1)];
        return new(new Panel(title, "spot", "value", [new("American", Of(split => split.Price), Stroke.Line, 6), new("European", Of(split => split.European), Stroke.Dashed), .. parts])
        {
            XLevels = range.Levels,
            XRange = (range.Lowest, range.Highest),
        });
    }

    /// <summary>A binary's slope at the strike through time, up to just before it grows without bound at expiry.</summary>
    /// <exception cref="InvalidOperationException">The split has no slope.</exception>
    public static Figure Slope(PremiumSplit split, string title)
    {
        ArgumentNullException.ThrowIfNull(split);
        (double, double)[] points = [.. SpotPlots.Even(1, 0.1, Times).Select(root => split.Expiry * (1 - (root * root))).Select(time => (time, split.SlopeAt(time).Value))];
        return new(new Panel(title, "time (years)", "slope at the strike, where the holder waits", [new(null, points, Stroke.Line)]) { XRange = (0, split.Expiry) });
    }
}
