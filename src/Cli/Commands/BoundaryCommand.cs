using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class BoundaryCommand()
    : BookCommand(
        "boundary",
        "Gives the exercise region through time: a row for each time and range of prices, with an open end left empty.",
        "pdebin boundary --product vanilla --type put --exercise american --strike 100 --expiry 1 "
            + "--spot 100 --rate 5% --vol 20%",
        "pdebin boundary book.csv --at \"0|0.25|0.5\" --plot boundary.png"
    )
{
    /// <summary>The picture of two assets has many lines, of which one in this many is listed.</summary>
    private const int LinesOfEachRow = 15;

    private readonly PricingFlags pricing = new();
    private readonly Option<string> at = Flag.Create(
        "--at",
        "times",
        "Years, tenors or dates, joined by |. Default: a Bermudan's dates, or about a hundred; three on two assets."
    );
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags => [at, plot, .. pricing.ForPde];

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions options = pricing.Read(call);
        var asked = TimesFlag.Of(call, at);
        var picture = PlotFile.Of(call, plot, host);
        return new(["time", "lower", "upper", "error", "second_spot"], Study) { Picture = picture };

        void Study(BookTrade entry, ResultRows rows)
        {
            double[]? times = asked?.For(entry);
            if (entry.Trade.MultiAssetMarket is { Spots.Count: 2 })
            {
                var map = ExerciseMap.Of(entry.Trade, times, entry.Adjust(options));
                AddRows(map, rows);
                if (map.Status == PriceStatus.Ok)
                {
                    picture?.Add(entry, title => ExerciseMapPlots.Region(map, title));
                }

                return;
            }

            var boundary = ExerciseBoundary.Of(entry.Trade, times, entry.Adjust(options));
            AddRows(boundary, rows);
            if (boundary.Status == PriceStatus.Ok)
            {
                picture?.Add(entry, title => BoundaryPlots.Region(boundary, title));
            }
        }
    }

    private static void AddRows(ExerciseMap map, ResultRows rows)
    {
        HashSet<double> listed = [.. map.SecondSpots.Where((_, line) => line % LinesOfEachRow == 0)];
        ExerciseSlice[] slices = [.. map.Slices.Where(slice => listed.Contains(slice.SecondSpot))];
        foreach ((double secondSpot, ExerciseRange range) in slices)
        {
            rows.Add(
                map.Status,
                map.Message,
                range.Time,
                range.Lower,
                range.Upper,
                Cell.Error(range.Error),
                secondSpot
            );
        }

        if (slices is [])
        {
            rows.Add(map.Status, map.Message);
        }
    }

    private static void AddRows(ExerciseBoundary boundary, ResultRows rows)
    {
        foreach (ExerciseRange range in boundary.Ranges)
        {
            rows.Add(boundary.Status, boundary.Message, range.Time, range.Lower, range.Upper, Cell.Error(range.Error));
        }

        if (boundary.Ranges.Count == 0)
        {
            rows.Add(boundary.Status, boundary.Message);
        }
    }
}
