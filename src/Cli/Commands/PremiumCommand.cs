using System.CommandLine;
using PdeBinaries.Analytic;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class PremiumCommand() : BookCommand(
    "premium",
    "Splits an American price into the European price, the carry and the local-time term.",
    "pdebin premium --product binary --type put --pays cash --exercise american --strike 10 --expiry 1 --barrier-type up-out --barrier 11 --spot 10.5 --rate 5% --vol 10%",
    "pdebin premium book.csv --at \"0|0.5|0.9\" --plot premium.png")
{
    private static readonly Vocabulary<LocalTimeDensity> Densities = new([LocalTimeDensity.Killed, LocalTimeDensity.AsPrinted], ["killed corrected", "printed free"]);

    private readonly PricingFlags pricing = new();
    private readonly Option<string> at = Flag.Create("--at", "times", "Times in years, joined by |, at which to give a binary's slope at its strike. Default: today.");
    private readonly Option<string> density = Flag.Create("--density", Densities, "The density of the local-time term. Default: killed; printed is Gao and Wei's own, which is too high.");
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags => [at, density, plot, pricing.Tolerance, pricing.Scheme, pricing.Obstacle];

    protected override Job Plan(ParseResult call, Host host)
    {
        (PricingOptions options, LocalTimeDensity law, double[] times) = (pricing.Read(call), call.Word(density, Densities, LocalTimeDensity.Killed), call.Numbers(at) ?? [0]);
        if (times.Min() < 0)
        {
            throw new UsageException("--at: a time must not be negative");
        }

        var picture = PlotFile.Of(call, plot, host);
        return new(["price", "european", "carry", "local_time", "residual", "error", "slope", "premium", "price_error", "european_error", "carry_error", "local_time_error"], (entry, rows) =>
        {
            (Trade trade, string title) = (entry.Trade, PlotFile.Title(entry.Id));
            var split = PremiumSplit.Of(trade, options, law);
            Add(split, times, rows);
            if (split.Price is not null && trade.Market is not null)
            {
                picture?.Add(entry.Number, () => Figure.Join([PremiumPlots.Parts(trade, title, density: law), .. split.HasSlope ? [PremiumPlots.Slope(split, title)] : Array.Empty<Figure>()]));
            }
        })
        {
            Finish = () => picture?.Save(),
        };
    }

    private static void Add(PremiumSplit split, double[] times, ResultRows rows)
    {
        (double, double)[] slopes = split.HasSlope ? [.. times.Where(time => time < split.Expiry).Select(time => (time, split.SlopeAt(time).Value))] : [];
        string? late = split.HasSlope && slopes.Length < times.Length ? "there is no slope at or after expiry, so those times of --at are left out" : null;
        static Cell Value(Estimate? part) => part is (double value, double error) ? Cell.Estimate(value, error) : default;
        static Cell Small(double? amount) => amount is { } known ? Cell.Error(known) : default;
        rows.Add(
            split.Status,
            split.Message is not null && late is not null ? $"{split.Message}; {late}" : split.Message ?? late,
            [
                Value(split.Price), Value(split.European), Value(split.Carry), Value(split.LocalTime), Small(split.Residual), Small(split.Error), slopes, Value(split.Premium),
                Small(split.Price?.Error), Small(split.European?.Error), Small(split.Carry?.Error), Small(split.LocalTime?.Error),
            ]);
    }
}
