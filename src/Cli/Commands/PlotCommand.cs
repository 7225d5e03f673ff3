using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class PlotCommand() : BookCommand(
    "plot",
    "Draws each trade's value or a Greek against spot, by PDE and by formula, to the .png or .svg file of --output.",
    "pdebin plot examples/barrier-binaries.csv --output value.png",
    "pdebin plot --product vanilla --type put --exercise american --strike 100 --expiry 1 --spot 100 --rate 5% --vol 20% --greek gamma --output gamma.svg")
{
    private const int SurfacePoints = 41;

    /// <summary>Two assets cost far more than one, and no eye sees this error.</summary>
    private const double SeveralAssetTolerance = 1e-4;

    private static readonly Vocabulary<Measure> Measures = new(Enum.GetValues<Measure>(), ["value price", "delta", "gamma", "theta", "vega", "rho"]);

    private readonly PricingFlags pricing = new();
    private readonly Option<string> greek = Flag.Create("--greek", Measures, "What to draw. Default: the value.");
    private readonly Option<string> from = Flag.Create("--from", "spot", "The lowest spot. Default: below the trade's spot and levels.");
    private readonly Option<string> to = Flag.Create("--to", "spot", "The highest spot. Default: above them.");

    protected override IEnumerable<System.CommandLine.Option> Flags => [greek, from, to, pricing.Method, .. pricing.ForPde];

    protected override string? ResultsPath(ParseResult call) => null;

    protected override Job Plan(ParseResult call, Host host)
    {
        (PricingOptions options, Measure measure) = (pricing.Read(call), call.Word(greek, Measures, Measure.Value));
        PricingOptions forSeveral = options with { Tolerance = call.Number(pricing.Tolerance) ?? SeveralAssetTolerance };
        (double? lowest, double? highest) = (call.Number(from), call.Number(to));
        if (lowest <= 0 || highest <= (lowest ?? 0))
        {
            throw new UsageException(lowest <= 0 ? "--from: must be positive" : "--to: must be positive and above --from");
        }

        PlotFile picture = PlotFile.Of(call, Output, host) ?? throw new UsageException("--output: name the picture's file, ending in .png or .svg");
        return new([], (entry, rows) =>
        {
            try
            {
                (Trade trade, string title) = (entry.Trade, PlotFile.Title(entry.Id));
                Figure figure = trade is { Contract: Rainbow, MultiAssetMarket: { Spots.Count: 2 } market } && measure == Measure.Value && options.Method != PricingMethod.Analytic
                    ? SpotPlots.Surface(ValueSurface.Of(trade.Contract, market, Spots(market, 0, lowest, highest), Spots(market, 1, lowest, highest), forSeveral), title)
                    : SpotPlots.Curve(trade, title, measure, lowest, highest, trade.Market is null ? forSeveral : options);
                picture.Add(entry.Number, () => figure);
                rows.Add(figure.Warning is null ? PriceStatus.Ok : PriceStatus.Inexact, figure.Warning);
            }
            catch (NotSupportedException refusal)
            {
                rows.Add(PriceStatus.Unsupported, refusal.Message);
            }
        })
        {
            Finish = picture.Save,
        };
    }

    private static IEnumerable<double> Spots(MultiAssetMarket market, int asset, double? lowest, double? highest)
    {
        double low = lowest ?? (0.6 * Math.Min(market.Spots[asset], highest ?? double.MaxValue)), high = highest ?? (1.4 * Math.Max(market.Spots[asset], low));
        return Enumerable.Range(0, SurfacePoints).Select(i => double.Lerp(low, high, i / (SurfacePoints - 1.0)));
    }
}
