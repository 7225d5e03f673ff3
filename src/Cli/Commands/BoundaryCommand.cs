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
    private readonly PricingFlags pricing = new();
    private readonly Option<string> at = Flag.Create(
        "--at",
        "times",
        "Times in years, joined by |. Default: a Bermudan's dates, or about a hundred."
    );
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags => [at, plot, .. pricing.ForPde];

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions options = pricing.Read(call);
        double[]? times = call.Times(at);
        var picture = PlotFile.Of(call, plot, host);
        return new(["time", "lower", "upper", "error"], Study) { Picture = picture };

        void Study(BookTrade entry, ResultRows rows)
        {
            var boundary = ExerciseBoundary.Of(entry.Trade, times, entry.Adjust(options));
            AddRows(boundary, rows);
            if (boundary.Status == PriceStatus.Ok)
            {
                picture?.Add(entry, title => BoundaryPlots.Region(boundary, title));
            }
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
