using System.CommandLine;
using PdeBinaries.Analytic;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class PremiumCommand()
    : BookCommand(
        "premium",
        "Splits an American price into the European price, carry, local time, and the gains at barriers and dates.",
        "pdebin premium --product binary --type put --pays cash --exercise american --strike 10 --expiry 1 "
            + "--barrier-type up-out --barrier 11 --spot 10.5 --rate 5% --vol 10%",
        "pdebin premium book.csv --at \"0|0.5|0.9\" --plot premium.png"
    )
{
    private const string LateTimesNote = "there is no slope at or after expiry, so those times of --at are left out";

    private const string NoSlopeNote =
        "the slope is given only in a flat market, with at most one knock-out, out of the money";

    private static readonly Vocabulary<LocalTimeDensity> Densities = new(
        [LocalTimeDensity.Killed, LocalTimeDensity.AsPrinted],
        ["killed corrected", "printed free"]
    );

    private readonly PricingFlags pricing = new();
    private readonly Option<string> at = Flag.Create(
        "--at",
        "times",
        "Years, tenors or dates, joined by |, at which to give a binary's slope at its strike. Default: today."
    );
    private readonly Option<string> densityFlag = Flag.Create(
        "--density",
        Densities,
        "The density of the local-time term. Default: killed; printed is Gao and Wei's own, which is too high."
    );
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags =>
        [at, densityFlag, plot, pricing.Tolerance, pricing.Scheme, pricing.Obstacle];

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions options = pricing.Read(call);
        LocalTimeDensity density = call.Word(densityFlag, Densities, LocalTimeDensity.Killed);
        var times = TimesFlag.Of(call, at);
        var picture = PlotFile.Of(call, plot, host);
        string[] columns =
        [
            "price",
            "european",
            "carry",
            "local_time",
            "residual",
            "error",
            "slope",
            "premium",
            "price_error",
            "european_error",
            "carry_error",
            "local_time_error",
            "at_barrier",
            "at_dates",
            "at_barrier_error",
            "at_dates_error",
        ];
        return new(columns, Study) { Picture = picture };

        void Study(BookTrade entry, ResultRows rows)
        {
            Trade trade = entry.Trade;
            double[]? asked = times?.For(entry);
            var split = PremiumSplit.Of(trade, entry.Adjust(options), density);
            AddRow(split, asked, rows);
            if (split.Price is not null && trade.Market is not null)
            {
                picture?.Add(entry, title => Draw(trade, split, density, title));
            }
        }
    }

    private static Figure Draw(Trade trade, PremiumSplit split, LocalTimeDensity density, string title)
    {
        Figure parts = PremiumPlots.Parts(trade, title, density: density);
        return split.HasSlope ? Figure.Join(parts, PremiumPlots.Slope(split, title)) : parts;
    }

    private static void AddRow(PremiumSplit split, double[]? asked, ResultRows rows)
    {
        double[] times = asked ?? [0];
        (double Time, double Value)[] slopes = [];
        string? message = split.Message;
        if (split.HasSlope)
        {
            slopes = [.. times.Where(time => time < split.Expiry).Select(time => (time, split.SlopeAt(time).Value))];
            if (slopes.Length < times.Length)
            {
                message = message is null ? LateTimesNote : $"{message}; {LateTimesNote}";
            }
        }
        else if (asked is not null && split.LocalTime?.Value > 0)
        {
            message ??= NoSlopeNote;
        }

        rows.Add(
            split.Status,
            message,
            [
                Value(split.Price),
                Value(split.European),
                Value(split.Carry),
                Value(split.LocalTime),
                Cell.Error(split.Residual),
                Cell.Error(split.Error),
                slopes,
                Value(split.Premium),
                Cell.Error(split.Price?.Error),
                Cell.Error(split.European?.Error),
                Cell.Error(split.Carry?.Error),
                Cell.Error(split.LocalTime?.Error),
                Value(split.AtBarrier),
                Value(split.AtDates),
                Cell.Error(split.AtBarrier?.Error),
                Cell.Error(split.AtDates?.Error),
            ]
        );
    }

    private static Cell Value(Estimate? part) =>
        part is { } known ? Cell.Estimate(known.Value, known.Error) : Cell.Empty;
}
