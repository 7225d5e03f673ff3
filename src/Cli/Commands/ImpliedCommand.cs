using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Cli.Commands;

internal sealed class ImpliedCommand()
    : BookCommand(
        "implied",
        "Finds every volatility in a range that gives each trade's quote, or else the prices that can be reached.",
        "pdebin implied --product binary --type call --pays cash --strike 110 --expiry 1 "
            + "--spot 100 --rate 2% --quote 0.3",
        "pdebin implied book.csv --min-vol 5% --max-vol 100%"
    )
{
    private readonly PricingFlags pricing = new();
    private readonly Option<string> minVol = Flag.Create(
        "--min-vol",
        "vol",
        "The lowest volatility searched. Default: 0.1%."
    );
    private readonly Option<string> maxVol = Flag.Create(
        "--max-vol",
        "vol",
        "The highest volatility searched. Default: 500%."
    );
    private readonly Option<string> asset = Flag.Create(
        "--asset",
        "number",
        "With several assets, the one whose volatility is sought. Default: 1."
    );

    protected override IEnumerable<System.CommandLine.Option> Flags =>
        [minVol, maxVol, asset, pricing.Method, .. pricing.ForPde];

    protected override Job Plan(ParseResult call, Host host)
    {
        double lowest = call.Number(minVol) ?? ImpliedVolatility.UsualLowest;
        double highest = call.Number(maxVol) ?? ImpliedVolatility.UsualHighest;
        if (lowest <= 0)
        {
            throw new UsageException("--min-vol: must be positive");
        }

        if (highest <= lowest)
        {
            throw new UsageException(Invariant($"--max-vol: must be above --min-vol ({lowest}), but is {highest}"));
        }

        PricingOptions options = pricing.Read(call);
        int assetNumber = call.Count(asset, 1, int.MaxValue) ?? 1;
        return new(["vols", "errors", "lowest_price", "highest_price"], Imply) { FindsVolatility = true };

        void Imply(BookTrade entry, ResultRows rows)
        {
            bool hasSeveralAssets = entry.Trade.Market is null;
            int assetIndex = hasSeveralAssets ? assetNumber - 1 : 0;
            var implied = ImpliedVolatility.Of(
                entry.Trade,
                entry.ReadQuote(),
                lowest,
                highest,
                entry.Adjust(options),
                assetIndex
            );
            double[] vols = [.. implied.Roots.Select(root => root.Value)];
            double[] errors = [.. implied.Roots.Select(root => root.Error)];
            rows.Add(
                implied.Status,
                implied.Message,
                vols,
                errors,
                implied.Reachable?.Lowest,
                implied.Reachable?.Highest
            );
        }
    }
}
