using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class PlotCommand()
    : BookCommand(
        "plot",
        "Draws each trade's value or a Greek against spot, by PDE and by formula, "
            + "to the .png or .svg file of --output.",
        "pdebin plot examples/barrier-binaries.csv --output value.png",
        "pdebin plot --product vanilla --type put --exercise american --strike 100 --expiry 1 "
            + "--spot 100 --rate 5% --vol 20% --greek gamma --output gamma.svg"
    )
{
    private const int SurfacePoints = 41;

    // By default, each axis of a surface runs between these multiples of its asset's spot.
    private const double LowestSpotRatio = 0.6;
    private const double HighestSpotRatio = 1.4;

    /// <summary>Two assets cost far more than one, and this error is too small to show in a picture.</summary>
    private const double SeveralAssetTolerance = 1e-4;

    private static readonly Vocabulary<Measure> Measures = new(
        Enum.GetValues<Measure>(),
        ["value price", "delta", "gamma", "theta", "vega", "rho", "yield-rho"]
    );

    private readonly PricingFlags pricing = new();
    private readonly Option<string> greek = Flag.Create("--greek", Measures, "What to draw. Default: the value.");
    private readonly Option<string> from = Flag.Create(
        "--from",
        "spot",
        "The lowest spot. Default: below the trade's spot and levels."
    );
    private readonly Option<string> to = Flag.Create("--to", "spot", "The highest spot. Default: above them.");

    protected override IEnumerable<System.CommandLine.Option> Flags =>
        [greek, from, to, pricing.Method, .. pricing.ForPde];

    protected override string? ResultsPath(ParseResult call) => null;

    protected override Job Plan(ParseResult call, Host host)
    {
        Request request = ReadRequest(call);
        PlotFile picture = PlotFile.Of(call, Output.Path, host)
            ?? throw new UsageException("--output: name the picture's file, ending in .png or .svg");
        return new([], Plot) { Picture = picture };

        void Plot(BookTrade entry, ResultRows rows)
        {
            try
            {
                // The figure is computed at once, since the trade's row reports on it.
                Figure figure = Draw(entry, request);
                picture.Add(entry, _ => figure);
                rows.Add(figure.Warning is null ? PriceStatus.Ok : PriceStatus.Inexact, figure.Warning);
            }
            catch (NotSupportedException refusal)
            {
                rows.Add(PriceStatus.Unsupported, refusal.Message);
            }
        }
    }

    private static Figure Draw(BookTrade entry, Request request)
    {
        Trade trade = entry.Trade;
        string title = PlotFile.Title(entry.Id);
        PricingOptions options = entry.Adjust(
            trade.Market is null ? request.SeveralAssetOptions : request.OneAssetOptions
        );
        bool wantsPdeValue = request.Measure == Measure.Value && options.Method != PricingMethod.Analytic;
        if (wantsPdeValue && trade is { Contract: Rainbow or Basket, MultiAssetMarket: { Spots.Count: 2 } market })
        {
            IEnumerable<double> firstSpots = SurfaceAxis(market.Spots[0], request);
            IEnumerable<double> secondSpots = SurfaceAxis(market.Spots[1], request);
            return SpotPlots.Surface(ValueSurface.Of(trade.Contract, market, firstSpots, secondSpots, options), title);
        }

        return SpotPlots.Curve(trade, title, request.Measure, request.Lowest, request.Highest, options);
    }

    private static IEnumerable<double> SurfaceAxis(double spot, Request request)
    {
        double lowest = request.Lowest ?? (LowestSpotRatio * Math.Min(spot, request.Highest ?? double.MaxValue));
        double highest = request.Highest ?? (HighestSpotRatio * Math.Max(spot, lowest));
        return Enumerable.Range(0, SurfacePoints).Select(i => double.Lerp(lowest, highest, i / (SurfacePoints - 1.0)));
    }

    private Request ReadRequest(ParseResult call)
    {
        PricingOptions options = pricing.Read(call);
        Measure measure = call.Word(greek, Measures, Measure.Value);
        double severalAssetTolerance = call.Number(pricing.Tolerance) ?? SeveralAssetTolerance;
        double? lowest = call.Number(from);
        double? highest = call.Number(to);
        if (lowest <= 0)
        {
            throw new UsageException("--from: must be positive");
        }

        if (highest <= (lowest ?? 0))
        {
            throw new UsageException("--to: must be positive and above --from");
        }

        return new(measure, lowest, highest, options, options with { Tolerance = severalAssetTolerance });
    }

    /// <summary>What to draw, between which spots, and how to price it.</summary>
    private sealed record Request(
        Measure Measure,
        double? Lowest,
        double? Highest,
        PricingOptions OneAssetOptions,
        PricingOptions SeveralAssetOptions
    );
}
