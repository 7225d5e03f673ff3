using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class ReplicateCommand() : BookCommand(
    "replicate",
    "Lists the power binaries behind a formula price, a row a leg: the trade's static hedge.",
    "pdebin replicate examples/barrier-binaries.csv",
    "pdebin replicate --product vanilla --type call --strike 100 --expiry 1 --barrier-type down-out --barrier 90 --spot 100 --rate 5% --vol 20%")
{
    protected override IEnumerable<System.CommandLine.Option> Flags => [];

    protected override Job Plan(ParseResult call, Host host) =>
        new(["leg", "quantity", "power", "date", "order", "image_barrier", "value", "error", "conditions"], (trade, rows) => AddLegs(trade.Trade, rows));

    private static void AddLegs(Trade trade, ResultRows rows)
    {
        Replication portfolio;
        try
        {
            portfolio = Replication.Of(trade.Contract, trade.Market ?? throw new NotSupportedException("only a trade on one asset is a portfolio of power binaries"));
        }
        catch (NotSupportedException reason)
        {
            rows.Add(PriceStatus.Unsupported, reason.Message);
            return;
        }

        if (portfolio.Legs.Count == 0)
        {
            rows.Add(PriceStatus.Ok, "there are no legs: the trade is worth nothing", default, default, default, default, default, default, 0.0, 0.0);
        }

        string? note = portfolio.Spot == trade.Market.Spot ? null : FormattableString.Invariant($"X is the price less the escrowed dividends, {portfolio.Spot} today");
        int number = 0;
        foreach (ReplicationLeg leg in portfolio.Legs)
        {
            rows.Add(
                PriceStatus.Ok, note, ++number, leg.Quantity, leg.Power, leg.Date, leg.Conditions.Count, leg.ImageBarrier,
                Cell.Estimate(leg.Value, leg.Error), Cell.Error(leg.Error), string.Join("; ", leg.Conditions));
        }
    }
}
