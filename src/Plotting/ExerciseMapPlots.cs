using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Plotting;

/// <summary>Figures of the exercise region of two assets.</summary>
public static class ExerciseMapPlots
{
    private static readonly int[] Colours =
    [
        Palette.Blue,
        Palette.Green,
        Palette.Orange,
        Palette.Purple,
        Palette.Vermilion,
    ];

    /// <summary>
    /// The region at the map's first five times. It grows as expiry nears, so the earliest lies on top.
    /// </summary>
    /// <exception cref="NotSupportedException">The trade has no map.</exception>
    public static Figure Region(ExerciseMap map, string title)
    {
        ArgumentNullException.ThrowIfNull(map);
        if (map.Status != PriceStatus.Ok)
        {
            throw new NotSupportedException(map.Message);
        }

        IEnumerable<Series> layers = map
            .Times.Zip(Colours)
            .Reverse()
            .SelectMany(layer => Layer(map, layer.First, layer.Second));
        var panel = new Panel(
            map.Slices.Count > 0 ? title : $"{title}: no early exercise",
            "price of asset 1",
            "price of asset 2",
            [.. layers]
        )
        {
            XRange = (map.FirstSpots[0], map.FirstSpots[^1]),
            YRange = (map.SecondSpots[0], map.SecondSpots[^1]),
        };
        return new(panel);
    }

    /// <summary>A strip for each slice. They overlap a little, so that no seam shows.</summary>
    private static IEnumerable<Series> Layer(ExerciseMap map, double time, int colour)
    {
        const double ShareOfStep = 0.7;
        double reach = ShareOfStep * (map.SecondSpots[1] - map.SecondSpots[0]);
        string name = time == 0 ? "exercise today" : Invariant($"in {time:G3} years");
        Series Strip(ExerciseSlice slice, int index)
        {
            double left = slice.Range.Lower ?? map.FirstSpots[0];
            double right = slice.Range.Upper ?? map.FirstSpots[^1];
            double bottom = slice.SecondSpot - reach;
            double top = slice.SecondSpot + reach;
            return new(
                index == 0 ? name : null,
                [(left, bottom), (right, bottom), (right, top), (left, top)],
                Stroke.Patch,
                colour
            );
        }

        return map.Slices.Where(slice => slice.Range.Time == time).Select(Strip);
    }
}
