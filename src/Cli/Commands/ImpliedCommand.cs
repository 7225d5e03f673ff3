using System.CommandLine;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class ImpliedCommand() : BookCommand(
    "implied",
    "Finds every volatility in a range that gives each trade's quote, or else the prices that can be reached.",
    "pdebin implied --product binary --type call --pays cash --strike 110 --expiry 1 --spot 100 --rate 2% --quote 0.3",
    "pdebin implied book.csv --min-vol 5% --max-vol 100%")
{
    private readonly PricingFlags pricing = new();
    private readonly Option<string> lowest = Flag.Create("--min-vol", "vol", "The lowest volatility searched. Default: 0.1%.");
    private readonly Option<string> highest = Flag.Create("--max-vol", "vol", "The highest volatility searched. Default: 500%.");
    private readonly Option<string> asset = Flag.Create("--asset", "number", "With several assets, the one whose volatility is sought. Default: 1.");

    protected override IEnumerable<System.CommandLine.Option> Flags => [lowest, highest, asset, pricing.Method, .. pricing.ForPde];

    protected override Job Plan(ParseResult call, Host host)
    {
        (double from, double to) = (call.Number(lowest) ?? ImpliedVolatility.UsualLowest, call.Number(highest) ?? ImpliedVolatility.UsualHighest);
        if (from <= 0 || to <= from)
        {
            throw new UsageException(from <= 0 ? "--min-vol: must be positive" : FormattableString.Invariant($"--max-vol: must be above --min-vol ({from}), but is {to}"));
        }

        (PricingOptions options, int index) = (pricing.Read(call), (call.Count(asset, 1, int.MaxValue) ?? 1) - 1);
        return new(["vols", "errors", "lowest_price", "highest_price"], (entry, rows) =>
        {
            var implied = ImpliedVolatility.Of(entry.Trade, entry.Quote, from, to, options, entry.Trade.Market is null ? index : 0);
            double[] vols = [.. implied.Roots.Select(root => root.Value)], errors = [.. implied.Roots.Select(root => root.Error)];
            rows.Add(implied.Status, implied.Message, vols, errors, implied.Reachable?.Lowest, implied.Reachable?.Highest);
        })
        {
            FindsVolatility = true,
        };
    }
}
