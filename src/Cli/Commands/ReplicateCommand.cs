using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Cli.Commands;

internal sealed class ReplicateCommand()
    : BookCommand(
        "replicate",
        "Lists the power binaries behind a formula price, a row a leg: the trade's static hedge.",
        "pdebin replicate examples/barrier-binaries.csv",
        "pdebin replicate --product vanilla --type call --strike 100 --expiry 1 --barrier-type down-out --barrier 90 "
            + "--spot 100 --rate 5% --vol 20%"
    )
{
    protected override IEnumerable<System.CommandLine.Option> Flags => [];

    protected override Job Plan(ParseResult call, Host host) =>
        new(
            ["leg", "quantity", "power", "date", "order", "image_barrier", "value", "error", "conditions"],
            (entry, rows) => Replicate(entry.Trade, rows)
        );

    private static void Replicate(Trade trade, ResultRows rows)
    {
        if (trade.Market is not { } market)
        {
            rows.Add(PriceStatus.Unsupported, "only a trade on one asset is a portfolio of power binaries");
            return;
        }

        Replication portfolio;
        try
        {
            portfolio = Replication.Of(trade.Contract, market);
        }
        catch (NotSupportedException reason)
        {
            rows.Add(PriceStatus.Unsupported, reason.Message);
            return;
        }

        if (portfolio.Legs.Count == 0)
        {
            // Only the value and its error are filled in.
            Cell none = Cell.Empty;
            rows.Add(
                PriceStatus.Ok,
                "there are no legs: the trade is worth nothing",
                [none, none, none, none, none, none, 0.0, 0.0]
            );
            return;
        }

        bool isEscrowed = portfolio.Spot != market.Spot;
        string? note = isEscrowed
            ? Invariant($"X is the price less the escrowed dividends, {portfolio.Spot} today")
            : null;
        for (int i = 0; i < portfolio.Legs.Count; i++)
        {
            ReplicationLeg leg = portfolio.Legs[i];
            rows.Add(
                PriceStatus.Ok,
                note,
                [
                    i + 1,
                    leg.Quantity,
                    leg.Power,
                    leg.Date,
                    leg.Conditions.Count,
                    leg.ImageBarrier,
                    Cell.Estimate(leg.Value, leg.Error),
                    Cell.Error(leg.Error),
                    string.Join("; ", leg.Conditions),
                ]
            );
        }
    }
}
